"""Several measurements of each unit, which are to be combined into one."""

from dataclasses import replace

import numpy as np

from relia_core.arrays import rows_by_label
from relia_core.errors import DataError
from relia_core.formatting import counted, listing
from relia_core.tables.cells.column import Column
from relia_core.tables.cells.words import quoted
from relia_core.tables.options import ReadOptions
from relia_core.tables.reading import Reading
from relia_core.tables.table import Table
from relia_core.tables.wear.rows import WearRows


def with_indicators(table: Table, options: ReadOptions, names: tuple[str, ...]) -> ReadOptions:
    """The options that read the histories' indicators from this table."""
    try:
        return replace(
            options, roles={**options.roles, **{table.column(n).name: "wear" for n in names}}
        )
    except DataError as error:
        raise DataError(
            f"The histories' indicators must all be among the readings. {error} Set aside in the"
            " histories what the readings lack."
        ) from None


def fill_gaps(reading: Reading, rows: WearRows, columns: list[Column]) -> None:
    """Give an empty cell the value between its unit's neighbouring readings, and say so."""
    missing = np.isnan(rows.value)
    if not missing.any():
        return
    for name, own in rows_by_label(rows.unit).items():
        own = own[np.argsort(rows.time[own])]
        for place in np.flatnonzero(missing[own].any(axis=0)):
            known = own[~missing[own, place]]
            if not len(known):
                raise DataError(
                    f"{quoted(name)} has no reading of {quoted(columns[place].name)}. Add one, or"
                    " set that column aside."
                )
            rows.value[own, place] = np.interp(
                rows.time[own], rows.time[known], rows.value[known, place]
            )
    where = listing(reading.table.rows[rows.source[missing.any(axis=1)]], 4)
    reading.notes.append(
        f"{counted(missing.sum(), 'empty cell')} (row {where}) filled in from the same unit's"
        " readings before and after."
    )
