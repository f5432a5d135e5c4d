"""The settings of the system designer."""

from relia_core.answers.settings import Choice, Flag, Grid, Number, Percentage, Slider
from relia_core.examples import SYSTEM_EXAMPLE
from relia_core.tables.system_table import ACTIVE, STANDBY, TYPED

_LISTS = "One value, or one for each unit with ; between them."
_LOAD = "With j of n units left, each bears (n/j) to this power times its hazard."
_TARGETS = (0.5, 0.8, 0.9, 0.95, 0.98, 0.99, 0.995, 0.999, 0.9999, 0.99999)

UNIT = Choice[str](
    "system.unit",
    "Unit of time",
    options=("h", "days", "months", "years", "km", "cycles"),
    place="data",
    help="The unit of the typed numbers. A fit from the Weibull page is converted to it.",
)
MISSION = Number("system.mission", "Mission time", 4000.0, 1e-6, 1e12, 100.0, place="data")
TARGET = Percentage("system.target", "Target reliability", 0.95, _TARGETS, place="sidebar")
GROUPS = Grid(
    "system.groups",
    "The groups, in series",
    SYSTEM_EXAMPLE,
    choices={"Life from": [TYPED], "Mode": [ACTIVE, STANDBY]},
    helps={
        "Needed": "How many units must work.",
        "Life from": "A fit from the Weibull or accelerated-test page replaces β and η.",
        "β": f"The Weibull shape. {_LISTS}",
        "η": f"The characteristic life, with all the group's units running. {_LISTS}",
        "Ages": f"The present ages of working units. {_LISTS}",
        "Load exponent": _LOAD,
        "Multipliers": "In place of the exponent: the factor on hazard with 1; 2; 3... units left.",
        "Switch (%)": "In cold standby, the chance that a switch-over works.",
        "Common cause (%)": "The share of failures that take the whole group at once.",
        "Cost": "Of one unit.",
        "Weight": "Of one unit.",
    },
    captions=("Scroll to the right for cost, weight, present ages and load multipliers.",),
    place="editor",
)
WHAT_IF_GROUP = Choice[str]("system.what-if group", "What if: change this group", place="beside")
WHAT_IF_UNITS = Slider[int]("system.what-if units", "Units, n", least=1, place="beside")
WHAT_IF_NEEDED = Slider[int](
    "system.what-if needed", "Needed, k", least=1, capped=True, place="beside"
)
WHAT_IF_LOAD = Slider[float](
    "system.what-if load",
    "Load sharing, exponent",
    least=0.0,
    most=5.0,
    step=0.1,
    place="beside",
    help=_LOAD,
)
WHAT_IF_MISSION = Slider[float]("system.what-if mission", "What if: mission time", place="beside")
SIMULATE = Flag(
    "system.simulate",
    "Check by simulation",
    place="beside",
    help="Simulates the units one by one, with a fixed seed.",
)
GOAL = Choice[str](
    "system.goal",
    "Find",
    options={
        "cheapest": "The cheapest that meets the target",
        "budget": "The most reliable within a budget",
    },
    all_in_view=True,
)
BUDGET = Number[float]("system.budget", "Budget", least=0.0, most=1e300)
WEIGHT_LIMIT = Number[float | None](
    "system.weight limit", "Weight limit", None, 1e-9, 1e15, placeholder="None"
)
MOST_UNITS = Number("system.most units", "Most units in a group", 10, 1, 30)
