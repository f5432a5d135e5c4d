"""Find the times at which chances of failure are reached, for many cases at once."""

from collections.abc import Callable

import numpy as np

from relia_core.arrays import Array


@np.errstate(all="ignore")
def solve_rising(
    rising: Callable[[Array, Array], Array], wanted: Array, guess: Array, slope: Array
) -> Array:
    """Where each row's rising function meets its values, by secant steps inside a bracket."""
    place, low, high = guess.copy(), guess - 60, guess + 40
    last, last_excess = np.full_like(guess, np.nan), np.full_like(guess, np.nan)
    active, values = np.ones(guess.shape, dtype=bool), np.empty_like(guess)
    for step in range(80):
        # A row at a time, since its values share most of the work.
        rows = np.flatnonzero(active.any(axis=1))
        if not len(rows):
            break
        values[rows] = rising(rows, place[rows])
        excess = values - wanted
        low, high = np.where(excess < 0, place, low), np.where(excess >= 0, place, high)
        gradient = (place - last) / (excess - last_excess) if step else slope
        last, last_excess = place, excess
        secant, middle = place - excess * gradient, np.clip((low + high) / 2, place - 3, place + 3)
        usable = (secant >= low) & (secant <= high) & (step < 12)
        place = np.where(active, np.where(usable, secant, middle), place)
        active &= ~(usable & (np.abs(excess) < 1e-4)) & (high - low > 1e-9)
    return place
