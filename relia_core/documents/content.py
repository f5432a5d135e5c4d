"""What a report holds, and the order in which every export lays it out."""

import datetime
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np

from relia_core.answers.settings import Cell, SavedSetting
from relia_core.answers.sources import Slot
from relia_core.figures.description import Figure
from relia_core.figures.render.export import export_figure
from relia_core.formatting import short
from relia_core.version import __version__

Rows = tuple[tuple[Cell, ...], ...]
TextRows = tuple[tuple[str, ...], ...]
PRINTED_ROWS = 200
# XML, and so Word and Excel, cannot hold these.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Recipe:
    """How to work an item out again.

    ``part`` names a plot or a table of the answer, or is empty for its words and values.
    ``settings`` are those that the user had changed, and ``data`` has each slot's checksums.
    """

    analysis: str
    tab: str | None
    part: str
    settings: tuple[SavedSetting, ...]
    data: dict[Slot, tuple[str, ...]]


@dataclass(frozen=True, eq=False)
class Item:
    """An answer as it was when it was collected. A table's first row is its header.

    Items of format 1 have no ``recipe``.
    """

    title: str
    figure: Figure | None = None
    tables: tuple[Rows, ...] = ()
    findings: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    record: tuple[tuple[str, str], ...] = ()
    recipe: Recipe | None = None

    @cached_property
    def picture(self) -> bytes:
        """The figure as PNG."""
        assert self.figure is not None
        return export_figure(self.figure, "png")


@dataclass(eq=False)
class Entry:
    """An item in a report, with the caption that the user gave it."""

    item: Item
    caption: str = ""


@dataclass(frozen=True)
class Block:
    """A piece of a document. 'small' is small print."""

    kind: Literal["title", "heading", "text", "warning", "small", "picture", "table"]
    text: str = ""
    picture: bytes = b""
    rows: TextRows = ()


@dataclass(frozen=True, eq=False)
class Report:
    """The collected items under a title."""

    title: str
    author: str
    notes: str
    entries: tuple[Entry, ...]
    date: datetime.date = field(default_factory=datetime.date.today)

    @property
    def byline(self) -> str:
        """Who, when and with what."""
        return " · ".join(
            filter(None, [self.author, self.date.isoformat(), f"Relia {__version__}"])
        )

    def blocks(self) -> Iterator[Block]:
        """The whole document, with every cell as text and long tables cut short, visibly."""
        yield _words("title", self.title)
        yield _words("small", self.byline)
        yield from _paragraphs(self.notes)
        for place, entry in enumerate(self.entries, 1):
            item = entry.item
            yield _words("heading", f"{place}. {item.title}")
            yield from (_words("text", finding) for finding in item.findings)
            if item.figure:
                yield Block("picture", clean(item.title), item.picture)
            yield from _paragraphs(entry.caption)
            for rows in item.tables:
                yield Block(
                    "table", rows=tuple(tuple(map(_text, row)) for row in rows[: PRINTED_ROWS + 1])
                )
                if len(rows) > PRINTED_ROWS + 1:
                    yield _words(
                        "small",
                        f"The first {PRINTED_ROWS} of {len(rows) - 1:,} rows. The Excel export"
                        " has all.",
                    )
            yield from (_words("warning", f"Warning: {warning}") for warning in item.warnings)
            yield from (_words("small", f"{label}: {text}") for label, text in item.record)


def as_rows(columns: Mapping[str, Any]) -> Rows:
    """A copy of named columns, row by row."""
    cells = (map(_plain, np.asarray(values, dtype=object).tolist()) for values in columns.values())
    return (tuple(columns), *zip(*cells, strict=True))


def _plain(cell: Any) -> Cell:
    """Only what a study file and a spreadsheet can hold."""
    cell = cell.item() if isinstance(cell, np.generic) else cell
    if isinstance(cell, float) and not math.isfinite(cell):
        return None if math.isnan(cell) else short(cell)
    return cell if isinstance(cell, Cell) else str(cell)


def column_shares(rows: TextRows) -> list[float]:
    """Each column's share of the width. A header may wrap, so only its longest word counts."""
    header = [max(map(len, cell.split()), default=0) for cell in rows[0]]
    needs = np.array([header, *([len(cell) for cell in row] for row in rows[1:])]).max(axis=0)
    needs = np.minimum(needs, 28) + 5
    return (needs / needs.sum()).tolist()


def clean(text: str) -> str:
    """The text with a space for each character that no document can hold."""
    return _UNPRINTABLE.sub(" ", text)


def _words(kind: Any, text: str) -> Block:
    return Block(kind, clean(text).replace("\n", " "))


def _paragraphs(text: str) -> Iterator[Block]:
    return (_words("text", line) for line in text.splitlines() if line.strip())


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return short(cell)
    return "" if cell is None else clean(str(cell))
