"""The settings of the planner."""

from dataclasses import replace

from relia_core.answers.settings import Choice, Flag, Number, Text
from relia_core.formatting import level

QUESTION = Choice[str](
    "planner.question",
    "Question",
    options={
        "replace": "When to replace",
        "inspect": "When to inspect",
        "compare": "Compare policies",
        "hidden": "Hidden failures",
        "spares": "Failures and spares",
    },
    all_in_view=True,
    place="heading",
)
LIFE = Choice[str]("planner.life", "Life from", place="data")
BETA = Number("planner.beta", "Shape β", 2.5, 0.05, 100.0, 0.1, place="data")
ETA = Number("planner.eta", "Life η", 1000.0, 1e-9, 1e15, 100.0, place="data")
UNIT = Text("planner.unit", "Unit of time", "h", longest=20, place="data")
PLANNED_COST = Number[float | None](
    "planner.planned cost",
    "Cost of a planned replacement",
    500.0,
    1e-12,
    1e18,
    50.0,
    help="Parts, labour and planned downtime.",
)
FAILURE_COST = Number[float | None](
    "planner.failure cost",
    "Cost of a failure",
    5000.0,
    1e-12,
    1e18,
    500.0,
    help="The replacement, lost output and damage.",
)
INSPECTION_COST = Number[float | None](
    "planner.inspection cost", "Cost of an inspection", None, 1e-12, 1e18, 10.0
)
WARNING = Number[float | None](
    "planner.warning",
    "P–F interval",
    None,
    1e-12,
    1e18,
    1.0,
    help="The usual time from the first sign that an inspection can find to the failure.",
)
# The same four for a part in the life data, which the plant page shares.
PART_PLANNED_COST, PART_FAILURE_COST, PART_INSPECTION_COST, PART_WARNING = (
    replace(
        one,
        name=one.name.replace("planner.", "lives."),
        label=f"{{}}{one.label}",
        subject="",
        default=None,
    )
    for one in (PLANNED_COST, FAILURE_COST, INSPECTION_COST, WARNING)
)
DOWNTIME_PRICE = Number[float | None](
    "lives.downtime price",
    "Price of an hour's downtime",
    None,
    0.0,
    1e15,
    50.0,
    "Not priced",
    help="The output that is lost. It is added to the log's costs, and not to those that you type.",
)
POLICY = Choice[str](
    "planner.policy",
    "Policy",
    options={
        "age": "Replace by age",
        "block": "Replace all at fixed dates",
        "minimal-repair": "Overhaul, and patch between",
        "reliability": "Age for a required reliability",
    },
)
REPAIR_COST = Number[float | None](
    "planner.repair cost",
    "Cost of a patch",
    None,
    1e-12,
    1e18,
    50.0,
    help="The whole cost of a failure whose repair leaves the unit as old as it was.",
)
RELIABILITY = Number("planner.reliability", "Required reliability (%)", 95.0, 1.0, 99.9999, 1.0)
DETECTION = Choice(
    "planner.detection",
    "An inspection finds",
    0.9,
    {one: f"{level(one)} of defects" for one in (0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 1.0)},
)
MISSED = Choice(
    "planner.missed",
    "Defects that may be missed",
    0.05,
    {one: level(one) for one in (0.001, 0.01, 0.02, 0.05, 0.1, 0.2)},
)
DEFECT_AGE = Flag(
    "planner.defect age", "The life ends where a defect begins, not at the failure", place="expert"
)
HIDDEN = Number("planner.hidden", "Time that it may lie failed (%)", 2.0, 1e-4, 90.0, 0.5)
RUNNING_A_YEAR = Number[float | None](
    "planner.running a year",
    "All units' running in a year",
    None,
    1e-9,
    1e18,
    1000.0,
    place="sidebar",
    help="For the saving a year. Ten units that each run 4,000 h make 40,000 h.",
)
WITH_PLANNED = Flag("planner.with planned", "With planned replacements", default=True)
REPLACE_AT = Number[float | None]("planner.replace at", "Replaced at", None, 1e-12, 1e18, 10.0)
STILL_RUNNING = Flag(
    "planner.running",
    "The data's suspended units are all still running",
    default=True,
    help="Switch this off if some were taken out of service, and type the fleet instead.",
)
UNITS = Number("planner.units", "Units running", 20, 1, 10**9)
AGE = Number("planner.age", "Their age", 0.0, 0.0, 1e15, 100.0)
PERIOD = Number[float]("planner.period", "Length of a period")
PERIODS = Number("planner.periods", "Periods", 12, 1, 60)
LEAD_TIME = Number[float]("planner.lead time", "Lead time of spares")
SERVICE = Choice(
    "planner.service",
    "Service level",
    0.95,
    {one: level(one) for one in (0.8, 0.9, 0.95, 0.98, 0.99)},
)
RENEWED = Flag("planner.renewed", "Failed units are replaced", default=True)
