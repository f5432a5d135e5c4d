"""The schedule of a step-stress test, from the age at which each row's stress began."""

import numpy as np

from relia_core.alt.data import AltData
from relia_core.arrays import Array
from relia_core.errors import DataError
from relia_core.formatting import listing, short
from relia_core.life.data import LifeData
from relia_core.tables.cells.number_columns import in_unit, read_numbers
from relia_core.tables.cells.words import quoted
from relia_core.tables.reading import Reading

_MOST_STEPS = 100


def read_steps(reading: Reading, data: LifeData, rows: Array, values: Array) -> AltData:
    """All units follow one schedule. ``rows`` gives each life's row, ``values`` its stresses."""
    column = reading.column("step-start")
    assert column is not None
    if reading.columns("level"):
        raise DataError(
            "A step-stress test needs a column for the stress, and a row for each life."
        )
    unit = "" if reading.options.unit else data.unit
    began = in_unit(reading, column, read_numbers(reading, column), unit)

    def refuse(wrong: Array, problem: str) -> None:
        if len(wrong):
            where = reading.table.rows[wrong[0]]
            raise DataError(f"Row {where}, column {quoted(column.name)}: {problem}")

    refuse(rows[np.isnan(began[rows])], "the start of the step is missing.")
    listed = np.flatnonzero(~np.isnan(began) & ~np.isnan(values).any(axis=1))
    starts, first, step = np.unique(began[listed], return_index=True, return_inverse=True)
    levels = values[listed[first]]
    refuse(
        listed[(values[listed] != levels[step]).any(axis=1)],
        "another row gives another stress for this step. All units must follow one schedule.",
    )
    if starts[0] != 0 or len(starts) > _MOST_STEPS:
        raise DataError(
            f"Column {quoted(column.name)}: the first step must start at 0, and there can be at"
            f" most {_MOST_STEPS}. List a step in which no life ended as a row with a count of 0."
        )
    level, ends = np.searchsorted(starts, began[rows]), np.append(starts[1:], np.inf)
    outside = (data.time < starts[level]) | (data.time > ends[level])
    refuse(rows[outside], "the life ends outside its step. Count its time from the test's start.")
    reading.notes.append(
        "Read as a step-stress test whose steps start at"
        f" {listing([short(s) for s in starts], 12)}."
        " List any step that is missing as a row with a count of 0."
    )
    return AltData(data, levels, level, starts)
