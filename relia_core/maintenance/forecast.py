"""How many of the running units will fail in each coming period."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array, bin_starts, merge_ties
from relia_core.errors import ReliaError, require_fraction, require_positive
from relia_core.life.models.base import Distribution
from relia_core.life.result import LifeFit

RUNS = 2000
_MOST_AGES, _LEAST_STEPS, _STEPS_PER_LIFE, _MOST_LIVES = 60, 48, 10, 20
Split = Callable[[Array, Array], Array]


@dataclass(frozen=True, eq=False)
class Forecast:
    """Failures in each period: ``expected`` at the estimates, and a row of ``runs`` per future."""

    period: float
    expected: Array
    runs: Array

    def bounds(self, confidence: float, cumulative: bool = False) -> tuple[Array, Array]:
        """Whole numbers between which the failures fall with at least this chance."""
        runs = self.runs.cumsum(axis=1) if cumulative else self.runs
        tails = [(1 - confidence) / 2, (1 + confidence) / 2]
        lower, upper = np.quantile(runs, tails, axis=0, method="inverted_cdf")
        return lower, upper

    def spares(self, service: float) -> int:
        """The least stock that covers all periods with this chance."""
        require_fraction("The service level", service)
        return int(np.quantile(self.runs.sum(axis=1), service, method="inverted_cdf"))


def forecast(
    life: Distribution,
    ages: Array,
    counts: Array,
    period: float,
    periods: int,
    *,
    renewed: bool = True,
    draws: Array | None = None,
    span: str = "The forecast",
    oldest: float | None = None,
) -> Forecast:
    """With ``renewed``, a failed unit is replaced by a new one, which can fail too.

    ``draws`` has RUNS columns of parameters, spread as the fit's uncertainty is. ``span`` is what
    a message calls the periods together. Failures beyond the ``oldest`` age are not counted.
    """
    require_positive("The period", period)
    if not counts.sum():
        raise ReliaError("No unit is running, so there is nothing to forecast.")
    lives = period * periods / float(life.quantile(0.5)) if renewed else 0
    if not 0 <= lives <= _MOST_LIVES:
        raise ReliaError(f"{span} spans over {_MOST_LIVES} median lives. Shorten it.")
    each = int(np.ceil(max(_LEAST_STEPS, _STEPS_PER_LIFE * lives) / periods)) if renewed else 1
    edges = np.linspace(0, period * periods, each * periods + 1)
    ages, counts = _binned(ages, counts)

    def run(thetas: Array, split: Split) -> Array:
        failures = np.zeros((thetas.shape[1], len(edges) - 1))
        drawn = Distribution(life.model, thetas[:, :, None], life.scale)
        for age, count in zip(ages, counts, strict=True):
            reached = age + edges if oldest is None else np.clip(age + edges, 0, max(oldest, age))
            failures += split(np.full(len(failures), count), _chances(drawn, reached))[:, :-1]
        if renewed:
            _renew(failures, _chances(drawn, np.maximum(edges - edges[1] / 2, 0)), split)
        return failures.reshape(-1, periods, each).sum(axis=2)

    rng, theta = np.random.default_rng(0), life.theta[:, None]
    thetas = np.repeat(theta, RUNS, axis=1) if draws is None else draws
    return Forecast(
        period,
        run(theta, lambda count, chances: count[:, None] * chances)[0],
        run(thetas, lambda count, chances: rng.multinomial(count.astype(np.int64), chances)),
    )


def parameter_draws(fit: LifeFit) -> Array:
    """A set of parameters for each simulated future."""
    return fit.bounds_method("auto").draws(RUNS, np.random.default_rng(1))


def round_period(life: Distribution) -> float:
    """A round period of about a tenth of a life."""
    return float(f"{np.clip(min(float(life.quantile(0.5)), 3 * life.scale) / 10, 1e-9, 1e15):.1g}")


def _binned(ages: Array, counts: Array) -> tuple[Array, Array]:
    """Beyond 60 different ages, neighbours count as of their mean age."""
    ages, counts = merge_ties(ages, counts)
    if len(ages) <= _MOST_AGES:
        return ages, counts
    starts = bin_starts(ages, _MOST_AGES // 2)
    totals = np.add.reduceat(counts, starts)
    return np.add.reduceat(counts * ages, starts) / totals, totals


@np.errstate(invalid="ignore")
def _chances(life: Distribution, ages: Array) -> Array:
    """For a unit working at the first age: of failing in each step, and of outliving them all."""
    hazard = np.where(ages > 0, life.cumulative_hazard(ages), 0)
    further = np.nan_to_num(hazard[:, 1:] - hazard[:, :1], nan=np.inf)
    chances = np.maximum(np.diff(-np.expm1(-further), prepend=0, append=1), 0)
    return chances / chances.sum(axis=1, keepdims=True)


def _renew(failures: Array, chances: Array, split: Split) -> None:
    """Add the failures of replacements, each taken to be fitted in the middle of its step."""
    steps = failures.shape[1]
    # A draw far out in the fit's tail could otherwise fail within one step without end.
    again = np.minimum(chances[:, 0], 0.9)
    same = np.column_stack([again, 1 - again])
    for step in range(steps):
        fitted = new = failures[:, step].copy()
        while new.max() > 1e-12:
            new = split(new, same)[:, 0]
            failures[:, step] += new
        later = chances[:, 1 : steps - step] / np.maximum(1 - chances[:, :1], 1e-9)
        later = np.column_stack([later, np.maximum(1 - later.sum(axis=1), 0)])
        failures[:, step + 1 :] += split(fitted, later / later.sum(axis=1, keepdims=True))[:, :-1]
