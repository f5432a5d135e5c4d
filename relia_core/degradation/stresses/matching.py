"""Which stress log goes with which unit, and how their clocks relate."""

import re
from collections.abc import Mapping

import numpy as np

from relia_core.arrays import Array
from relia_core.degradation.data import WearData
from relia_core.errors import DataError
from relia_core.formatting import listing
from relia_core.monitoring.log import StressLog
from relia_core.units import factor


def units_by_log(data: WearData, logs: Mapping[str, StressLog]) -> dict[StressLog, list[int]]:
    """The units of each log, by name. A log with no asset, named '', applies to every unit."""
    exact = {name.casefold(): log for name, log in logs.items()}
    alike = {_plain(name): log for name, log in logs.items()}

    only = next(iter(logs.values())) if list(logs) == [""] else None
    own_names = set(data.names[: len(data.own_units)])
    units_of: dict[StressLog, list[int]] = {}
    for unit, name in enumerate(data.names):
        # Without dates, a history cannot be told from the running unit of the same name.
        if unit >= len(data.own_units) and name in own_names and data.day is None:
            continue
        if (log := exact.get(name.casefold(), alike.get(_plain(name), only))) is not None:
            units_of.setdefault(log, []).append(unit)
    if not units_of and len(logs) == len(data.names) == 1:
        return {next(iter(logs.values())): [0]}
    if not units_of:
        raise DataError(
            f"No unit ({listing(data.names, 3)}) has the name of an asset in the stress log"
            f" ({listing(list(logs), 3)})."
        )
    return units_of


def log_times(data: WearData, log: StressLog) -> Array:
    """The log's times, on the clock of ``reading_times``."""
    if log.time is None:
        raise DataError("The stress log has no times, so it cannot be joined to the wear readings.")
    if log.time_unit == "date" and data.day is not None:
        return log.time
    size = factor(log.time_unit or data.time_unit, data.time_unit or log.time_unit)
    if size is None or data.day is not None or log.time_unit == "date":
        raise DataError(
            "The stress log and the wear readings must both have dates, or both running times."
        )
    return log.time * size


def reading_times(data: WearData) -> Array:
    """Each reading's date if there are dates, and otherwise its age."""
    return np.asarray(data.time if data.day is None else data.day)


def _plain(name: str) -> tuple[str, ...]:
    """What 'Fan-A' and 'fan A' have in common."""
    return tuple(re.findall(r"\d+|[^\W\d_]+", name.casefold()))
