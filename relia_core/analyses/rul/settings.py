"""The settings of the remaining-life analysis."""

from relia_core.analyses.rul.words import CUTS
from relia_core.answers.settings import Choice, Day, Flag, Grid, Number, Percentage, Slider
from relia_core.degradation.fitting import PROCESSES
from relia_core.degradation.scenarios import SCENARIOS
from relia_core.degradation.threshold import MEANINGS

_REACHING = "Which limit gets this machine there, at the accepted risk?"
_STATES = ["in control", "first stress", "second stress", "both"]
_SHARES = [70.0, 15.0, 10.0, 5.0]
SHARE_COLUMN = "Share of time (%)"
TIME_COLUMN = "Further running"
_TIMES = "The times for the table of reliability by state."

THRESHOLD = Number[float | None](
    "wear.threshold",
    "Failure threshold",
    None,
    -1e15,
    1e15,
    place="subject",
    help="Where a part counts as failed. With units that ran to failure it can stay empty.",
)
THRESHOLD_IS = Choice[str | None](
    "wear.threshold is", "This threshold is", "reading", MEANINGS, all_in_view=True, place="subject"
)
THRESHOLD_GUESSED = Flag(
    "wear.threshold guessed", "Guess what the threshold is, as format 1 did", place="hidden"
)
UNIT = Choice[str]("wear.unit", "Unit, the worst first", place="subject")
STRESS_FROM = Choice[str](
    "wear.states from",
    "Stress",
    options={
        "file": "States in this file",
        "log": "The stress log",
        "none": "Not used",
        "charts": "States in the control charts",
    },
    place="sidebar",
    help="A stress log gives the wear rate at any level of stress, and operating limits. States"
    " give one rate for each, such as in control or hot.",
)
FUTURE_STRESS = Choice[str](
    "wear.future",
    "From now on",
    options={"present": SCENARIOS["present"], "mix": "As over its whole log"},
    place="sidebar",
)
FUTURE_STATES = Choice[str]("rul.scenario", "From now on", options=SCENARIOS, place="sidebar")
HORIZON = Number[float](
    "wear.horizon",
    "Next inspection in",
    place="sidebar",
    help="Counted from the unit's last reading.",
)
RISK = Percentage(
    "rul.risk",
    "Accepted risk",
    0.01,
    (0.001, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2),
    place="sidebar",
    help="The chance of a failure before the inspection that you can live with.",
)
PROCESS = Choice[str](
    "rul.process",
    "Process",
    options=PROCESSES,
    place="expert",
    help="The two processes take all units to be alike. Automatic does not.",
)
SEPARATE = Flag(
    "rul.separate", "A scale for each state", place="expert", help="Of a gamma process."
)
ACCELERATING = Flag(
    "rul.accelerating",
    "Accelerating wear",
    place="expert",
    help="A gamma process in a power of age.",
)
ALONE = Flag(
    "rul.alone",
    "Fit this unit by itself",
    place="expert",
    help="For a unit that has nothing in common with the others.",
)
FITTED_STRESSES = Flag(
    "rul.fitted stresses",
    "Fit distributions to the stresses",
    place="expert",
    help="For states: normal or Poisson, in place of the log's own readings.",
)
SCHEDULE = Grid(
    "wear.schedule",
    "Planned states",
    captions=("The planned states, in order. The last one lasts for good.",),
    place="beside",
)
LIMIT = Slider[float]("wear.limit", "Keep {}", place="beside")
STATE_BOUNDARY = Slider[float]("wear.what-if threshold", "{} state boundary", place="beside")
STRESS_LEVEL = Slider[float]("wear.what-if level", "{}", 0.0, place="beside")
WHAT_IF_FAILURE = Slider[float]("wear.what-if failure", "What if it fails at", place="beside")
LIMITED_STRESS = Choice[str]("wear.limited stress", "Plot the limit on", place="beside")
SHUTDOWN = Day("wear.shutdown", "Next shutdown", place="beside", help=_REACHING)
SHUTDOWN_IN = Number[float | None](
    "wear.shutdown in", "Next shutdown in", None, 1e-9, 1e15, place="beside", help=_REACHING
)
CUT = Choice(
    "rul.cut",
    "Cut the readings at",
    0.5,
    {cut: name.capitalize() for cut, name in CUTS.items()},
    all_in_view=True,
)
TIMES = Grid("wear.times", "Times", captions=(_TIMES,), place="beside")
ACROSS = Choice[str]("wear.across", "Across")
UP = Choice[str]("wear.up", "Up")
TYPED = Flag("rul.typed", "Work from typed parameters instead", place="below")

GAMMA_WEAR = Number("gamma.wear", "Wear now", 2.426, 0.0, 1e12, 0.1)
GAMMA_LIMIT = Number("gamma.limit", "Wear at failure", 4.0, 1e-9, 1e12, 0.1)
GAMMA_INTERVAL = Number("gamma.interval", "Interval", 1120.0, 1e-9, 1e12, 100.0)
GAMMA_STATES = Grid(
    "gamma.states",
    "States",
    {
        "State": _STATES,
        "Shape per interval": [1.904, 3.704, 4.968, 9.506],
        "Scale": [0.1088] * 4,
        SHARE_COLUMN: _SHARES,
    },
)
GAMMA_TIMES = Grid(
    "gamma.times",
    "Times",
    {TIME_COLUMN: [1120.0, 2240.0, 3360.0, 4480.0, 6720.0, 8960.0]},
    captions=(_TIMES,),
    place="beside",
)
SHOCK_FITTED = Flag(
    "wear.shocks fitted",
    "Fit it to my readings",
    help="It needs a threshold, and units marked as failed before they reached it.",
)
SHOCK_ALPHA = Number("shock.alpha", "Steps per unit of wear, α", 2.0, 1e-9, 1e12, 0.2)
SHOCK_LIMIT = Number("shock.limit", "Wear limit", 10.0, 1e-9, 1e12, 1.0)
SHOCK_WEAR_EFFECT = Number("shock.wear effect", "Sensitivity to wear", 0.01, 0.0, 1e12, 0.001)
SHOCK_STRESS_EFFECT = Number(
    "shock.stress effect", "Sensitivity to the stresses", 0.001, 0.0, 1e12, 0.0001
)
SHOCK_STEP = Number("shock.step", "Time per step", 1.0, 1e-9, 1e12, 0.1)
SHOCK_AGE = Number("shock.age", "Age now", 5.0, 0.0, 1e12, 0.5)
SHOCK_STATES = Grid(
    "shock.states",
    "States",
    {"State": _STATES, "Acceleration factor": [1.0, 1.7, 1.9, 2.6], SHARE_COLUMN: _SHARES},
)
SHOCK_MEAN_LIFE = Number(
    "shock.mean life",
    "If lives are exponential instead: the mean life in control",
    10_000.0,
    1e-9,
    1e12,
    1000.0,
    place="below",
)
FROM_TEST = Flag("shock.from test", "Take the factors from the accelerated test")
OUT_OF_CONTROL = Number[float](
    "accelerated.out of control", "{} when out of control", least=-1e15, most=1e15
)
TEST_STATES = Grid("accelerated.states", "States")
