"""Which rows two tables with the same columns have in common."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from relia_core.arrays import Array
from relia_core.tables.reading import missing_cells
from relia_core.tables.table import Table

# Fewer equal rows than this, where one table ends and the next begins, may be chance.
_SHORTEST_RUN = 3


@dataclass(frozen=True, eq=False)
class Overlap:
    """``superseded`` marks the earlier rows that the newer table has too, perhaps ``changed``."""

    superseded: Array
    new: int
    changed: int

    @property
    def missing(self) -> int:
        """How many of the earlier rows the newer table lacks."""
        return int((~self.superseded).sum())


def has_the_columns_of(earlier: Table, newer: Table) -> bool:
    """Whether the newer table has every column of the earlier one, in any order."""
    return {one.name for one in earlier.columns} <= {one.name for one in newer.columns}


def overlap(earlier: Table, newer: Table, key: Sequence[str]) -> Overlap:
    """Rows are the same if all their cells are, or those in the ``key`` columns.

    The first of these holds a number, such as that of an order. A row that lacks it has no key.
    """
    before, after = _row_codes(earlier, newer, [column.name for column in earlier.columns])
    in_newer, in_earlier = _has_twin(before, after), _has_twin(after, before)
    changed = np.zeros(len(after), dtype=bool)
    if key:
        keys_before, keys_after = _row_codes(earlier, newer, key)
        in_newer |= np.isin(keys_before, keys_after) & _is_numbered(earlier, key[0])
        changed = np.isin(keys_after, keys_before) & _is_numbered(newer, key[0]) & ~in_earlier
    elif not in_newer.all() and not _tells_rows_apart(earlier, before, after):
        in_newer, in_earlier = _shared_run(before, after)
    return Overlap(in_newer, int((~in_earlier & ~changed).sum()), int(changed.sum()))


def _is_numbered(table: Table, name: str) -> Array:
    column = table.column(name)
    return ~missing_cells(column) & pc.not_equal(column.cells, "0").to_numpy(zero_copy_only=False)


def _row_codes(earlier: Table, newer: Table, names: Sequence[str]) -> tuple[Array, Array]:
    """A number for each row of either table, which is the same for the same cells."""
    columns = [
        pa.concat_arrays([earlier.column(name).cells, newer.column(name).cells]) for name in names
    ]
    codes = pc.binary_join_element_wise(*columns, "\x1f").dictionary_encode().indices.to_numpy()
    return codes[: len(earlier.rows)], codes[len(earlier.rows) :]


def _has_twin(codes: Array, others: Array) -> Array:
    """Of three equal rows, only two have a twin where the other table has two."""
    order = np.argsort(codes, kind="stable")
    repeat = np.empty(len(codes), dtype=int)
    repeat[order] = np.arange(len(codes)) - np.searchsorted(codes[order], codes[order])
    return repeat < np.bincount(others, minlength=codes.max(initial=0) + 1)[codes]


def _tells_rows_apart(table: Table, before: Array, after: Array) -> bool:
    """Two bearings may both fail at 500 h, but two rows with one date, or a name, are one."""
    if any(column.kind == "date" for column in table.columns):
        return True
    all_differ = all(len(np.unique(codes)) == len(codes) for codes in (before, after))
    return all_differ and len(table.columns) >= 3


def _shared_run(before: Array, after: Array) -> tuple[Array, Array]:
    """Marks the rows with which the earlier table ends and the newer one begins."""
    length = 0
    for start in np.flatnonzero(before == after[0]):
        rest = before[start:]
        # The first few rows rule out nearly every start, and cost little to compare.
        if np.array_equal(rest[:20], after[: len(rest)][:20]) and np.array_equal(
            rest, after[: len(rest)]
        ):
            length = len(rest) if len(rest) >= _SHORTEST_RUN else 0
            break
    return np.arange(len(before)) >= len(before) - length, np.arange(len(after)) < length
