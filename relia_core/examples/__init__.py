"""Small data sets that the pages open on, each with its credit."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib import resources
from typing import Any

from relia_core.tables.options import ReadOptions


@dataclass(frozen=True, eq=False)
class Example:
    """A bundled file, its credit, what must be said to read it, and the page's settings."""

    title: str
    file: str
    credit: str
    options: ReadOptions = field(default_factory=ReadOptions)
    settings: Mapping[str, Any] = field(default_factory=dict)

    @property
    def content(self) -> bytes:
        """The file's bytes."""
        return resources.files(__name__).joinpath(self.file).read_bytes()


WORK_ORDER_EXAMPLE = Example(
    "Work-order log (simulated)",
    "work_orders_simulated.csv",
    "Simulated: β 2.3, η 430 days, replaced at 500 days.",
    ReadOptions(until="2025-12-31"),
)
PLANT_EXAMPLE = Example(
    "Ten air compressors (simulated)",
    "plant_orders_simulated.csv",
    "Simulated: β 3 for the belt, 2.4 for the valve, 1 for the bearing and 0.6 for the sensor.",
    ReadOptions(until="2025-12-31", commissioned="2021-01-01"),
    {"downtime price": 250.0},
)
LIFE_EXAMPLES = (
    Example("Fan bearings (simulated)", "bearings_simulated.csv", "Simulated: β 2.2, η 9,000 h."),
    Example(
        "IEC 61649 life test",
        "iec_annex_b.csv",
        "Data from IEC 61649:2008, Annex B.",
        ReadOptions(unit="h"),
    ),
    Example("Relays with two failure modes", "relay_modes.csv", "Data from IEC 61649:2008."),
    Example(
        "Drives with a bathtub curve (simulated)",
        "drives_simulated.csv",
        "Simulated: modes with β 0.45, η 150,000 h and β 5, η 21,000 h.",
    ),
    Example(
        "Seals, two suppliers (simulated)",
        "seals_simulated.csv",
        "Simulated: β 2.6, η 5,200 h for A, and β 2.4, η 9,000 h for B.",
    ),
    WORK_ORDER_EXAMPLE,
    Example(
        "Cracks at inspections (simulated)",
        "inspections_simulated.csv",
        "Simulated: β 1.9, η 38 months.",
    ),
    PLANT_EXAMPLE,
)

LIFE_TEMPLATE = b"""\
Time (h),Status,Count,Failure mode,Group
1200,Failed,1,,
1850,Failed,1,,
2400,Failed,1,,
3000,Suspended,5,,
"""

LOG_TEMPLATE = b"""\
Work order,Date,Asset,Component,Type,Downtime (h),Cost
1001,2024-01-15,P-101,Seal,Breakdown,8,2100
1002,2024-05-02,P-102,Bearing,Breakdown,6,900
1003,2024-08-20,P-101,Seal,Planned replacement,2,700
1004,2025-03-11,P-101,Seal,Breakdown,9,1950
"""

_SHAFT = "Amirhosseini, Ghazanfari and Hafezolkotob (2023), doi 10.22084/IER.2023.25524.2063"
_FILTER = "Data from Divsalar and Raissi, on remaining life under two accelerating stresses."

FILTER_BASELINE = Example("Water filter, baseline", "filter_stress_baseline.csv", _FILTER)
GEARBOX_STRESSES = Example(
    "Gearboxes, one running hot (simulated)",
    "gearbox_stresses_simulated.csv",
    "Simulated: the oil of Gearbox 3 is 12 °C hotter from 2 November 2025.",
)
STRESS_EXAMPLES = (
    Example(
        "Shaft (later period simulated)",
        "shaft_stresses.csv",
        f"Samples 1 to 25 are from {_SHAFT}. The later ones are simulated.",
        settings={"baseline samples": 25, "thresholds": {"Humidity": 60, "Voltage": 380}},
    ),
    Example(
        "Water filter",
        "filter_stress_new.csv",
        _FILTER,
        settings={"baseline": FILTER_BASELINE, "thresholds": {"Temperature": 25, "Salt": 5}},
    ),
    GEARBOX_STRESSES,
)

STRESS_TEMPLATE = "".join(
    [
        "Date,Temperature (°C),Vibration (mm/s)\n",
        *(f"2025-01-{day:02},{60 + day * 7 % 5},{2 + day * 3 % 7 / 10}\n" for day in range(1, 9)),
    ]
).encode("utf-8-sig")

WEAR_EXAMPLES = (
    Example(
        "Gearboxes, one running hot (simulated)",
        "gearbox_wear_simulated.csv",
        "Simulated: the wear rate doubles with every 12 °C, and vibration has no effect.",
        settings={"threshold": 0.45, "stresses": GEARBOX_STRESSES},
    ),
    Example(
        "Pumps that ran to failure (simulated)",
        "pumps_simulated.csv",
        "Simulated: lives of about 9,000 h, which show in all but the motor current.",
    ),
    Example(
        "Growing cracks (simulated)",
        "cracks_simulated.csv",
        "Simulated: Paris's law with m = 3, and rates that vary by 22 %.",
        settings={"threshold": 12.0},
    ),
    Example(
        "Shafts under two stresses",
        "shaft_wear.csv",
        f"Wear from {_SHAFT}. The later part of the stress log is simulated.",
        settings={"threshold": 4.0, "stress log": STRESS_EXAMPLES[:1], "scenario": "mix"},
    ),
    Example(
        "Liner thickness (simulated)",
        "liners_simulated.csv",
        "Simulated: gamma wear of 0.015 mm a day, read to 0.1 mm.",
        settings={"threshold": 6.0},
    ),
)

WEAR_TEMPLATE = b"""\
Unit,Hours,Wear (mm)
A,0,0
A,500,0.21
A,1100,0.39
A,1500,0.62
B,0,0
B,600,0.18
B,1200,0.47
"""

ALT_EXAMPLES = (
    Example(
        "Water filter, heat", "filter_life_temperature.csv", _FILTER, settings={"use": (25.0,)}
    ),
    Example(
        "Water filter, heat and salt",
        "filter_life_two_stresses.csv",
        _FILTER,
        settings={
            "use": (25.0, 5.0),
            "laws": ("generalised-eyring", "exponential"),
            "model": "exponential",
        },
    ),
    Example(
        "Bourdon tubes",
        "bourdon_tubes.csv",
        "Data from a published study whose authors are not known to us.",
        settings={"use": (80.0,)},
    ),
    Example(
        "Insulation, step-stress (simulated)",
        "insulation_steps_simulated.csv",
        "Simulated: β 2, and η 20,000 h at 10 kV, falling as voltage to the power 4.",
        settings={"use": (10.0,)},
    ),
)

ALT_TEMPLATE = """\
Time (h),Status,Count,Temperature (°C)
3100,Failed,1,60
4400,Failed,1,60
5000,Suspended,3,60
1300,Failed,1,80
2100,Failed,1,80
2900,Failed,1,80
450,Failed,1,100
700,Failed,1,100
1100,Failed,1,100
""".encode("utf-8-sig")

REPAIR_EXAMPLES = (
    Example("Compressors (simulated)", "compressors_simulated.csv", "Simulated: β 1.7, η 6,000 h."),
    WORK_ORDER_EXAMPLE,
)

REPAIR_TEMPLATE = b"""\
Asset,Time (h),Event
A,2100,Failure
A,3400,Failure
A,5000,End
B,2900,Failure
B,4200,End
"""

# Saved studies name their examples by file, so none of these may go or be renamed.
EXAMPLES_BY_FILE = {
    example.file: example
    for kind in (LIFE_EXAMPLES, STRESS_EXAMPLES, WEAR_EXAMPLES, ALT_EXAMPLES, REPAIR_EXAMPLES)
    for example in (*kind, FILTER_BASELINE)
}

# A made-up cooling station, as the columns of the system designer's table.
SYSTEM_EXAMPLE: dict[str, list[Any]] = {
    "Group": ["Pumps", "Fans", "Controller"],
    "After": [""] * 3,
    "Units": [3, 4, 2],
    "Needed": [1, 2, 1],
    "β": ["1.8", "2.5", "1"],
    "η": ["9000", "8000", "30000"],
    "Repair time": [48.0, 24.0, 8.0],
    "Cost": [4200.0, 900.0, 2500.0],
    "Life from": ["Typed"] * 3,
    "Mode": ["Active", "Active", "Cold standby"],
    "Repair is": ["Exponential"] * 3,
    "Repair σ": [None] * 3,
    "Spares delay": [None] * 3,
    "Replace at": [None] * 3,
    "Planned time": [None] * 3,
    "Common cause (%)": [3.0, 2.0, 2.0],
    "Load exponent": [0.5, 0.0, 0.0],
    "Switch (%)": [100.0, 100.0, 98.0],
    "Weight": [80.0, 25.0, 5.0],
    "Ages": [""] * 3,
    "Multipliers": [""] * 3,
}
