"""Remaining life over a grid of two stresses' thresholds."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from relia_core.arrays import Array
from relia_core.degradation.forecast import Forecast
from relia_core.degradation.law import WearFit
from relia_core.degradation.scenarios import usable_chances
from relia_core.degradation.stress_mix import StressMix
from relia_core.degradation.survival import Cases
from relia_core.errors import NoEstimateError
from relia_core.monitoring.states import Harm


def with_threshold(harm: Harm, value: float) -> Harm:
    """The same harm from another level on. Where both ways harm, the upper threshold moves."""
    return replace(harm, low=value) if harm.direction == "low" else replace(harm, high=value)


def threshold_of(harm: Harm) -> float:
    """The threshold that ``with_threshold`` moves."""
    return harm.low if harm.direction == "low" else harm.high


def life_over_thresholds(
    fit: WearFit,
    case: Cases,
    mix: StressMix,
    harms: Sequence[Harm],
    shifts: Array,
    grids: dict[int, Array],
    *,
    fitted: bool,
) -> Array:
    """Mean life with a column for each value of the first stress in ``grids``, and a row for each
    of the second. It is NaN where a state without data would matter."""
    (across, columns), (up, rows) = grids.items()
    chances = np.full((len(rows), len(columns), len(fit.data.states)), np.nan)
    for row, column in np.ndindex(len(rows), len(columns)):
        moved = list(harms)
        moved[across] = with_threshold(harms[across], float(columns[column]))
        moved[up] = with_threshold(harms[up], float(rows[row]))
        with suppress(NoEstimateError):
            chances[row, column] = usable_chances(fit, mix.chances(moved, shifts, fitted=fitted))[0]
    life, known = np.full(chances.shape[:2], np.nan), ~np.isnan(chances[..., 0])
    if known.any():
        cases = replace(case.select(np.zeros(known.sum(), dtype=int)), chances=chances[known])
        life[known] = Forecast(fit.law, cases).mean()
    return life
