"""The settings of the system designer."""

from typing import Any

from relia_core.answers.settings import Choice, Flag, Grid, Key, Number, Percentage, Slider
from relia_core.errors import DataError
from relia_core.examples import SYSTEM_EXAMPLE
from relia_core.tables.options import ReadOptions
from relia_core.tables.system_file import read_system
from relia_core.tables.system_table import CHOICES, TYPED
from relia_core.tables.table import read_table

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
MODE = Choice[str](
    "system.mode",
    "Question",
    options={"repaired": "Units get repaired", "mission": "A mission with no repair"},
    all_in_view=True,
    place="heading",
)
AVAILABILITY_TARGET = Percentage(
    "system.availability target", "Target availability", 0.999, _TARGETS[2:], place="sidebar"
)
CREWS = Number[int | None](
    "system.crews",
    "Repair crews",
    None,
    1,
    1000,
    placeholder="Enough for all",
    place="sidebar",
    help="How many units can be worked on at once. The others wait their turn.",
)
AGEING = Flag(
    "system.ageing",
    "Units age while the system is stopped",
    default=True,
    place="sidebar",
    help="Switch this off if a stop halts everything, so that nothing else can fail during it.",
)
LONGER = Flag("system.longer", "Simulate ten times longer", place="expert")


def table_from(content: bytes) -> tuple[dict[Key, Any], tuple[str, ...]]:
    """The settings that a file of groups stands for, and its warnings."""
    found = read_system(read_table(content, ReadOptions()), ReadOptions())
    if found.unit and found.unit not in UNIT.options:
        raise DataError(f"Give the lives in one of: {', '.join(UNIT.options)}.")
    unit = {UNIT.key: found.unit} if found.unit else {}
    return {GROUPS.key: found.columns, MODE.key: None} | unit, found.notes


GROUPS: Grid = Grid(
    "system.groups",
    "The groups",
    SYSTEM_EXAMPLE,
    choices={"Life from": [TYPED], **CHOICES},
    helps={
        "After": "The groups that feed this one, with ; between them, or 'start'. Empty means the"
        " row above.",
        "Needed": "How many units must work.",
        "Life from": "A fit replaces β and η. One from a log also brings its repair time.",
        "β": f"The Weibull shape. {_LISTS}",
        "η": f"The characteristic life, with all the group's units running. {_LISTS}",
        "Repair time": "The mean time for which a crew works on a failed unit.",
        "Repair is": "How the repair time scatters around its mean.",
        "Repair σ": "Of the logarithm of a lognormal repair time. Empty means 0.5.",
        "Spares delay": "The wait for a spare before a repair can start. It takes no crew.",
        "Replace at": "The age at which a unit is renewed as planned.",
        "Planned time": "The time that a planned replacement takes. Empty means the repair time.",
        "Ages": f"The present ages of working units. {_LISTS}",
        "Load exponent": _LOAD,
        "Multipliers": "In place of the exponent: the factor on hazard with 1; 2; 3... units left.",
        "Switch (%)": "In cold standby, the chance that a switch-over works.",
        "Common cause (%)": "The share of failures that take the whole group at once.",
        "Cost": "Of one unit.",
        "Weight": "Of one unit.",
    },
    captions=("Scroll to the right for standby, spares, planned replacement and common causes.",),
    importer=table_from,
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
WHAT_IF_REPAIR = Slider[float]("system.what-if repair", "Repair time", place="beside")
WHAT_IF_CREWS = Slider[int](
    "system.what-if crews", "What if: crews", least=1, capped=True, place="beside"
)
AIM = Choice[str](
    "system.aim",
    "Find",
    options={"target": "The cheapest that meets the target", "cost": "The least yearly cost"},
    all_in_view=True,
)
STOP_PRICE = Number[float | None](
    "system.downtime price", "Price of downtime", None, 1e-12, 1e15, 100.0, "Not priced"
)
SERVICE_YEARS = Number(
    "system.service years",
    "A unit's cost is spread over",
    10.0,
    0.1,
    200.0,
    1.0,
    unit="years",
)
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
