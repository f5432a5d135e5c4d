"""One named column of text cells, and a first impression of what it holds."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from relia_core.arrays import Array
from relia_core.tables.cells.dates import date_readings
from relia_core.tables.cells.numbers import split_number
from relia_core.tables.cells.words import fold_header, is_missing, plain
from relia_core.tables.files.grid import raw_bytes

_SAMPLE = 200
_AMOUNT = re.compile(r"[-+]?\d[\d.,]* ?(?:[^\W\d]|[°%])\S{0,9}")


def cell_kind(cell: str) -> str:
    """'empty', 'number', 'date' or 'text'."""
    if is_missing(cell):
        return "empty"
    if split_number(cell):
        return "number"
    return "date" if date_readings(cell, serials=False) else "text"


@dataclass(frozen=True, eq=False)
class Column:
    """``name`` is unique in its table. ``header`` is the file's own text, and may be empty.

    ``repeated`` marks the cells that only repeat the number of a merged cell. The column that
    ``is_source`` says which of several joined files each row is from.
    """

    name: str
    header: str
    cells: pa.Array
    repeated: Array | None = None
    is_source: bool = False

    def counted_once(self) -> "Column":
        """With a merged number in its first row only, as an amount needs it."""
        if self.repeated is None:
            return self
        return replace(self, cells=pc.if_else(self.repeated, "", self.cells), repeated=None)

    def select(self, rows: Array) -> "Column":
        """Only the marked rows."""
        repeated = None if self.repeated is None else self.repeated[rows]
        return replace(self, cells=self.cells.filter(rows), repeated=repeated)

    @cached_property
    def words(self) -> str:
        """The header, folded for matching."""
        return fold_header(self.header)

    @cached_property
    def distinct(self) -> tuple[list[str], Array]:
        """The different cells, and which of them each row holds."""
        content, edges = raw_bytes(self.cells)
        if len(content) == len(self.cells) > _SAMPLE and (edges[1:] > edges[:-1]).all():
            # Cells of one byte, such as F and S, need no hashing.
            text = content.tobytes()
            letters = bytes(letter for letter in range(128) if letter in text)
            places = bytes.maketrans(letters, bytes(range(len(letters))))
            return list(letters.decode()), np.frombuffer(text.translate(places), np.uint8)
        encoded = self.cells.dictionary_encode()
        return encoded.dictionary.to_pylist(), encoded.indices.to_numpy()

    @cached_property
    def sample(self) -> list[str]:
        """Up to 200 cells from the whole length of the column, less those that hold nothing."""
        cells = self.cells
        if len(cells) > _SAMPLE and len(raw_bytes(cells)[0]) < len(cells):
            cells = cells.filter(pc.not_equal(cells, ""))
        if len(cells) > _SAMPLE:
            # Random places, since even steps can fall in time with a repeating pattern.
            places = np.random.default_rng(0).choice(len(cells), _SAMPLE, replace=False)
            cells = cells.take(np.sort(places))
        return [cell for cell in cells.to_pylist() if not is_missing(cell)]

    @cached_property
    def kind(self) -> str:
        """What at least half of the cells are: 'number' or 'date'; else 'text' or 'empty'."""
        kinds = [cell_kind(cell) for cell in self.sample]
        for kind in ("date", "number"):
            if kinds and kinds.count(kind) >= len(kinds) / 2:
                return kind
        return "text" if kinds else "empty"

    @cached_property
    def sample_values(self) -> Array:
        """The sample's numbers, roughly: good enough to guess a role, not to compute with."""
        written = filter(None, map(split_number, self.sample))
        return np.array([cell.comma if cell.point is None else cell.point for cell in written])

    def rough_values(self, rows: Array) -> Array:
        """The numbers in these rows, as roughly. NaN where there is none."""
        written = map(split_number, self.cells.take(rows).to_pylist())
        values = [cell and (cell.comma if cell.point is None else cell.point) for cell in written]
        return np.array(values, dtype=float)

    @cached_property
    def levels(self) -> int:
        """How many labels or levels it has, if those are few and come back; otherwise 0."""
        count = len(set(map(label_key, self.sample)))
        return count if 1 < count <= min(len(self.sample) / 2, 20) else 0

    @property
    def has_unknown_unit(self) -> bool:
        """Whether it is text only for what follows its numbers, as in '60 l/s'."""
        amounts = sum(bool(_AMOUNT.fullmatch(cell)) for cell in self.sample)
        return self.kind == "text" and amounts > len(self.sample) / 2

    @property
    def is_row_number(self) -> bool:
        """Whether the column just counts the rows, from 0 or 1."""
        first = self.cells[:50].to_pylist()
        return len(first) > 2 and any(
            first == [str(start + step) for step in range(len(first))] for start in (0, 1)
        )

    def labels(self) -> Array:
        """The cells as labels. Spellings that differ only in case or spacing are one label."""
        values, which = self.distinct
        spellings: dict[str, str] = {}
        names = [
            "" if is_missing(value) else spellings.setdefault(label_key(value), value)
            for value in values
        ]
        return np.array(names, dtype=object)[which]


def label_key(label: str) -> str:
    """What two spellings of one label have in common."""
    text = " ".join(plain(label).casefold().replace("ي", "ی").replace("ك", "ک").split())
    # Programs write 7 as 7.0 once its column has held a gap.
    return text[:-2] if text.endswith(".0") and text[:-2].isdecimal() else text
