"""The lives and the way to fit them, which several analyses share."""

from dataclasses import dataclass, replace
from itertools import islice

from relia_core.analyses.data_kinds import LIVES
from relia_core.analyses.settings import CONFIDENCE
from relia_core.analyses.weibull import settings
from relia_core.answers.answer import Answer
from relia_core.answers.captions import with_footnote
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import Finding, Plot, ResultTable
from relia_core.answers.sources import Source
from relia_core.figures.timeline import timeline
from relia_core.formatting import p_value
from relia_core.life.comparing.groups import chance_of_alike, fit_groups
from relia_core.life.data import LifeData
from relia_core.life.fitting import fit_life, has_regression
from relia_core.life.result import Confidence, LifeFit
from relia_core.notes import Note
from relia_core.tables.life.reader import LifeReading, describe

_MOST_LISTED_GROUPS = 2000


@dataclass(frozen=True)
class ChosenLives:
    """``data`` is all that was ``read``, or only one ``group`` of it.

    ``apart`` says why the groups are not pooled, where they differ.
    """

    source: Source
    read: LifeReading
    data: LifeData
    group: str | None
    apart: Note | None = None

    @property
    def credit(self) -> str:
        """Where the lives come from."""
        return f"{self.source.credit} Group {self.group}." if self.group else self.source.credit

    def named(self, answer: Answer) -> Answer:
        """The answer with its group in front, so that it cannot be taken for one about all."""
        if not self.group:
            return answer
        finding = Finding(self.group, answer.headline, answer.advice)
        return replace(
            answer,
            headline=answer.headline and f"{self.group}. {answer.headline}",
            subject=self.group,
            summary=answer.summary or (finding,),
            hints=(self.apart, *answer.hints) if self.apart else answer.hints,
        )

    @property
    def description(self) -> str:
        """The credit and the counts, for the foot of a figure."""
        return f"{self.credit} {describe(self.data)}."


@dataclass(frozen=True)
class Fitting:
    """The arguments of ``fit_life``."""

    model: str = "weibull"
    method: str = "mle"
    ranks: str = "benard"
    correct_bias: bool = False
    beta: float | None = None

    def fit(self, data: LifeData) -> LifeFit:
        """Fit these lives in this way."""
        return fit_life(
            data,
            self.model,
            self.method,
            ranks=self.ranks,
            beta=self.beta,
            correct_bias=self.correct_bias,
        )


def choose_lives(inputs: Inputs) -> ChosenLives:
    """The life data, or the group of it that the user chose."""
    source = inputs.source(LIVES)
    read = inputs.read(LIVES, source)
    if len(groups := read.data.group_rows) > 1:
        first, apart = inputs.cached(_group_to_open)(read)
        listed = filter(None, [first, *islice(groups, _MOST_LISTED_GROUPS)])
        names = {"": "All groups"} | {name: name for name in sorted(listed)}
        if group := inputs[settings.GROUP.given(options=names, default=first, sticks=bool(first))]:
            data = inputs.cached(_one_group)(read.data, group)
            return ChosenLives(source, read, data, group, apart)
    return ChosenLives(source, read, read.data, None)


def _group_to_open(read: LifeReading) -> tuple[str, Note | None]:
    """The group with most failures, where groups differ. Components do, until shown alike."""
    data, groups = read.data, fit_groups(read.data, fit_life)
    chance = chance_of_alike(groups)
    are_components = bool(read.plant and len(read.plant.parts) > 2)
    if chance is not None and chance < 0.05:
        why = f"The {len(data.group_rows):,} groups differ ({p_value(chance)})"
    elif are_components and groups.fits and groups.refused:
        why = f"The log has {len(data.group_rows):,} components"
    else:
        return "", None
    worst = max(groups.fits, key=lambda name: groups.data[name].failures)
    return worst, Note("one-group", f"{why}, so one is analysed at a time. See the sidebar.")


def choose_fitting(inputs: Inputs) -> tuple[Fitting, Confidence]:
    """How to fit, and how to bound the results."""
    model = inputs[settings.MODEL]
    method = inputs[settings.METHOD.given(disabled=not has_regression(model))]
    level = inputs[CONFIDENCE]
    bounds, sides = inputs[settings.KIND_OF_BOUNDS], inputs[settings.SIDES_OF_BOUNDS]
    regression, ranks = inputs[settings.REGRESSION], inputs[settings.KIND_OF_RANKS]
    method = regression if method == "regression" and has_regression(model) else "mle"
    can_correct = (model, method) == ("weibull", "mle")
    correct = inputs[settings.CORRECT_BIAS.given(disabled=not can_correct)] and can_correct
    return Fitting(model, method, ranks, correct), Confidence(level, sides, bounds)


def lives_as_read(lives: ChosenLives, inputs: Inputs) -> Answer:
    """A table of the lives, and for a log a timeline."""
    read, plots = lives.read, []
    if read.spans:
        footnote = f"{lives.source.credit} {read.account.line}."
        figure = with_footnote(timeline(read.data, read.spans), footnote)
        plots.append(Plot("timeline", figure, 170 + 22 * len(figure.y.labels)))
    table = ResultTable("Lives", inputs.cached(LifeReading.lives_table)(read))
    return Answer(plots=tuple(plots), tables=(table,), rests_on="data")


def _one_group(data: LifeData, group: str) -> LifeData:
    return data.select(data.group_rows[group])
