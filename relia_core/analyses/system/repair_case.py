"""All that the answer for a repaired system and its tabs share."""

from dataclasses import dataclass

from relia_core.analyses.system.layout_words import system_line
from relia_core.analyses.system.repair_words import Year
from relia_core.answers.answer import Answer
from relia_core.answers.captions import with_headline
from relia_core.answers.parts import Plot
from relia_core.figures.description import Figure
from relia_core.systems.repair.availability import Availability


@dataclass(frozen=True, eq=False)
class RepairCase:
    """The system as the sliders have it. ``costs`` are those of one unit of each group."""

    found: Availability
    costs: list[float]
    period: float
    unit: str
    year: Year
    target: float
    summary: Answer

    def plot(self, name: str, figure: Figure, height: int = 380) -> Plot:
        """The figure with the finding above it, and the system and method below."""
        line = system_line(self.found.system.blocks, self.unit, repaired=True)
        return Plot(name, with_headline(figure, self.summary, line), height)
