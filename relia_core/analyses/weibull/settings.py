"""The settings of the Weibull analysis. Other analyses of lives share the first ones."""

from relia_core.answers.settings import Choice, Flag, Number, Percentage, Slider, Text
from relia_core.formatting import level
from relia_core.life.bounds import BOUNDS
from relia_core.life.empirical.ranks import RANKS
from relia_core.life.models.registry import MODELS
from relia_core.life.result import SIDES

GROUP = Choice[str]("lives.group", "Group", place="subject")
MODEL = Choice[str](
    "life.model",
    "Distribution",
    options={name: model.title for name, model in MODELS.items()},
    place="sidebar",
    help="Weibull suits most parts, and tells early failure from wear-out.",
)
METHOD = Choice[str](
    "life.method",
    "Method",
    options={"mle": "Maximum likelihood", "regression": "Rank regression"},
    all_in_view=True,
    place="sidebar",
    help="Maximum likelihood uses the age of every suspension. Rank regression draws the line"
    " through the points, and exists only for models that are a straight line.",
)
KIND_OF_BOUNDS = Choice[str](
    "life.bounds",
    "Bounds",
    options=BOUNDS,
    place="expert",
    help="Automatic holds its confidence even with few failures.",
)
SIDES_OF_BOUNDS = Choice[str](
    "life.sides",
    "Sides",
    options={name: text.capitalize() for name, text in SIDES.items()},
    place="expert",
    help="A one-sided lower bound supports a claim of 'at least this long'.",
)
REGRESSION = Choice[str](
    "life.regression",
    "Regression",
    options={"rrx": "X on Y (time on rank)", "rry": "Y on X (rank on time)"},
    place="expert",
    help="IEC 61649 regresses X on Y.",
)
KIND_OF_RANKS = Choice[str](
    "life.ranks",
    "Ranks",
    options={name: text[0].upper() + text[1:] for name, text in RANKS.items()},
    place="expert",
    help="Benard's formula is within about 1 % of the exact ranks.",
)
CORRECT_BIAS = Flag(
    "life.correct bias",
    "Correct the bias of β",
    place="expert",
    help="Maximum likelihood overstates the Weibull β on small samples.",
)
FROM_ORIGIN = Flag(
    "life.from origin",
    "Plot against age − t0",
    True,
    place="sidebar",
    help="As IEC 61649 does. The points then lie on a straight line if the model is right.",
)

_SHARES = (0.001, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.632, 0.75, 0.9, 0.99)
SHARE_FAILED = Percentage("weibull.share failed", "Share failed", 0.05, _SHARES)
AGE_NOW = Number("lives.age now", "Its age now", 0.0, 0.0, 1e300)
FURTHER_RUNNING = Number[float]("lives.further running", "Further running", least=0.0, most=1e300)
COMPARE = Choice[str]("lives.compare", "Compare")
COMPARE_WITH = Choice[str]("lives.compare with", "with")
PERIODS_AHEAD = Number[int]("lives.periods ahead", "{} ahead", least=1, most=60)
WARRANTY = Number[float | None]("lives.warranty", "Length of the warranty", None, 1.0, 1000.0, 1.0)

# It is empty at first, since a default would be a number that nobody chose.
KNOWN_BETA = Number[float | None](
    "weibull.known beta",
    "Known shape β",
    None,
    0.2,
    30.0,
    0.1,
    "Enter β to begin",
    help="From earlier failures of this mode. 1 is random failure; wear-out is often 2 to 4.",
)
OLD_ETA = Number[float | None](
    "weibull.old eta", "η of the old design, to compare", None, 1e-6, 1e15, 1.0
)
LIFE_TO_SHOW = Number("weibull.life to show", "Life to show", 1000.0, 1e-6, 1e15, 1.0)
SHARE_TO_SHOW = Choice(
    "weibull.share to show",
    "with at most this share failed",
    0.1,
    {share: level(share) for share in (0.001, 0.01, 0.05, 0.1, 0.5, 0.632)},
)
FIXED = Choice(
    "weibull.fixed",
    "What is fixed?",
    "units",
    {"units": "Units", "time": "Test time"},
    all_in_view=True,
)
UNITS_ON_TEST = Slider("weibull.units on test", "Units on test", 6, 1, 100)
TEST_TIME = Number("weibull.test time", "Test time", 2000.0, 1e-6, 1e15, 1.0)
FIRST_FAILURES = Text(
    "weibull.first failures", "First failure of each group", "3698\n4650\n2398\n2945", height=120
)
GROUP_SIZE = Number("weibull.group size", "Units in a group", 3, 2, 1000)
PLANNED_GROUPS = Slider(
    "weibull.groups", "Plan a test: groups, each giving one failure", 6, 3, 30, place="below"
)
