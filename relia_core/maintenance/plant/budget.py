"""The parts and the money that a plan takes in each coming period."""

from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array
from relia_core.maintenance.plant.plan import Decision
from relia_core.maintenance.plant.records import MANY_COMPONENTS


@dataclass(frozen=True, eq=False)
class Budget:
    """Expected values, with a row for each component and a column for each period, or NaN.

    ``span`` is the range of the total cost.
    """

    failures: Array
    planned: Array
    costs: Array
    span: tuple[float, float] | None


def draw_up(decisions: list[Decision], days: float, periods: int, confidence: float) -> Budget:
    """For periods of this many days."""
    failures, planned, costs = np.full((3, len(decisions), periods), np.nan)
    futures, rng = [], np.random.default_rng(0)
    for row, decision in enumerate(decisions):
        if (demand := decision.demand(days * decision.component.history.pace, periods)) is None:
            continue
        failures[row], planned[row] = demand.failures, demand.planned
        if prices := decision.job_costs():
            costs[row] = np.dot(prices, [demand.failures, demand.planned])
            if len(decisions) <= MANY_COMPONENTS:
                futures.append(np.dot(prices, demand.futures(rng)))
    if not futures:
        return Budget(failures, planned, costs, None)
    lower, upper = np.quantile(
        np.sum(futures, axis=0), [(1 - confidence) / 2, (1 + confidence) / 2]
    )
    return Budget(failures, planned, costs, (float(lower), float(upper)))
