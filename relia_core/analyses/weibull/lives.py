"""The lives and the way to fit them, which several analyses share."""

from dataclasses import dataclass
from itertools import islice

from relia_core.analyses.data_kinds import LIVES
from relia_core.analyses.settings import CONFIDENCE
from relia_core.analyses.weibull import settings
from relia_core.answers.answer import Answer
from relia_core.answers.captions import with_footnote
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import Plot, ResultTable
from relia_core.answers.sources import Source
from relia_core.figures.timeline import timeline
from relia_core.life.data import LifeData
from relia_core.life.fitting import fit_life, has_regression
from relia_core.life.result import Confidence, LifeFit
from relia_core.tables.life.reader import LifeReading, describe

_MOST_LISTED_GROUPS = 2000


@dataclass(frozen=True)
class ChosenLives:
    """``data`` is all that was ``read``, or only one ``group`` of it."""

    source: Source
    read: LifeReading
    data: LifeData
    group: str | None

    @property
    def credit(self) -> str:
        """Where the lives come from."""
        return f"{self.source.credit} Group {self.group}." if self.group else self.source.credit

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
        names = {name: name for name in islice(groups, _MOST_LISTED_GROUPS)}
        if group := inputs[settings.GROUP.given(options={"": "All groups"} | names)]:
            return ChosenLives(source, read, inputs.cached(_one_group)(read.data, group), group)
    return ChosenLives(source, read, read.data, None)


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
