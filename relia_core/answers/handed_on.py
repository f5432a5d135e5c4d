"""What one analysis hands on to others. These classes are part of the study format."""

from dataclasses import dataclass, field
from typing import Literal

from relia_core.monitoring.charting import Plan
from relia_core.tables.system_table import KnownLife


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

    @property
    def plan(self) -> Plan:
        """As ``chart_log`` takes it."""
        return Plan(
            self.span, self.excluded, self.chart, self.smoothing, self.conditions, self.only
        )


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
    """The fit that the accelerated test hands on. Each stress has a law and a kind of degrees.

    ``known`` holds each stress's given activation energy or exponent, or None.
    """

    laws: tuple[tuple[str, str], ...]
    model: str
    method: str
    use: tuple[float, ...]
    known: tuple[float | None, ...] = ()


@dataclass(frozen=True)
class HandedOn:
    """All that is on offer. ``lives`` are by name, in the order in which they were fitted."""

    lives: dict[str, KnownLife] = field(default_factory=dict)
    monitoring: Monitoring | None = None
    acceleration: Acceleration | None = None
