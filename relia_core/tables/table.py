"""The one way in: a file's bytes become a table of named columns."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from relia_core.arrays import Array
from relia_core.errors import DataError
from relia_core.formatting import counted, listing
from relia_core.tables.cells.column import Column, cell_kind
from relia_core.tables.cells.words import fold_header, is_missing, quoted
from relia_core.tables.files import framing
from relia_core.tables.files.delimited import read_delimited
from relia_core.tables.files.grid import CellGrid, column_letter, trimmed
from relia_core.tables.files.limits import MOST_BYTES, check_bytes
from relia_core.tables.files.workbook import is_workbook, read_workbook
from relia_core.tables.options import ReadOptions

_HEAD_ROWS, _TAIL_ROWS = 120, 12
# Longer tables are searched for subtotals and comments at their ends only.
_SEARCHED_CELLS = 100_000
_REMARK = "a remark."


@dataclass(frozen=True, eq=False)
class LeftOut:
    """Rows that are not in the analysis, by their numbers in the file, and why."""

    rows: Array
    reason: str

    def __str__(self) -> str:
        rows = f"row{'s' if len(self.rows) > 1 else ''} {listing(self.rows)}"
        return f"{counted(len(self.rows), 'row')} left out ({rows}): {self.reason}"


@dataclass(frozen=True, eq=False)
class Table:
    """Columns of text. ``rows`` holds each row's number in the user's file.

    A log may come with a ``register`` of its assets.
    """

    columns: tuple[Column, ...]
    rows: Array
    separator: str | None
    facts: tuple[str, ...]
    left_out: tuple[LeftOut, ...]
    sheets: tuple[str, ...]
    titles: str
    doubt: str
    register: "Table | None" = None

    def column(self, name: str) -> Column:
        """The column of this name, in any letter case, or with this spreadsheet letter."""
        for matches in (
            [column for column in self.columns if column.name == name],
            [column for column in self.columns if fold_header(column.name) == fold_header(name)],
            [column for column in self.columns if column.name == f"Column {name.upper()}"],
        ):
            if len(matches) == 1:
                return matches[0]
        known = listing([quoted(column.name) for column in self.columns], 12)
        raise DataError(f"There is no column {quoted(name)}. The file has {known}.")


def read_file(path: Path) -> bytes:
    """A file's bytes, unless there are too many."""
    try:
        check_bytes(path.stat().st_size)
        with path.open("rb") as file:
            return file.read(MOST_BYTES + 1)
    except OSError as error:
        raise DataError(f"Cannot read {path}: {error.strerror}.") from error


def read_table(content: bytes, options: ReadOptions) -> Table:
    """Read a workbook or text. Raises a DataError, or a Question where the file is ambiguous."""
    check_bytes(len(content))
    if is_workbook(content):
        return _frame(read_workbook(content, options.sheet), options.header_row)
    return _frame(read_delimited(content, options), options.header_row)


def _frame(grid: CellGrid, header_row: int | None) -> Table:
    columns, filled = {}, {}
    for index, cells in enumerate(map(trimmed, grid.columns)):
        if (has_text := pc.binary_length(cells).to_numpy() > 0).any():
            columns[index], filled[index] = cells, has_text
    if not columns:
        raise DataError("The file is empty.")
    places = np.flatnonzero(np.logical_or.reduce(list(filled.values())))

    def rows_at(chosen: Array) -> list[framing.Row]:
        taken = (cells.take(chosen).to_pylist() for cells in columns.values())
        return list(zip(*taken, strict=True))

    if header_row is None:
        header, start = framing.find_header(rows_at(places[:_HEAD_ROWS]))
    elif header_row == 0:
        header, start = None, 0
    elif header_row - 1 in places:
        start = int(np.searchsorted(places, header_row))
        header = start - 1
    else:
        raise DataError(f"Row {header_row} cannot be the header: there is nothing in it.")

    facts = [*grid.facts, "No header" if header is None else f"Header in row {places[header] + 1}"]
    names = [""] * len(columns) if header is None else list(rows_at(places[[header]])[0])
    titles = places[: start if header is None else header]
    if header_row is None and len(titles):
        framing.refuse_lost_rows(
            rows_at(titles), rows_at(places[start : start + 5]), titles + 1, header is None
        )
    left_out = []
    if any(cell_kind(cell) == "number" for row in rows_at(titles) for cell in row):
        left_out.append(LeftOut(titles + 1, "above the header."))
    elif len(titles):
        facts.append(f"{counted(len(titles), 'title row')} above the table skipped")
    repeated = tuple(names)
    if header is not None and start < len(places):
        below = rows_at(places[[start]])[0]
        if framing.is_unit_row(below):
            names = [
                f"{name} ({unit.strip('()[]')})" if not is_missing(unit) else name
                for name, unit in zip(names, below, strict=True)
            ]
            facts.append(f"Units in row {places[start] + 1}")
            start += 1
    places = places[start:]
    if len(places) and (gaps := places[-1] - places[0] + 1 - len(places)):
        facts.append(f"{counted(gaps, 'empty row')} skipped")

    searched = places
    if len(places) * len(columns) > _SEARCHED_CELLS:
        # Exports that were pasted together repeat their header anywhere.
        again = pc.equal(next(iter(columns.values())), repeated[0]).to_numpy(zero_copy_only=False)
        again = places[again[places]][:1000] if repeated[0] else places[:0]
        searched = np.union1d(np.append(places[:2], again), places[-_TAIL_ROWS:])
    strays = _strays(rows_at(searched), searched, repeated, whole=searched is places)
    if (remarks := strays.get(_REMARK)) is not None:
        framing.refuse_lost_data(rows_at(remarks), remarks + 1)
    left_out += [LeftOut(rows + 1, reason) for reason, rows in strays.items()]
    if strays:
        places = places[~np.isin(places, np.concatenate(list(strays.values())))]
    if not len(places):
        raise DataError("The file has no rows of data: it holds only a header or a line of text.")

    if grid.separator and header is not None:
        _refuse_overflow(names, list(filled.values()), places)
    unbroken = places[-1] - places[0] + 1 == len(places)
    named = [
        (
            index,
            " ".join(name.split()),
            cells[places[0] : places[-1] + 1] if unbroken else cells.take(places),
            np.isin(places, grid.repeated[index]) if index in grid.repeated else None,
        )
        for (index, cells), name in zip(columns.items(), names, strict=True)
        if name or filled[index][places].any()
    ]
    return Table(
        _uniquely_named(named),
        places + 1,
        grid.separator,
        tuple(facts),
        tuple(left_out),
        grid.sheets,
        "; ".join(" ".join(row) for row in rows_at(titles)),
        grid.doubt,
    )


def _strays(
    rows: list[framing.Row], places: Array, header: framing.Row, whole: bool
) -> dict[str, Array]:
    """The rows below the header that are not data, by the reason."""
    found: dict[str, list[int]] = {}
    labelled = [framing.has_total_label(row) for row in rows]
    usual = Counter(sum(map(bool, row)) for row in rows).most_common(1)[0][0] if rows else 0
    at_end = True
    for index in reversed(range(len(rows))):
        row, reason = rows[index], ""
        sparse = sum(map(bool, row)) < usual
        apart = index > 0 and whole and places[index] > places[index - 1] + 1
        if row == header:
            reason = "the header again."
        elif framing.is_rule(row):
            reason = "no word or number in it."
        # 'Total' can also be a brand of oil, or start a remark, in an otherwise ordinary row.
        elif labelled[index] and _is_summary(row, labelled, index, at_end, sparse):
            reason = "a total."
        elif next(filter(None, row)).startswith("# ") or (
            at_end
            and index > 0
            and (
                framing.is_remark(row) or (apart and len(row) == 1 and cell_kind(row[0]) == "text")
            )
        ):
            reason = _REMARK
        elif (
            at_end and whole and (sparse or apart or row[0] == "*") and _adds_up(row, rows[:index])
        ):
            reason = "a total of the rows above."
        at_end = at_end and bool(reason)
        if reason:
            found.setdefault(reason, []).insert(0, places[index])
    return {reason: np.array(where) for reason, where in found.items()}


def _is_summary(
    row: framing.Row, labelled: list[bool], index: int, at_end: bool, sparse: bool
) -> bool:
    block = index
    while block and labelled[block - 1]:
        block -= 1
    first = next((cell for cell in row if cell_kind(cell) == "text"), "")
    leads = framing.has_total_label([first])
    return leads and (sparse or (at_end and block > 0 and not any(labelled[:block])))


def _adds_up(row: framing.Row, above: list[framing.Row]) -> bool:
    return all(
        framing.is_sum_of(cell, [other[index] for other in above])
        for index, cell in enumerate(row)
        if cell.strip("*")
    )


def _refuse_overflow(names: list[str], filled: list[Array], places: Array) -> None:
    """A few rows longer than the header mean a stray separator, which shifts their cells."""
    last = max(index for index, name in enumerate(names) if name)
    if last + 1 < len(names):
        longer = np.logical_or.reduce(filled[last + 1 :])[places]
        if longer.any() and not longer.all():
            first = places[longer][0] + 1
            raise DataError(
                f"Row {first} has more cells than the header. A number or a remark"
                " in it may contain the separator: put that cell in quotation marks, or give the"
                " extra column a header."
                + (
                    f" If it holds the columns' names, set the header row (--header-row {first})."
                    if longer[0]
                    else ""
                )
            )


def _uniquely_named(named: list[tuple[int, str, pa.Array, Array | None]]) -> tuple[Column, ...]:
    columns: dict[str, Column] = {}
    for index, header, cells, repeated in named:
        name = header or f"Column {column_letter(index)}"
        while name in columns:
            name = f"{name} (column {column_letter(index)})"
        columns[name] = Column(name, header, cells, repeated)
    return tuple(columns.values())
