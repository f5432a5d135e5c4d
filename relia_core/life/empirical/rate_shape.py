"""Judge, at the 5 % level, whether the failure rate falls, rises, or does both."""

import itertools

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.errors import NoEstimateError
from relia_core.life.data import LifeData
from relia_core.life.empirical.step_rates import Inspections
from relia_core.life.engine.straight_fit import fit_straight
from relia_core.life.models.log_location_scale import Exponential, Weibull

_SPLITS = np.linspace(0.1, 0.9, 9)
_SHARES_FOUND = np.array([0.1, 0.25, 0.5, 0.75, 0.9])
_TURNS = (("bathtub", 1), ("hump", -1))


def shape_of_intervals(data: LifeData, inspections: Inspections) -> str:
    """By likelihood ratios: three rates against two for a turn, and β against 1 for a trend."""
    try:
        weibull, constant = (
            fit_straight(data, model).maximum for model in (Weibull(), Exponential())
        )
    except NoEstimateError:
        return "unknown"
    if turn := _clearest_turn(inspections):
        return turn
    gain = weibull.log_likelihood - constant.log_likelihood
    return _direction(_signed_root(gain, -weibull.theta[1]))


def _clearest_turn(inspections: Inspections) -> str | None:
    """A middle rate must differ clearly from both its neighbours, although several are tried."""
    cuts = inspections.cuts(_SHARES_FOUND)
    if len(cuts) < 2:
        return None
    one_step = {cut: inspections.fit(np.array([cut])).log_likelihood for cut in cuts}
    pairs = list(itertools.combinations(cuts, 2))
    turn, strongest = None, -special.ndtri(0.025 / len(pairs))
    for early, late in pairs:
        steps = inspections.fit(np.array([early, late]))
        before, middle, after = steps.rate
        fall = _signed_root(steps.log_likelihood - one_step[late], before - middle)
        rise = _signed_root(steps.log_likelihood - one_step[early], after - middle)
        for name, sign in _TURNS:
            if (strength := min(sign * fall, sign * rise)) > strongest:
                turn, strongest = name, strength
    return turn


def _signed_root(gain: float, direction: float) -> float:
    """A standard normal score, from the gain in log-likelihood by one more parameter."""
    return float(np.copysign(np.sqrt(2 * max(gain, 0)), direction))


def _direction(score: float) -> str:
    return "rising" if score > 1.96 else "falling" if score < -1.96 else "constant"


def shape_of_exact_times(places: Array, weight: Array) -> str:
    """From each failure's place in the total running time.

    A change of direction is judged against simulated constant rates.
    """
    count = int(min(weight.sum(), 200))
    even = np.random.default_rng(61649).random((2000, count))
    chance, seen = _either_side(even, np.ones(count)), _either_side(places, weight)
    for name, sign in _TURNS:
        # Each half must be clear by itself, although the best of several splits is taken.
        ways = np.array([-sign, sign])
        needed = np.quantile((ways * chance).max(axis=0), 0.95, axis=0)
        if (ways * seen > needed).all(axis=-1).any():
            return name
    return _direction(float(_trend(places, weight, 0, 1)))


def _either_side(places: Array, weight: Array) -> Array:
    """For each split of the running time, the trend before it and after it, on the last axis."""
    return np.array(
        [
            np.stack([_trend(places, weight, 0, split), _trend(places, weight, split, 1)], axis=-1)
            for split in _SPLITS
        ]
    )


def _trend(places: Array, weight: Array, start: float, end: float) -> Array:
    """A standard normal score for failures crowding towards the end of a stretch."""
    if places.ndim == 1:
        # The data's places are in order, so those outside the stretch need not be looked at.
        some = slice(*np.searchsorted(places, [start, end + 1e-12], side="right"))
        places, weight = places[some], weight[some]
    inside = weight * ((places > start) & (places <= end + 1e-12))
    count = np.maximum(inside.sum(axis=-1), 1e-9)
    position = (places - start) / (end - start)
    if start > 0:
        return (inside * (position - 0.5)).sum(axis=-1) * np.sqrt(12 / count)
    # From new, early failures crowd against 0, which their logarithms show far better. The sum
    # of those is gamma distributed, and its cube root nearly normal.
    mean = (inside * -np.log(np.clip(position, 1e-300, 1))).sum(axis=-1) / count
    return np.where(count >= 1, (1 - 1 / (9 * count) - np.cbrt(mean)) * np.sqrt(9 * count), 0)
