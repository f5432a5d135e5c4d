"""Fit the shock model to wear readings, their states, and the units that failed.

The likelihood has two separate parts. The steps of wear give α. The steps survived or not below
the limit give the rate of shocks, AF × (a × wear + b × age), for each usual interval.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.degradation.data import WearData
from relia_core.degradation.shocks import ShockModel
from relia_core.degradation.threshold import Threshold, new_levels
from relia_core.errors import NoEstimateError
from relia_core.formatting import counted
from relia_core.life.data import LifeData
from relia_core.life.result import Estimate
from relia_core.monitoring.states import IN_CONTROL

FEWEST_SHOCKS = 5
# The likelihood is laid out over the share of the shocks that is put down to wear, and over each
# state's logarithm of the rate, in rough standard errors from its best value.
_WEAR_SHARES = np.linspace(0, 1, 101)
_OFFSETS = np.linspace(-6, 6, 121)


@dataclass(frozen=True, eq=False)
class ShockFit:
    """The model at its best values, and each parameter with its bounds.

    ``factors`` are against the ``reference`` state, with which the ``pooled`` states are counted.
    ``scatter`` is the variance of the steps over the model's, and ``lives`` are the units' ages.
    """

    model: ShockModel
    alpha: Estimate
    wear_effect: Estimate
    stress_effect: Estimate
    factors: dict[str, Estimate]
    reference: str
    pooled: tuple[str, ...]
    shocks: int
    scatter: float
    steps: int
    lives: LifeData

    @property
    def has_exponential_steps(self) -> bool:
        """Whether the scatter is the model's, within three standard errors."""
        return bool(abs(np.log(max(self.scatter, 1e-12))) <= 3 * np.sqrt(8 / self.steps))


@dataclass(frozen=True, eq=False)
class _Trials:
    """The steps that ended below the limit. Wear and age are multiplied by each step's length."""

    wear: Array
    age: Array
    state: Array
    failed: Array


@dataclass(frozen=True, eq=False)
class _RateGrid:
    """One state's ln(rate), and how far ln L falls below its best there. A row is a wear share."""

    log_rate: Array
    drop: Array
    best: Array


def fit_shocks(data: WearData, threshold: Threshold, confidence: float) -> ShockFit:
    """A step is the usual time between readings. Other intervals count by their length."""
    steps, limits, new = data.steps, threshold.levels(data), new_levels(data)
    length = (steps.end - steps.start) / data.interval
    worn_out = data.highest >= limits[data.unit]
    unit, below = data.unit[steps.row], ~worn_out[steps.row]
    wear = np.maximum(data.level[steps.row] - new[unit], 1e-9 * np.ptp(data.level))
    is_failure = data.ended[unit] & (steps.row == data.last[unit])
    trials = _Trials(
        (wear * length)[below], (steps.end * length)[below], steps.state[below], is_failure[below]
    )
    shocks = int(trials.failed.sum())
    if shocks < FEWEST_SHOCKS:
        raise NoEstimateError(
            f"The shock model needs at least {FEWEST_SHOCKS} units that failed before they reached"
            f" the threshold, and these readings have {counted(shocks, 'such unit')}."
        )
    if steps.change.sum() <= 0:
        raise NoEstimateError("The readings show no wear, so the shock model cannot be fitted.")
    alpha = _steps_per_wear(float(length.sum()), float(steps.change.sum()), confidence)
    reference, others = _states_with_shocks(trials, data.states)
    wear_effect, stress_effect, factors = _sensitivities(trials, others, confidence)
    by_state = np.ones(len(data.states))
    by_state[others] = [factor.estimate for factor in factors]
    shares = np.bincount(steps.state, length, len(data.states)) / length.sum()
    model = ShockModel(
        alpha.estimate,
        float(np.median(limits - new)),
        wear_effect.estimate,
        stress_effect.estimate,
        data.interval,
        tuple(by_state),
        tuple(shares),
    )
    pooled = set(np.flatnonzero(shares)) - {reference, *others}
    return ShockFit(
        model,
        alpha,
        wear_effect,
        stress_effect,
        {data.states[state]: factor for state, factor in zip(others, factors, strict=True)},
        data.states[reference],
        tuple(data.states[state] for state in sorted(pooled)),
        shocks,
        float(np.mean((alpha.estimate * steps.change - length) ** 2 / length)),
        len(length),
        _lives(data, worn_out),
    )


def _steps_per_wear(steps: float, wear: float, confidence: float) -> Estimate:
    """α times the total wear has a gamma distribution, whose shape is the number of steps."""
    tail = (1 - confidence) / 2
    lower, upper = special.gammaincinv(steps, [tail, 1 - tail]) / wear
    return Estimate(steps / wear, float(lower), float(upper), confidence, "both", "gamma")


def _states_with_shocks(trials: _Trials, names: tuple[str, ...]) -> tuple[int, list[int]]:
    """The reference state, and the others in which steps were both survived and not."""
    failed = np.bincount(trials.state, trials.failed, len(names))
    survived = np.bincount(trials.state, ~trials.failed, len(names))
    usable = [int(state) for state in np.flatnonzero((failed > 0) & (survived > 0))]
    if not usable:
        raise NoEstimateError(
            "No state has both a shock and a step that was survived, so the chance of a shock"
            " cannot be found."
        )
    reference = max(usable, key=lambda state: (names[state] == IN_CONTROL, survived[state]))
    return reference, [state for state in usable if state != reference]


def _sensitivities(
    trials: _Trials, others: list[int], confidence: float
) -> tuple[Estimate, Estimate, list[Estimate]]:
    """a, b and the other states' factors, each with the bounds of its profile likelihood."""
    per_wear = _WEAR_SHARES[:, None] / trials.wear.mean()
    per_age = (1 - _WEAR_SHARES[:, None]) / trials.age.mean()
    chosen = [~np.isin(trials.state, others), *(trials.state == state for state in others)]
    base, *grids = (_rate_grid(trials, rows, per_wear, per_age) for rows in chosen)
    profile = base.best + sum(grid.best for grid in grids)
    drop = (profile.max() - profile)[:, None] + base.drop
    allowed = special.chdtri(1, 1 - confidence) / 2

    def estimate(values: Array, drops: Array) -> Estimate:
        inside = values[drops <= allowed]
        ends = float(inside.min()), float(inside.max())
        return Estimate(
            float(values.flat[drops.argmin()]), *ends, confidence, "both", "likelihood ratio"
        )

    rate = np.exp(base.log_rate)
    factors = [
        estimate(
            np.exp(grid.log_rate[:, None, :] - base.log_rate[:, :, None]),
            drop[:, :, None] + grid.drop[:, None, :],
        )
        for grid in grids
    ]
    return estimate(rate * per_wear, drop), estimate(rate * per_age, drop), factors


@np.errstate(over="ignore")
def _rate_grid(trials: _Trials, rows: Array, per_wear: Array, per_age: Array) -> _RateGrid:
    failed, survived = rows & trials.failed, rows & ~trials.failed
    at_shocks = per_wear * trials.wear[failed] + per_age * trials.age[failed]
    exposure = per_wear * trials.wear[survived].sum() + per_age * trials.age[survived].sum()
    # The slope of ln L falls as the rate rises, so halving finds where it is 0.
    high = np.log(failed.sum() / exposure)
    low = high - 30
    for _ in range(40):
        middle = (low + high) / 2
        expected = np.exp(middle) * at_shocks
        slope = (expected / np.expm1(expected)).sum(axis=1, keepdims=True)
        rises = slope > np.exp(middle) * exposure
        low, high = np.where(rises, middle, low), np.where(rises, high, middle)
    log_rate = low + _OFFSETS / np.sqrt(failed.sum())
    heights = -np.exp(log_rate) * exposure
    for place, rate in enumerate(np.exp(log_rate).T):
        heights[:, place] += np.log(-np.expm1(-rate[:, None] * at_shocks)).sum(axis=1)
    best = heights.max(axis=1)
    return _RateGrid(log_rate, best[:, None] - heights, best)


def _lives(data: WearData, worn_out: Array) -> LifeData:
    """A unit's life ends at its first reading past the limit, or else at its last reading."""
    end = data.time[data.last].copy()
    np.minimum.at(end, data.unit[worn_out], data.time[worn_out])
    failed, entry = data.ended | worn_out[data.last], data.time[data.first]
    watched = end > entry
    return LifeData.from_arrays(end[watched], failed[watched], entry=entry[watched])
