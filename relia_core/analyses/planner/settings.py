"""The settings of the planner."""

from relia_core.answers.settings import Choice, Flag, Number, Text
from relia_core.formatting import level

QUESTION = Choice[str](
    "planner.question",
    "Question",
    options={
        "replace": "When to replace",
        "spares": "Failures and spares",
        "components": "Worst components",
        "repairs": "Trend of repairs",
    },
    all_in_view=True,
    place="heading",
)
LIFE = Choice[str]("planner.life", "Life from", place="data")
BETA = Number("planner.beta", "Shape β", 2.5, 0.05, 100.0, 0.1, place="data")
ETA = Number("planner.eta", "Life η", 1000.0, 1e-9, 1e15, 100.0, place="data")
UNIT = Text("planner.unit", "Unit of time", "h", longest=20, place="data")
PLANNED_COST = Number(
    "planner.planned cost",
    "Cost of a planned replacement",
    500.0,
    1e-12,
    1e18,
    50.0,
    help="Parts, labour and planned downtime.",
)
FAILURE_COST = Number(
    "planner.failure cost",
    "Cost of a failure",
    5000.0,
    1e-12,
    1e18,
    500.0,
    help="The replacement, lost output and damage.",
)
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
