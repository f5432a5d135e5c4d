"""The time for a pure-death Markov chain to pass through states with given rates.

That time is a sum of exponentials. The textbook formula for it divides by differences of rates and
cancels catastrophically. Here its Laplace transform is inverted along a path through the saddle
point, where nothing cancels, so either tail keeps its relative precision for any rates.
"""

import numpy as np
from scipy import special

from relia_core.arrays import Array

_STEPS_PER_WIDTH, _BLOCK, _MOST_BLOCKS = 6, 20, 100


def passage(rates: Array, time: Array) -> tuple[Array, Array]:
    """The chances that the chain has not yet, and has already, passed through all these rates."""
    if np.ptp(rates) <= 1e-14 * rates.max():
        return special.gammaincc(len(rates), rates[0] * time), special.gammainc(
            len(rates), rates[0] * time
        )
    poles, orders = np.unique(rates, return_counts=True)
    early = time < (orders / poles).sum()
    # Outside these times the smaller tail is below any number that a float can hold.
    inside = (time * poles[-1] > 1e-150) & (time * poles[0] < 1e3 + 10 * len(rates))
    tail = np.zeros(len(time))
    for side, chosen in ((True, early & inside), (False, ~early & inside)):
        if chosen.any():
            tail[chosen] = _tail(poles * time[chosen, None], orders, early=side)
    return np.where(early, 1 - tail, tail), np.where(early, tail, 1 - tail)


def _tail(poles: Array, orders: Array, *, early: bool) -> Array:
    """(1/2πi) ∫ e^s Π (λ/(λ + s))^order / s ds, with each row's rates λ in units of its time."""
    # Right of 0 the integral is the lower tail. Between 0 and the first pole it is minus the upper.
    low, high = (
        (np.ones(len(poles)), np.full(len(poles), orders.sum() + 1.0))
        if early
        else (-poles[:, 0], np.zeros(len(poles)))
    )
    # The integral is the same along any path, so this one need only pass near the saddle.
    for _ in range(22):
        saddle = (low + high) / 2
        rising = 1 - 1 / saddle - (1 / (poles + saddle[:, None])) @ orders > 0
        low, high = np.where(rising, low, saddle), np.where(rising, saddle, high)
    distance = poles + saddle[:, None]
    curvature = distance**-2.0 @ orders + saddle**-2.0
    bend = (distance**-3.0 @ orders + early * saddle**-3.0) / (3 * curvature)
    step = curvature**-0.5 / _STEPS_PER_WIDTH
    total, active = np.full(len(poles), 0.5), np.arange(len(poles))
    for block in range(_MOST_BLOCKS):
        y = step[active, None] * (1 + block * _BLOCK + np.arange(_BLOCK))
        offset = 1j * y - bend[active, None] * y**2
        logs = offset - np.log1p(offset / saddle[active, None])
        logs -= np.log1p(offset[:, :, None] / distance[active, None]) @ orders
        # Once the integrand has died away, the rest of the path adds nothing.
        alive = np.logical_and.accumulate(logs.real > -38, axis=1)
        terms = np.exp(np.where(alive, logs, -np.inf)) * (1 + 2j * bend[active, None] * y)
        total[active] += terms.real.sum(axis=1)
        active = active[alive[:, -1]]
        if not len(active):
            break
    peak = saddle - np.log(np.abs(saddle)) + np.log(poles / distance) @ orders
    return np.exp(peak) * total * step / np.pi
