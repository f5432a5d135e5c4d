"""A fitted test at its use condition, which the analysis and all its tabs look at."""

from dataclasses import dataclass

from relia_core.alt.checks import LevelChecks
from relia_core.alt.result import AltFit
from relia_core.answers.answer import Answer
from relia_core.answers.captions import with_values
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import Plot
from relia_core.answers.settings import Choice
from relia_core.arrays import Array
from relia_core.figures.description import Figure
from relia_core.life.result import Confidence


@dataclass(frozen=True, eq=False)
class AltCase:
    """``typed`` is the use condition as typed, and ``use`` as the sliders have it."""

    fit: AltFit
    checks: LevelChecks
    typed: Array
    use: Array
    confidence: Confidence
    summary: Answer
    credit: str

    def plot(self, name: str, figure: Figure, height: int = 400) -> Plot:
        """A figure whose files carry the results, the condition and the warnings in short."""
        source = f"Values at {self.fit.relation.text(self.use)}. {self.credit}"
        doubts = [note.partition(". ")[0].rstrip(".") + "." for note in self.summary.notes]
        return Plot(name, with_values(figure, self.summary, " ".join([source, *doubts])), height)

    def choose_stress(self, inputs: Inputs, setting: Choice[int]) -> int:
        """The place of one of the stresses."""
        names = {place: stress.name for place, stress in enumerate(self.fit.relation.stresses)}
        return inputs[setting.given(options=names)] if len(names) > 1 else 0
