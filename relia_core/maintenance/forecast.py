"""How many of the running units will fail, or fall due, in each coming period."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import ReliaError, require_fraction, require_positive
from relia_core.life.models.base import Distribution
from relia_core.life.result import LifeFit
from relia_core.maintenance.renewals import Renewals

RUNS = 4000
_LEAST_STEPS, _STEPS_PER_LIFE, _MOST_LIVES = 48, 10, 20
_FEWEST_AGES, _MOST_AGES = 4, 60


class TooLong(ReliaError):
    """The periods span too many lives to be followed step by step."""


@dataclass(frozen=True, eq=False)
class Forecast:
    """The ``expected`` failures and the ``planned`` replacements of each period, at the estimates.

    ``draws`` has a column of parameters for each simulated future, which has ``steps`` a period.
    """

    period: float
    expected: Array
    planned: Array
    renewals: Renewals
    draws: Array
    steps: int

    @cached_property
    def futures(self) -> tuple[Array, Array]:
        """The failures and the planned replacements, each with a row for every future."""
        periods = len(self.expected)
        # Pooling ages errs little beside the scatter of the count, which grows as its root.
        ages = int(np.clip(2 * np.sqrt(self.expected.sum()), _FEWEST_AGES, _MOST_AGES))
        edges = np.linspace(0, self.period * periods, self.steps * periods + 1)
        failures, planned = self.renewals.simulated(edges, ages, self.draws)
        shape = (-1, periods, self.steps)
        return failures.reshape(shape).sum(axis=2), planned.reshape(shape).sum(axis=2)

    def bounds(self, confidence: float, cumulative: bool = False) -> tuple[Array, Array]:
        """Whole numbers between which the failures fall with at least this chance."""
        runs = self.futures[0].cumsum(axis=1) if cumulative else self.futures[0]
        tails = [(1 - confidence) / 2, (1 + confidence) / 2]
        lower, upper = np.quantile(runs, tails, axis=0, method="inverted_cdf")
        return lower, upper

    def spares(self, service: float) -> int:
        """The least stock that covers all failures and planned replacements with this chance."""
        require_fraction("The service level", service)
        demand = np.sum(self.futures, axis=(0, 2))
        return int(np.quantile(demand, service, method="inverted_cdf"))


def forecast(
    life: Distribution,
    ages: Array,
    counts: Array,
    period: float,
    periods: int,
    *,
    renewed: bool = True,
    replace_at: float | None = None,
    draws: Array | None = None,
    span: str = "The forecast",
    oldest: float | None = None,
) -> Forecast:
    """With ``renewed``, a unit that fails or reaches ``replace_at`` gives way to a new one.

    ``draws`` has a column of parameters for each future, spread as the fit's uncertainty is.
    ``span`` is what a message calls the periods together.
    Failures beyond the ``oldest`` age are not counted.
    """
    require_positive("The period", period)
    if not counts.sum():
        raise ReliaError("No unit is running, so there is nothing to forecast.")
    usual = min(float(life.quantile(0.5)), replace_at or np.inf)
    lives = period * periods / usual if renewed else 0
    if not 0 <= lives <= _MOST_LIVES:
        raise TooLong(f"{span} spans over {_MOST_LIVES} median lives. Shorten it.")
    renewals = Renewals(
        life, ages, counts, renewed, replace_at or oldest or np.inf, bool(replace_at)
    )
    steps = max(int(np.ceil(_STEPS_PER_LIFE * lives / periods)), 1)
    fine = max(steps, -(-_LEAST_STEPS // periods)) if renewed else 1
    edges = np.linspace(0, period * periods, fine * periods + 1)
    failures, planned = (
        one.reshape(periods, fine).sum(axis=1) for one in renewals.expected(edges, _MOST_AGES)
    )
    thetas = np.repeat(life.theta[:, None], RUNS, axis=1) if draws is None else draws
    return Forecast(period, failures, planned, renewals, thetas, steps)


def parameter_draws(fit: LifeFit, count: int = RUNS) -> Array:
    """A set of parameters for each simulated future."""
    return fit.bounds_method("auto").draws(count, np.random.default_rng(1))


def round_period(life: Distribution) -> float:
    """A round period of about a tenth of a life."""
    return float(f"{np.clip(min(float(life.quantile(0.5)), 3 * life.scale) / 10, 1e-9, 1e15):.1g}")
