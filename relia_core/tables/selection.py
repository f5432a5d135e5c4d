"""The rows that the user wants: by the labels in a column, or by words in the description."""

import re
from collections.abc import Sequence

import numpy as np
import pyarrow.compute as pc

from relia_core.arrays import Array
from relia_core.errors import DataError
from relia_core.formatting import listing
from relia_core.tables.cells.column import Column, label_key
from relia_core.tables.cells.words import fold_header, quoted
from relia_core.tables.reading import Reading
from relia_core.tables.table import Table


def filters(reading: Reading) -> list[tuple[Column, Array, str]]:
    """For each filter its column, the rows that pass it, and what they have in common."""
    found = []
    for name, labels in reading.options.where.items():
        register = reading.table.register
        if register and column_named(register, name) and not column_named(reading.table, name):
            continue
        column = reading.table.column(name)
        wanted = f"{' or '.join(map(quoted, labels))} in {quoted(column.name)}"
        found.append((column, having(column, labels), wanted))
    if words := reading.options.containing:
        column = description_of(reading)
        rows = np.logical_or.reduce([mentions(column, word) for word in words])
        found.append((column, rows, f"{' or '.join(map(quoted, words))} in {quoted(column.name)}"))
    for column, rows, wanted in found:
        if not rows.any():
            known = listing([quoted(cell) for cell in column.distinct[0]])
            raise DataError(f"No row has {wanted}. That column holds {known}.")
    return found


def column_named(table: Table, name: str) -> Column | None:
    """The column of this name, if the table has it."""
    return next((one for one in table.columns if fold_header(one.name) == fold_header(name)), None)


def having(column: Column, labels: Sequence[str]) -> Array:
    """The rows with one of these labels, in any letter case."""
    cells, which = column.distinct
    wanted = set(map(label_key, labels))
    return np.array([label_key(cell) in wanted for cell in cells])[which]


def mentions(column: Column, word: str) -> Array:
    """The rows in which a word starts so, or ends so: 'seal' finds 'Seals' and 'oilseal'."""
    escaped = re.sub(r"([^\w\s])", r"\\\1", word.strip())
    pattern = rf"(^|\PL){escaped}|{escaped}s?(\PL|$)"
    found = pc.match_substring_regex(column.cells, pattern, ignore_case=True)
    return found.to_numpy(zero_copy_only=False)


def description_of(reading: Reading) -> Column:
    """The column in which words are looked for."""
    if (column := reading.column("description")) is None:
        raise DataError(
            "No column of descriptions was found to look for words in. Give one the role"
            " 'description'."
        )
    return column
