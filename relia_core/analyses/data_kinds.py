"""The kinds of data that the analyses read."""

from dataclasses import replace
from typing import Any

from relia_core import examples
from relia_core.answers.sources import DataKind
from relia_core.tables.alt import roles as alt_roles
from relia_core.tables.alt.reader import read_study
from relia_core.tables.life import roles as life_roles
from relia_core.tables.life.reader import read_life
from relia_core.tables.repairs import reader as repairs
from relia_core.tables.stress import roles as stress_roles
from relia_core.tables.stress.reader import read_stresses
from relia_core.tables.wear import roles as wear_roles
from relia_core.tables.wear.reader import read_wear

_LIFE_GRID = {"Time": (), "Status": ("Failed", "Suspended"), "Count": ()}

LIVES = DataKind(
    "lives",
    read_life,
    examples.LIFE_EXAMPLES,
    examples.LIFE_TEMPLATE,
    _LIFE_GRID | {"Failure mode": (), "Group": ()},
    life_roles.ROLES,
    life_roles.guess_roles,
    takes_logs=True,
)
LOG = replace(
    LIVES,
    examples=(examples.PLANT_EXAMPLE, examples.WORK_ORDER_EXAMPLE),
    template=examples.LOG_TEMPLATE,
    grid=dict.fromkeys(("Date", "Asset", "Component"), ())
    | {"Type": ("Breakdown", "Planned replacement"), "Downtime (h)": (), "Cost": ()},
    displaces=examples.LIFE_EXAMPLES[0],
)
STRESSES = DataKind(
    "stresses",
    read_stresses,
    examples.STRESS_EXAMPLES,
    examples.STRESS_TEMPLATE,
    dict.fromkeys(("Subgroup", "Temperature", "Vibration", "Voltage", "Humidity"), ()),
    stress_roles.ROLES,
    stress_roles.guess_roles,
)
BASELINE = replace(STRESSES, slot="baseline", examples=(examples.FILTER_BASELINE,))
WEAR = DataKind(
    "wear",
    read_wear,
    examples.WEAR_EXAMPLES,
    examples.WEAR_TEMPLATE,
    dict.fromkeys(("Unit", "Hours", "Wear", "State"), ()),
    wear_roles.ROLES,
    wear_roles.guess_roles,
)
HISTORY = replace(WEAR, slot="history", examples=())
ACCELERATED = DataKind(
    "accelerated",
    read_study,
    examples.ALT_EXAMPLES,
    examples.ALT_TEMPLATE,
    _LIFE_GRID | {"Stress": (), "Second stress": ()},
    alt_roles.ROLES,
    alt_roles.guess_roles,
)
REPAIRS = DataKind(
    "repairs",
    repairs.read_repairs,
    examples.REPAIR_EXAMPLES,
    examples.REPAIR_TEMPLATE,
    {"Asset": (), "Time": (), "Event": ("Failure", "End")},
    repairs.ROLES,
    repairs.guess_roles,
    takes_logs=True,
)
KINDS: dict[str, DataKind[Any]] = {
    kind.slot: kind for kind in (LIVES, STRESSES, BASELINE, WEAR, HISTORY, ACCELERATED, REPAIRS)
}
