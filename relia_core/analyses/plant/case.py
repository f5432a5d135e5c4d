"""All that the plant page's answer and its tabs share."""

from dataclasses import dataclass

from relia_core.analyses.planner.costs import CostSettings
from relia_core.maintenance.plant.losses import Losses
from relia_core.maintenance.plant.plan import Decision
from relia_core.maintenance.plant.records import DAYS_A_YEAR, Plant


@dataclass(frozen=True, eq=False)
class PlantCase:
    """The ``decisions`` are in the order of the components' losses.

    ``past`` names the period of the losses, and ``held_back`` says why there is no advice, if so.
    """

    plant: Plant
    credit: str
    confidence: float
    currency: str
    past: str
    whole: Losses
    assets: Losses
    components: Losses | None
    decisions: list[Decision]
    cost_settings: dict[str, CostSettings]
    held_back: str
    months: int
    periods: int

    @property
    def unit(self) -> str:
        """That of the lives."""
        return self.plant.lives.unit

    @property
    def period_days(self) -> float:
        """The length of one of the plan's periods."""
        return self.months * DAYS_A_YEAR / 12


def name_of(decision: Decision) -> str:
    """A log that names no component has one kind of part."""
    return decision.component.name or "All assets"
