"""Remaining life under other mixes of states."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from relia_core.arrays import Array
from relia_core.degradation.outlook import UnitForecast
from relia_core.degradation.scenarios import Scenario, usable_chances
from relia_core.degradation.states.stress_mix import StressMix
from relia_core.errors import NoEstimateError
from relia_core.monitoring.states import Harm


def with_threshold(harm: Harm, value: float) -> Harm:
    """The same harm from another level on. Where both ways harm, the upper threshold moves."""
    return replace(harm, low=value) if harm.direction == "low" else replace(harm, high=value)


def threshold_of(harm: Harm) -> float:
    """The threshold that ``with_threshold`` moves."""
    return harm.low if harm.direction == "low" else harm.high


def life_over_thresholds(
    forecast: UnitForecast,
    mix: StressMix,
    harms: Sequence[Harm],
    shifts: Array,
    grids: Sequence[tuple[int, Sequence[float]]],
    fitted: bool,
) -> Array:
    """Mean life with a column for each value of the first stress in ``grids``, and a row for each
    of the second. It is NaN where a state without data would matter."""
    (across, columns), (up, rows) = grids
    data = forecast.model.data
    chances = np.full((len(rows), len(columns), len(data.states)), np.nan)
    for row, column in np.ndindex(len(rows), len(columns)):
        moved = list(harms)
        moved[across] = with_threshold(harms[across], float(columns[column]))
        moved[up] = with_threshold(harms[up], float(rows[row]))
        with suppress(NoEstimateError):
            chances[row, column] = usable_chances(data, mix.chances(moved, shifts, fitted=fitted))[
                0
            ]
    life, known = np.full(chances.shape[:2], np.nan), ~np.isnan(chances[..., 0])
    if known.any():
        life[known] = forecast.under(Scenario(mixes=chances[known]), known.sum()).mean()
    return life


def curves_by_state(
    forecast: UnitForecast, time: Array | None = None
) -> tuple[Array, dict[str, Array]]:
    """Common times, and R at them for each state with data, were it to last."""
    data = forecast.model.data
    states = np.flatnonzero(data.steps_in_state)
    lasting = forecast.under(Scenario(mixes=np.eye(len(data.states))[states]), len(states))
    if time is None:
        ends = lasting.quantiles([0.5, 0.98])
        time = np.linspace(0, ends[np.isfinite(ends)].max(initial=data.interval), 150)
    names = [data.states[state] for state in states]
    return time, dict(zip(names, lasting.reliability(time), strict=True))
