"""The pieces of which every kind of document is set."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from relia_core.documents.direction import is_right_to_left, with_names_closed
from relia_core.formatting import short

TextRows = tuple[tuple[str, ...], ...]
Kind = Literal[
    "logo",
    "title",
    "heading",
    "subheading",
    "text",
    "warning",
    "small",
    "picture",
    "table",
    "pairs",
    "break",
]
# XML, and so Word and Excel, cannot hold these.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Block:
    """'small' is small print, 'pairs' a table of labels and texts, and 'break' a new page."""

    kind: Kind
    text: str = ""
    picture: bytes = b""
    rows: TextRows = ()
    right_to_left: bool = False

    @property
    def shares(self) -> list[float]:
        """Each column's share of the width. It has room for its longest word, since text wraps."""
        if self.kind == "pairs":
            return [0.18, 0.82]
        needs = []
        for header, *cells in zip(*self.rows, strict=True):
            word = max(map(len, " ".join([header, *cells]).split()), default=0)
            text = max(map(len, cells), default=0)
            needs.append(min(word, 20) + 4 + np.clip(text - word, 0, 30) / 2)
        return [float(need / sum(needs)) for need in needs]

    @property
    def table_points(self) -> float:
        """The size of a table's type."""
        if self.kind == "pairs":
            return 8
        columns = len(self.rows[0])
        return 9 if columns <= 6 else 7 if columns <= 9 else 6


def words(kind: Kind, text: str) -> Block:
    """Relia's own text, which runs from left to right whatever name it starts with."""
    return Block(kind, _in_order(text))


def users_words(kind: Kind, text: str) -> Iterator[Block]:
    """Each of the user's paragraphs, in the direction of its script."""
    for line in filter(str.strip, text.splitlines()):
        yield (
            Block(kind, clean(line), right_to_left=True)
            if is_right_to_left(line)
            else words(kind, line)
        )


def table(rows: Iterable[Iterable[object]], kind: Kind = "table") -> Block:
    """Every cell becomes text."""
    return Block(kind, rows=tuple(tuple(map(cell_text, row)) for row in rows))


def clean(text: str) -> str:
    """The text with a space for each character that no document can hold."""
    return _UNPRINTABLE.sub(" ", text)


def _in_order(text: str) -> str:
    return with_names_closed(clean(text).replace("\n", " "))


def cell_text(cell: object) -> str:
    """A number is rounded, and a missing value is empty."""
    if isinstance(cell, float):
        return short(cell)
    return "" if cell is None else _in_order(str(cell))
