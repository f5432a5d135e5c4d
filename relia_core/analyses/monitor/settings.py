"""The settings of the control charts."""

from relia_core.answers.settings import Choice, Flag, Percentage, Several, Slider, Span
from relia_core.monitoring.chart import CHARTS, DEFAULT_ALPHA, DEFAULT_SMOOTHING
from relia_core.monitoring.states import DIRECTIONS, RULES

Samples = tuple[int, int]
_ALPHAS = (0.00001, 0.0001, 0.0005, 0.001, DEFAULT_ALPHA, 0.005, 0.01, 0.025, 0.05, 0.1)

BASELINE_IN = Choice(
    "stresses.baseline",
    "Baseline",
    "log",
    {"log": "Part of this log", "file": "A second file"},
    all_in_view=True,
    place="data",
    help="Readings from a time when the machine was healthy. They set the limits.",
)
# A change to the asset on show may make another the worst, which must not take its place.
ASSET = Choice[str]("stresses.asset", "Asset", place="subject", sticks=True)
BASELINE_ASSET = Choice[str]("baseline.asset", "Asset in the baseline", place="subject")
SPAN = Span[Samples | None](
    "stresses.span",
    "Samples in the baseline, counted from the first",
    least=1,
    place="subject",
    counts_rows=True,
    help="The period of healthy running. The rest is judged against it.",
)
EXCLUDED = Several[int]("stresses.excluded", "Excluded samples", counts_rows=True)
EXCLUDED_FROM_FILE = Several[int]("baseline.excluded", "Excluded samples", counts_rows=True)
CHART = Choice[str](
    "monitor.chart",
    "Chart",
    options={"auto": "Automatic", **CHARTS},
    place="sidebar",
    help="Automatic looks at the baseline. Independent readings get T², or with counts the"
    " transformation chart. All others get the adaptive chart.",
)
CONDITIONS = Several[str](
    "stresses.conditions",
    "Allow for",
    placeholder="No condition",
    place="sidebar",
    help="Conditions such as load or ambient temperature. The other stresses are judged against"
    " what these explain.",
)
ONLY = Several[str]("stresses.only", "Chart only", placeholder="All stresses", place="sidebar")
RULE = Choice[str](
    "monitor.rule",
    "States",
    options=RULES,
    all_in_view=True,
    place="sidebar",
    help="A stress is out of its normal state when the chart signals it, or when it reaches its"
    " threshold.",
)
SMOOTHING = Slider(
    "monitor.smoothing",
    "MEWMA smoothing λ",
    DEFAULT_SMOOTHING,
    0.05,
    1.0,
    0.05,
    place="expert",
    help="The weight of the newest sample. Lower finds smaller drifts.",
)
COMPLETE_ROWS = Flag(
    "stresses.complete rows", "Leave out rows with a missing reading", place="expert"
)
DIRECTION_OF = Choice[str]("stresses.direction of", "Harmful way of", place="expert")
DIRECTION = Choice[str]("stresses.direction", "{} harms when", options=DIRECTIONS, place="expert")
ON_THE_CHART = Choice[str]("stresses.on the chart", "Stress on the chart", place="beside")
DRAG = Flag(
    "stresses.drag",
    "Drag on the chart to set the baseline",
    place="beside",
    help="Otherwise, dragging zooms.",
)
# It is a pair of numbers for a stress that harms both ways.
THRESHOLD = Slider[float]("stresses.threshold", "{} threshold", place="beside")
THRESHOLDS = Span[tuple[float, float]]("stresses.threshold", "{} threshold", place="beside")
ALPHA = Percentage(
    "monitor.alpha",
    "False-alarm rate α",
    DEFAULT_ALPHA,
    _ALPHAS,
    place="beside",
    help="The share of healthy samples that signal by chance.",
)
SHOWN = Span[Samples]("stresses.shown", "Samples shown", least=1, place="beside")
STRESS = Choice[str]("stresses.stress", "Stress")
ACROSS = Choice[str]("stresses.across", "Across")
UP = Choice[str]("stresses.up", "Up")
