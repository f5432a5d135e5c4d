"""What a study file holds.

These classes and those that they name are the format: docs/study.schema.json is made from them.
"""

from dataclasses import dataclass, field
from typing import Literal

from relia_core.documents.content import Cell, Entry
from relia_core.tables.options import ReadOptions
from relia_core.tables.system_table import KnownLife

Slot = Literal["lives", "stresses", "baseline", "wear", "history", "accelerated", "repairs"]
SettingValue = Cell | list[int | float | str] | dict[str, list[Cell]]


@dataclass(frozen=True)
class Attached:
    """A further file that goes with a file of data."""

    name: str
    sha256: str


@dataclass(frozen=True)
class DataFile:
    """A file of data, and what the user said about reading it. ``example`` names a bundled one."""

    name: str
    sha256: str
    options: ReadOptions
    example: str | None = None
    joined: tuple[Attached, ...] = ()
    register: Attached | None = None


@dataclass(frozen=True)
class SavedSetting:
    """The value of a control. ``of`` says which one, where several have the same name."""

    name: str
    value: SettingValue
    of: tuple[str, ...] = ()


@dataclass(frozen=True)
class Charting:
    """How a stress log is charted. Samples count from 0, and ``span`` includes both ends.

    ``baseline_asset`` is None where the baseline is part of the log itself, and ``span`` where it
    is proposed. With ``complete_rows``, rows that lack a reading are left out before all else.
    """

    asset: str
    baseline_asset: str | None
    span: tuple[int, int] | None
    excluded: tuple[int, ...]
    chart: Literal["adaptive", "individuals", "xbar", "t2", "transformation", "mewma"] | None
    smoothing: float
    conditions: tuple[str, ...] = ()
    only: tuple[str, ...] = ()
    complete_rows: bool = False


@dataclass(frozen=True)
class Monitoring:
    """The states that the control charts hand on: each stress has a direction and two limits.

    ``charting`` is that of the asset on show, and ``others`` those of the rest.
    """

    charting: Charting
    alpha: float
    rule: Literal["signal", "threshold"]
    harms: tuple[tuple[Literal["high", "low", "both"], float | None, float | None], ...]
    others: tuple[Charting, ...] = ()


@dataclass(frozen=True)
class Acceleration:
    """The fit that the accelerated test hands on. Each stress has a law and a kind of degrees."""

    laws: tuple[tuple[str, str], ...]
    model: str
    method: str
    use: tuple[float, ...]


@dataclass
class HandedOn:
    """What pages offer to other pages."""

    lives: dict[str, KnownLife] = field(default_factory=dict)
    monitoring: Monitoring | None = None
    acceleration: Acceleration | None = None


@dataclass(frozen=True)
class SavedStudy:
    """Everything but the bytes of the data files."""

    data: dict[Slot, DataFile]
    settings: tuple[SavedSetting, ...]
    handed_on: HandedOn
    report: tuple[Entry, ...]
