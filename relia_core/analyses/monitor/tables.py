"""The tables of a control chart: assets, episodes, signals and states."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from relia_core.analyses.monitor.episode_words import (
    episode_words,
    latest_first,
    shift_words,
    what_happened,
)
from relia_core.arrays import Array
from relia_core.formatting import share
from relia_core.monitoring.log import StressLog
from relia_core.monitoring.states import RULES, States
from relia_core.monitoring.watch import Watch
from relia_core.tables.cells.dates import iso_moment

CORRELATION_ONLY = "no single stress: the usual relation between them is broken"
_MOST_DETAILED = 20
# Each asset has its watch, or the reason why it has none.
Fleet = Mapping[str, Watch | str]


class ConditionWords(NamedTuple):
    """An asset's condition in a table, and in a sentence about one asset or several."""

    title: str
    of_one: str
    of_several: str


CONDITION_WORDS = {
    "out-of-control": ConditionWords("Out of control", "is out of control", "are out of control"),
    "sensor-fault": ConditionWords("Sensor fault", "has a faulty sensor", "have a faulty sensor"),
    "changed": ConditionWords("Changed", "has changed", "have changed"),
    "no-chart": ConditionWords("No chart", "has no chart", "have no chart"),
    "back-to-normal": ConditionWords("Back to normal", "is back to normal", "are back to normal"),
    "in-control": ConditionWords("In control", "is in control", "are in control"),
}


def condition_of(watch: Watch | str) -> str:
    """The code of an asset's condition."""
    return "no-chart" if isinstance(watch, str) else watch.condition


def fleet_table(fleet: Fleet) -> dict[str, list[str]]:
    """A row for each asset."""
    return {
        "Asset": list(fleet),
        "Condition": [CONDITION_WORDS[condition_of(one)].title for one in fleet.values()],
        "Finding": [one if isinstance(one, str) else _finding(one) for one in fleet.values()],
    }


def _finding(watch: Watch) -> str:
    log, shift = watch.chart.log, watch.leading
    if watch.condition == "sensor-fault" and watch.silent_now:
        place, last = watch.silent_now[0]
        return f"No reading of {log.stresses[place].name} since {log.name_of(last)}"
    if watch.condition == "sensor-fault":
        place, first, _ = watch.stuck_now[0]
        return f"{log.stresses[place].name} stuck since {log.name_of(first)}"
    if shift and shift.ongoing:
        return f"{shift_words(log, shift)} since {log.name_of(shift.first)}"
    if watch.condition == "changed" and not any(one.ongoing for one in watch.episodes):
        return f"{log.stresses[watch.focus].name} was not steady in the baseline"
    if watch.episodes:
        return episode_words(log, latest_first(watch.episodes)[0])
    return f"No episode up to {log.name_of(len(log) - 1)}"


def episodes_table(watch: Watch, most: int | None = None) -> dict[str, list[str]]:
    """Those that last until now come first."""
    log, episodes = watch.chart.log, latest_first(watch.episodes)[:most]
    return {
        "Episode": [what_happened(log, one) for one in episodes],
        "Start": [log.name_of(one.first) for one in episodes],
        "End": ["goes on" if one.ongoing else log.name_of(one.last) for one in episodes],
    }


def causes(watch: Watch, indices: Array) -> Array:
    """For each of these signals, the stresses behind it in words."""
    shifts = np.ascontiguousarray(watch.signals.shift[indices])
    # Rows are told apart far more quickly as strings of bytes.
    rows = shifts.view(f"V{shifts.shape[1]}").ravel()
    _, firsts, which = np.unique(rows, return_index=True, return_inverse=True)
    texts = []
    for pattern in shifts[firsts]:
        named = []
        for place in np.flatnonzero(pattern):
            way = "high" if pattern[place] > 0 else "low"
            harmless = (
                " (not set as harmful)" if watch.directions[place] not in (way, "both") else ""
            )
            named.append(f"{watch.chart.log.stresses[place].name} {way}{harmless}")
        texts.append(", ".join(named) or CORRELATION_ONLY)
    return np.array(texts, dtype=object)[which]


def signals_table(watch: Watch, most: int | None = None) -> dict[str, Any]:
    """Each signal with its cause, and each stress's reading. A joint chart adds the chance of so
    unusual a reading: by itself, and for what the other stresses read."""
    signals, log = watch.signals, watch.chart.log
    indices = signals.indices[:most]
    columns = _sample_columns(log, indices) | {
        "Cause": causes(watch, indices),
        "Statistic": signals.size[indices].round(3),
        "Limit": signals.limit[indices].round(3),
    }
    chances, places = watch.chart.chances(indices), range(len(log.stresses))
    if len(places) > _MOST_DETAILED:
        return columns
    for place, stress in enumerate(log.stresses):
        columns[f"{stress.name}: reading"] = log.means[indices, place]
        titles = ("chance by itself", "chance beside the others")[: len(places)]
        for title, values in zip(titles, chances or (), strict=False):
            missing = np.isnan(log.means[indices, place])
            columns[f"{stress.name}: {title}"] = np.where(missing, "", _chances(values[:, place]))
    return columns


def shares_table(rows: Sequence[States]) -> dict[str, list[str]]:
    """The share of the time in every state, by each rule."""
    codes = list(dict.fromkeys(code for states in rows for code in states.shares))
    shares = {
        RULES[s.rule]: [share(s.shares.get(code, 0)) for code in codes] for s in rows if s.shares
    }
    return {"State": [rows[0].name(code) for code in codes]} | shares


def states_table(rows: Sequence[States]) -> dict[str, Any]:
    """Every sample's state, by each rule."""
    columns = _sample_columns(rows[0].log, np.arange(len(rows[0].log)))
    for states in rows:
        codes, which = np.unique(states.code, return_inverse=True)
        names = np.array([states.name(code) for code in codes], dtype=object)[which]
        columns[f"State {RULES[states.rule].lower()}"] = np.where(states.known, names, "not known")
    return columns


def _sample_columns(log: StressLog, indices: Array) -> dict[str, Any]:
    columns: dict[str, Any] = {"Sample": log.labels[indices]}
    if log.time is not None:
        time = log.time[indices]
        columns["Time"] = [iso_moment(day) for day in time] if log.time_unit == "date" else time
    return columns


def _chances(values: Array) -> list[str]:
    return ["< 0.01 %" if value < 0.0001 else f"{100 * value:.2f} %" for value in values.tolist()]
