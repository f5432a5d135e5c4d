"""Give each interval between wear readings the state that a stress log shows for it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from relia_core.degradation.data import UNKNOWN, WearData
from relia_core.degradation.scenarios import state_key
from relia_core.degradation.states.stress_mix import StressMix
from relia_core.degradation.stresses.matching import log_times, reading_times, units_by_log
from relia_core.errors import DataError
from relia_core.formatting import counted
from relia_core.monitoring.log import StressLog
from relia_core.monitoring.states import (
    IN_CONTROL,
    Harm,
    States,
    state_codes,
    state_name,
    threshold_codes,
)
from relia_core.notes import Note


@dataclass(frozen=True, eq=False)
class Joined:
    """The readings with their states, and the stresses' means over the same intervals."""

    data: WearData
    mix: StressMix
    notes: tuple[Note, ...]


def join_states(
    data: WearData,
    logs: Mapping[str, StressLog],
    judge: Callable[[StressLog], States],
    harms: Sequence[Harm],
) -> Joined:
    """By threshold, the interval's mean decides; by signal, a stress must be active half of it."""
    steps, units_of = data.steps, units_by_log(data, logs)
    code, levels, sizes = np.full(len(data.time), -1, dtype=object), [], []
    for log, units in units_of.items():
        states = judge(log)
        time, clock = log_times(data, states.log), reading_times(data)
        rows = steps.row[np.isin(data.unit[steps.row], units)]
        weight = states.log.durations() * states.known
        if not weight.any():
            raise DataError(
                "The control charts take their states from thresholds, but none is set."
            )
        active = map(states.is_active, range(len(harms)))
        readings = np.nan_to_num(states.log.filled_means)
        columns = np.column_stack([np.ones(len(time)), readings, *active]) * weight[:, None]
        totals = np.vstack([np.zeros(columns.shape[1]), np.cumsum(columns, axis=0)])
        first, last = (
            np.searchsorted(time, clock[ends] + 1e-9, side="right") for ends in (rows - 1, rows)
        )
        sums = totals[last] - totals[first]
        seen = sums[:, 0] > 1e-9 * weight.max()
        means, shares = np.split(sums[seen, 1:] / sums[seen, :1], 2, axis=1)
        by_signal = state_codes(shares >= 0.5 - 1e-9)
        code[rows[seen]] = by_signal if states.rule == "signal" else threshold_codes(means, harms)
        levels.append(means)
        sizes.append((last - first)[seen] * np.median(log.sizes))
    if (code < 0).all():
        raise DataError(
            "The stress log has no sample between any two wear readings. Check their times."
        )

    stresses = states.log.stresses
    present, state = np.unique(code[steps.row], return_inverse=True)
    names = tuple(
        UNKNOWN if one < 0 else state_name([s.name for s in stresses], one) for one in present
    )
    every = np.zeros(len(code), dtype=int)
    every[steps.row - 1], every[steps.row] = state, state
    missed = int((code[steps.row] < 0).sum())
    note = Note(
        "state-unknown",
        f"The stress log shows no running in {counted(missed, 'interval')}; their state is"
        f" '{UNKNOWN}'.",
    )
    mix = StressMix(stresses, np.concatenate(levels), float(np.median(np.concatenate(sizes))))
    return Joined(replace(data, state=every, states=names), mix, ((note,) if missed else ()))


def mix_for_states(
    states: Sequence[str], log: StressLog, harms: Sequence[Harm]
) -> tuple[StressMix, tuple[Harm, ...]] | None:
    """The log's stresses that these states are named after; None unless it has them all."""
    wanted = set().union(*map(state_key, states)) - {IN_CONTROL, UNKNOWN}
    places = [
        place for place, stress in enumerate(log.stresses) if state_key(stress.name) <= wanted
    ]
    if not wanted or len(places) < len(wanted):
        return None
    stresses = tuple(log.stresses[place] for place in places)
    mix = StressMix(
        stresses, np.nan_to_num(log.filled_means[:, places]), float(np.median(log.sizes))
    )
    return mix, tuple(harms[place] for place in places)
