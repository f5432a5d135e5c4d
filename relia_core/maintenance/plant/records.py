"""What a work-order log says about a plant."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from relia_core.arrays import Array
from relia_core.life.data import LifeData
from relia_core.maintenance.forecast import RUNS
from relia_core.maintenance.practice import Practice
from relia_core.maintenance.repairs import Repairs

DAYS_A_YEAR = 365.25
# Beyond this many, less is simulated, since it would take longer than a user waits.
MANY_COMPONENTS = 50


@dataclass(frozen=True, eq=False)
class Orders:
    """An array for each property, with an entry for each order and component.

    ``asset`` and ``part`` are places among the plant's names, and the part 0 is the whole asset.
    An order on several components has its ``share`` of ``cost`` and ``hours`` in each entry, and
    only one of them ``is_first``. An amount is None where the log has no such column.
    """

    asset: Array
    part: Array
    day: Array
    is_failure: Array
    is_planned: Array
    is_first: Array
    share: Array
    cost: Array | None
    hours: Array | None


@dataclass(frozen=True, eq=False)
class UsualJob:
    """The mean cost and downtime of the ``orders`` of one kind that have a cost.

    ``repair`` is the mean of the downtimes above 0, with the σ of their logarithms.
    """

    orders: int
    cost: float | None
    hours: float
    repair: tuple[float, float] | None

    def whole_cost(self, downtime_price: float | None) -> float | None:
        """With its downtime, where that has a price for each hour."""
        return None if self.cost is None else self.cost + self.hours * (downtime_price or 0)


@dataclass(frozen=True, eq=False)
class PartHistory:
    """One kind of part. ``ages``, ``assets`` and ``paces`` are those of the parts now running.

    A pace is the running time in a day, which is 1 unless lives are counted by a meter.
    ``futures`` is how many are simulated for its spares.
    """

    lives: LifeData
    practice: Practice
    ages: Array
    assets: Array
    paces: Array
    planned: UsualJob
    failure: UsualJob
    futures: int

    @property
    def pace(self) -> float:
        """The mean of the running parts' paces."""
        return float(self.paces.mean()) if len(self.paces) else 1.0

    @property
    def running_a_year(self) -> float:
        """By all running parts together."""
        return float(self.paces.sum()) * DAYS_A_YEAR


@dataclass(frozen=True, eq=False)
class Plant:
    """Each asset is watched from its ``start`` to its ``end``, which are days since 1970.

    Each life has its asset, its length in days, and whether it ended as planned or still runs.
    """

    assets: tuple[str, ...]
    parts: tuple[str, ...]
    start: Array
    end: Array
    orders: Orders
    repairs: Repairs
    lives: LifeData
    life_asset: Array
    life_days: Array
    life_planned: Array
    life_running: Array
    notes: tuple[str, ...]
    currency: str = ""

    @property
    def today(self) -> float:
        """The last day of the observation."""
        return float(np.floor(self.end.max()))

    def history(self, group: str | None) -> PartHistory:
        """Of one component or group of the lives, or with None of all."""
        rows = self.lives.group_rows[group] if group else np.arange(len(self.life_asset))
        lives, assets, running = (
            self.lives.select(rows),
            self.life_asset[rows],
            self.life_running[rows],
        )
        if group in self._orders_of_parts:
            orders = self._orders_of_parts[group]
        else:
            orders = np.flatnonzero(np.isin(self.orders.asset, assets))
        return PartHistory(
            lives,
            Practice.seen(lives.time, self.life_planned[rows]),
            lives.lower[running],
            assets[running],
            self._paces[assets[running]],
            self._usual(orders[self.orders.is_planned[orders]]),
            self._usual(orders[self.orders.is_failure[orders]]),
            RUNS if len(self.lives.group_rows) <= MANY_COMPONENTS else RUNS // 8,
        )

    @property
    def pace(self) -> float:
        """An asset's running time in a day, on average."""
        return float(self._paces.mean())

    @cached_property
    def _orders_of_parts(self) -> dict[str, Array]:
        ends = np.cumsum(np.bincount(self.orders.part, minlength=len(self.parts)))
        rows = np.split(np.argsort(self.orders.part, kind="stable"), ends[:-1])
        return dict(zip(self.parts[1:], rows[1:], strict=True))

    @cached_property
    def _paces(self) -> Array:
        """Each asset's own, or the plant's where it has hardly been watched."""
        running, days = (
            np.bincount(self.life_asset, one, len(self.assets))
            for one in (self.lives.time, self.life_days)
        )
        usual = running.sum() / days.sum() if running.sum() * days.sum() > 0 else 1.0
        is_known = (days > 30) & (running > 0)
        return np.round(np.where(is_known, running / np.maximum(days, 1), usual), 6)

    def _usual(self, rows: Array) -> UsualJob:
        """An amount of 0 is one that nobody booked, so it stays out of the mean cost."""
        costs = np.empty(0) if self.orders.cost is None else self.orders.cost[rows]
        hours = np.empty(0) if self.orders.hours is None else self.orders.hours[rows]
        costs, hours, timed = costs[costs > 0], hours[hours >= 0], hours[hours > 0]
        return UsualJob(
            len(costs),
            float(costs.mean()) if len(costs) else None,
            float(hours.mean()) if len(hours) else 0.0,
            (float(timed.mean()), float(np.log(timed).std())) if len(timed) else None,
        )
