"""The chance that wear stays below the threshold, under a plan for the future states."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.degradation.law import WearLaw

# Abate and Whitt's Euler inversion: e^−19 is its error, and 12 partial sums are averaged.
_DAMPING, _AVERAGED = 19.0, 12
# Beyond this many scales in the gap, the wear is so nearly normal that two moments describe it.
_MOST_SCALES = 3000


@dataclass(frozen=True, eq=False)
class Cases:
    """What to forecast: each case's ``gap`` to the threshold, its ``age`` and its future.

    In every ``interval`` the state is drawn afresh with the case's row of ``chances``. A
    ``schedule`` of (duration, state) takes their place; its last state lasts for good.
    """

    gap: Array
    age: Array
    chances: Array
    interval: float
    schedule: tuple[tuple[float, int], ...] = ()
    gap_error: float = 0.0

    def __len__(self) -> int:
        return len(self.gap)

    def select(self, rows: Array | slice) -> Cases:
        """Some of the cases."""
        return replace(self, gap=self.gap[rows], age=self.age[rows], chances=self.chances[rows])

    @property
    def is_random(self) -> bool:
        """Whether the future states are uncertain."""
        return not self.schedule and bool(self.chances.max(axis=1).min() < 1)


@np.errstate(all="ignore")
def survival(law: WearLaw, cases: Cases, time: Array, *, exact: bool = True) -> Array:
    """R by case, by set of parameters and by time. ``time`` has a row for each case.

    Where several states mix, ``exact`` inverts the wear's Laplace transform. Otherwise the wear is
    taken to be gamma with the right mean and variance, which is far quicker and very close.
    """
    gap = cases.gap[:, None, None]
    mean, variance = wear_moments(law, cases, time)
    if law.process == "wiener":
        if law.noise is not None:
            gap = np.maximum(gap + cases.gap_error * law.noise[:, None], 1e-9 * gap)
        deviation = np.sqrt(variance)
        crossed_back = 2 * gap * mean / variance + special.log_ndtr(-(gap + mean) / deviation)
        alive = special.ndtr((gap - mean) / deviation) - np.exp(crossed_back)
    else:
        scale = law.scale
        mixed = cases.is_random or (cases.schedule and scale.shape[1] > 1)
        if exact and mixed and (sharpness := cases.gap.max() / scale[0].min()) < _MOST_SCALES:
            alive = _inverted(law, cases, time, 8 + int(2.5 * np.sqrt(sharpness)))
        else:
            alive = special.gammainc(mean**2 / variance, gap * mean / variance)
    return np.where(time[:, None] > 0, np.minimum(np.fmax(alive, 0), 1), 1.0)


def wear_moments(law: WearLaw, cases: Cases, time: Array) -> tuple[Array, Array]:
    """The mean and variance of the further wear, shaped as ``survival`` is."""
    rate, variance = law.known
    if cases.schedule:
        loads = _scheduled_loads(law, cases, time)
        return np.einsum("ukts,ks->ukt", loads, rate), np.einsum("ukts,ks->ukt", loads, variance)
    load, whole, chunk = _intervals(law, cases, time)
    average, square, within = ((cases.chances @ m.T)[..., None] for m in (rate, rate**2, variance))
    between = np.maximum(square - average**2, 0) * (whole * chunk**2 + (load - whole * chunk) ** 2)
    return average * load, within * load + between


def _intervals(law: WearLaw, cases: Cases, time: Array) -> tuple[Array, Array, Array]:
    """The load, the whole intervals in it, and the mean load of one."""
    time = time[:, None]
    load = law.load(cases.age[:, None, None], time)
    return load, np.floor(time / cases.interval), load * cases.interval / np.maximum(time, 1e-300)


def _scheduled_loads(law: WearLaw, cases: Cases, time: Array) -> Array:
    """The load spent in each state, along a last axis."""
    age, time = cases.age[:, None, None], time[:, None]
    loads = np.zeros((len(cases), len(law.rate), time.shape[-1], law.rate.shape[1]))
    start = 0.0
    for place, (duration, state) in enumerate(cases.schedule, 1):
        length = np.inf if place == len(cases.schedule) else duration
        loads[..., state] += law.load(age + start, np.clip(time - start, 0, length))
        start += duration
    return loads


def _inverted(law: WearLaw, cases: Cases, time: Array, terms: int) -> Array:
    """P(wear < gap), from the product over the intervals of Σ p (1 + θu)^(−shape)."""
    order = np.arange(terms + _AVERAGED)
    nodes = _DAMPING / 2 + np.pi * 1j * order
    share_of_sums = np.minimum(special.bdtrc(np.maximum(order - terms, -1), _AVERAGED, 0.5), 1)
    weights = np.exp(_DAMPING / 2) * (-1.0) ** order * share_of_sums / nodes
    weights[0] /= 2
    # By case, set, state and node: the logarithm of the transform for one unit of load.
    arguments = law.scale[None, :, :, None] * nodes / cases.gap[:, None, None, None]
    exponent = -(law.known[0] / law.scale)[None, :, :, None] * np.log1p(arguments)
    if cases.schedule:
        return (np.exp(_scheduled_loads(law, cases, time) @ exponent) @ weights).real
    load, whole, chunk = _intervals(law, cases, time)
    if (law.power == 1).all():
        chunk = np.full((1, 1, 1), cases.interval)

    def one_interval(loads: Array) -> Array:
        used = np.flatnonzero(cases.chances.any(axis=0))
        parts = (
            cases.chances[:, state, None, None, None]
            * np.exp(loads[..., None] * exponent[:, :, None, state])
            for state in used
        )
        return sum(parts, np.array(1e-300))

    transform = np.exp(whole[..., None] * np.log(one_interval(chunk))) * one_interval(
        load - whole * chunk
    )
    return (transform @ weights).real
