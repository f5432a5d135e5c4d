"""The table of reliability in each state, at times that the user chooses."""

from collections.abc import Iterable

import numpy as np

from relia_core.analyses.rul.settings import TIME_COLUMN
from relia_core.answers.parts import ResultTable
from relia_core.answers.settings import Columns
from relia_core.arrays import WORKABLE, Array
from relia_core.errors import ReliaError
from relia_core.formatting import percent, short

_MOST_TIMES = 30


def chosen_times(typed: Columns) -> Array:
    """The typed times, in rising order."""
    times = np.unique(np.array(typed[TIME_COLUMN], dtype=float))
    if (wrong := ~((times >= 0) & (times < WORKABLE[1]))).any():
        raise ReliaError(f"A time must be 0 or more, and not {short(times[wrong][0])}.")
    if not 0 < len(times) <= _MOST_TIMES:
        raise ReliaError(f"Enter from 1 to {_MOST_TIMES} times for the table.")
    return times


def reliability_table(times: Array, curves: Iterable[tuple[str, Array]], unit: str) -> ResultTable:
    """A row for each state, with its chance of still working after each time."""
    names, chances = zip(*curves, strict=True)
    columns = {"Chance of still working, if the state lasts": list(names)}
    for time, column in zip(times, np.transpose(chances), strict=True):
        columns[f"{short(time)} {unit}".strip()] = [percent(float(one)) for one in column]
    return ResultTable("Reliability by state", columns)
