"""One attempt at reading a table: turns its columns into values, and accounts for every row."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pyarrow.compute as pc

from relia_core.arrays import Array, rows_by_label
from relia_core.errors import DataError, require_choice
from relia_core.formatting import counted, listing
from relia_core.notes import Note
from relia_core.tables.cells.column import Column
from relia_core.tables.cells.words import is_missing, quoted
from relia_core.tables.files.grid import raw_bytes
from relia_core.tables.options import BadRows, ChoiceQuestion, ReadOptions
from relia_core.tables.table import LeftOut, Table

# Excel's errors in any language, and LibreOffice's.
_ERRORS = r"^(#\pL[\pL\d/]*[!?]|#NOT CALCULATED|Err:\d+)$"


@dataclass(frozen=True)
class Account:
    """How a table was read: in one line, in detail, and what the user must not overlook.

    ``words`` maps the file's words to what they were taken to mean, out of ``meanings``.
    ``questions`` are those of the ``doubts`` that the user can settle. With
    ``lacks_commissioning``, a commissioning date would give a log's first lives their start.
    """

    line: str
    facts: tuple[str, ...]
    left_out: tuple[str, ...]
    doubts: tuple[str, ...]
    words: Mapping[str, str] = field(default_factory=dict)
    meanings: Mapping[str, str] = field(default_factory=dict)
    questions: tuple[ChoiceQuestion, ...] = ()
    lacks_commissioning: bool = False

    @property
    def notes(self) -> tuple[Note, ...]:
        """All that is shown as a warning."""
        asked = {text for question in self.questions for text in (str(question), question.text)}
        return (
            *(Note("rows-left-out", text) for text in self.left_out),
            *(Note("open-question" if text in asked else "reading", text) for text in self.doubts),
        )

    def without_hints(self) -> "Account":
        """The same without the command line's options, for a page that has buttons instead."""
        texts = {str(question): question.text for question in self.questions}
        return replace(self, doubts=tuple(texts.get(doubt, doubt) for doubt in self.doubts))


class Reading:
    """Collects what was understood (``facts``), doubts (``notes``) and the rows left out.

    ``roles`` maps each column's name to its role. ``kept`` marks the rows still in use.
    ``omitted`` tells of what is left out other than whole rows, such as a life between two rows.
    """

    def __init__(self, table: Table, options: ReadOptions, roles: Mapping[str, str]) -> None:
        self.table, self.options, self.roles = table, options, roles
        self.facts = list(table.facts)
        self.notes = [table.doubt] if table.doubt else []
        self.questions: list[ChoiceQuestion] = []
        self.left_out = list(table.left_out)
        self.omitted: list[str] = []
        self.lacks_commissioning = False
        self.kept = np.ones(len(table.rows), dtype=bool)

    def columns(self, role: str) -> list[Column]:
        """All columns in this role."""
        return [column for column in self.table.columns if self.roles[column.name] == role]

    def column(self, role: str) -> Column | None:
        """The one column in this role, if there is one."""
        columns = self.columns(role)
        if len(columns) > 1:
            raise DataError(
                f"Only one column can have the role '{role}', but"
                f" {listing([quoted(column.name) for column in columns])} have it."
            )
        return columns[0] if columns else None

    def labels(self, role: str) -> Array | None:
        """The labels in this role, those of several columns joined."""
        joined = None
        for column in self.columns(role):
            joined = column.labels() if joined is None else joined + " / " + column.labels()
        return joined

    def leave_out(self, rows: Array, reason: str) -> None:
        """Take rows (a mask, or indices) out of the analysis, visibly."""
        dropped = self._still_kept(rows)
        if len(dropped):
            self.left_out.append(LeftOut(self.table.rows[dropped], reason))
            self.kept[dropped] = False

    def reject(self, rows: Array, problem: str, column: Column | None = None) -> None:
        """Stop at rows that cannot be used, unless the user asked to leave them out."""
        bad = self._still_kept(rows)
        if not len(bad):
            return
        if self.options.skip_bad_rows:
            if len(bad) > 0.1 * len(self.kept) and len(bad) > 1:
                self.notes.append(
                    "So many rows left out for one reason are seldom accidents. If they are the"
                    " units still running, or any one kind of row, the result is biased."
                )
            self.leave_out(
                bad, f"in {quoted(column.name)}, a cell {problem}" if column else problem
            )
            return
        where = f"Row {self.table.rows[bad[0]]}"
        if column:
            cell = column.cells[int(bad[0])].as_py()
            where += f", column {quoted(column.name)}"
            problem = f"{quoted(cell) if cell else 'the cell'} {problem}"
        others = self.table.rows[bad[1:]]
        also = f" The same in {counted(len(others), 'more row')}: {listing(others)}."
        raise BadRows(f"{where}: {problem}{also if len(others) else ''}")

    def require(self, column: Column, present: Array) -> None:
        """Stop at the rows in which a needed cell has no value."""
        self.reject(~present, "has no value.", column)

    def reject_errors(self, columns: Iterable[Column]) -> None:
        """A spreadsheet's error says nothing, so it must not pass for a label or an empty cell.

        #N/A is the exception, since people use it on purpose for 'none'.
        """
        for column in columns:
            content = raw_bytes(column.cells)[0].tobytes()
            if b"#" not in content and b"Err:" not in content:
                continue
            errors, absent = (
                pc.match_substring_regex(column.cells, pattern).to_numpy(zero_copy_only=False)
                for pattern in (_ERRORS, "^#N/A$")
            )
            self.reject(errors, "is a formula without a value.", column)
            if absent.any():
                rows = listing(self.table.rows[absent])
                self.notes.append(
                    f"#N/A in {quoted(column.name)} counts as an empty cell: row {rows}."
                )

    def doubt(self, question: ChoiceQuestion) -> None:
        """Go on with what was taken, but ask. On the command line it is a note."""
        self.questions.append(question)
        self.notes.append(str(question))

    def note_unknown_units(self, columns: Iterable[Column]) -> None:
        """Warn of the unused columns that would be numbers but for their unit."""
        self.notes += [
            f"{quoted(column.name)} is not taken as a stress: the unit in"
            f" {quoted(column.sample[0])} is not known. If it is one, move the unit to the header."
            for column in columns
            if column.name not in self.options.roles and column.has_unknown_unit
        ]

    def account(self, line: str) -> Account:
        """The closing account, under a line that says what the data is."""
        facts = list(dict.fromkeys(self.facts))
        if unused := [quoted(column.name) for column in self.columns("ignore")]:
            facts.append(f"Not used: {listing(unused, 12)}")
        left_out, questions = (*map(str, self.left_out), *self.omitted), tuple(self.questions)
        return Account(
            line,
            tuple(facts),
            left_out,
            tuple(self.notes),
            questions=questions,
            lacks_commissioning=self.lacks_commissioning,
        )

    def _still_kept(self, rows: Array) -> Array:
        indices = np.flatnonzero(rows) if rows.dtype == bool else np.unique(rows)
        return indices[self.kept[indices]]


def chosen_roles(table: Table, options: ReadOptions, known: Mapping[str, str]) -> dict[str, str]:
    """The roles that the user gave, by the columns' exact names."""
    for role in options.roles.values():
        require_choice("column role", role, known)
    return {table.column(name).name: role for name, role in options.roles.items()}


def missing_cells(column: Column) -> Array:
    """Which rows have no value in this column."""
    # Of a long column with few repeats, such as one of order numbers, most cells need no look.
    doubtful = pc.invert(pc.match_substring_regex(column.cells, "[1-8]"))
    doubtful = pc.or_(doubtful, pc.match_substring(column.cells, "9999")).to_numpy(
        zero_copy_only=False
    )
    values, which = column.select(doubtful).distinct if doubtful.any() else ([], doubtful[:0])
    doubtful[doubtful] = np.array([is_missing(value) for value in values], dtype=bool)[which]
    return doubtful


def rows_by_asset(reading: Reading) -> dict[str, Array]:
    """The rows still in use, for each asset. Without a column of assets, all are those of ''."""
    column = reading.column("asset")
    labels = None if column is None else column.labels()
    reading.reject_errors(
        one for role in ("asset", "subgroup", "state") for one in reading.columns(role)
    )
    if column and labels is not None:
        reading.require(column, labels != "")
    rows = np.flatnonzero(reading.kept)
    if not len(rows):
        raise DataError(" ".join(["No row is left to analyse.", *map(str, reading.left_out)]))
    if labels is None:
        return {"": rows}
    return {name: rows[own] for name, own in rows_by_label(labels[rows]).items()}
