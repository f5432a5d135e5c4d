"""A file's cells as text, before any row is taken for a header."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from relia_core.arrays import Array
from relia_core.tables.cells.words import INVISIBLE
from relia_core.tables.files.limits import check_shape


@dataclass(frozen=True, eq=False)
class CellGrid:
    """Columns of equal length, whose first cell is in row 1 of the file.

    ``separator`` is None for a workbook. ``facts`` say how the file was opened, and
    ``doubt`` what about that was a guess. ``repeated`` has the rows of each column that only repeat
    the number of a merged cell.
    """

    columns: list[pa.Array]
    separator: str | None
    facts: tuple[str, ...] = ()
    sheets: tuple[str, ...] = ()
    doubt: str = ""
    repeated: Mapping[int, list[int]] = field(default_factory=dict)


def to_columns(rows: Sequence[Sequence[str]]) -> list[pa.Array]:
    """Rows of any length as columns, the short rows filled with empty cells."""
    check_shape(len(rows), max(map(len, rows), default=0))
    return [pa.array(cells, pa.string()) for cells in zip_longest(*rows, fillvalue="")]


def column_letter(index: int) -> str:
    """A spreadsheet's name for a column: A for 0, AA for 26."""
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


def column_index(letters: str) -> int:
    """The inverse of ``column_letter``."""
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(letters[::-1])) - 1


def raw_bytes(cells: pa.Array) -> tuple[Array, Array]:
    """The UTF-8 bytes of all cells end to end, and where each cell starts and the last one ends.

    Looking for one byte in these is some thirty times faster than searching cell by cell.
    """
    _, offsets, content = cells.buffers()
    edges = np.frombuffer(offsets, np.int32)[cells.offset : cells.offset + len(cells) + 1]
    return np.frombuffer(content or b"", np.uint8)[edges[0] : edges[-1]], edges - edges[0] if edges[
        0
    ] else edges


def trimmed(cells: pa.Array) -> pa.Array:
    """The cells without the spaces and invisible marks around them."""
    content, _ = raw_bytes(cells)
    if content.min(initial=33) > 32 and content.max(initial=0) < 128:
        return cells
    return pc.utf8_trim(cells, " \t\n\xa0\u202f" + INVISIBLE)
