"""What a report holds."""

import datetime
import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from relia_core.answers.captions import lists_values
from relia_core.answers.described import DataFile
from relia_core.answers.parts import Finding
from relia_core.answers.settings import Cell, SavedSetting
from relia_core.answers.sources import Slot
from relia_core.figures.description import Figure
from relia_core.figures.render.export import export_figure
from relia_core.formatting import short
from relia_core.tables.system_table import KnownLife
from relia_core.version import __version__

Rows = tuple[tuple[Cell, ...], ...]


@dataclass(frozen=True)
class Recipe:
    """How to work an item out again.

    ``part`` names a plot or a table of the answer, or is empty for its words and values.
    ``settings`` are those that the user had changed. ``data`` and ``lives`` are what it rests on.
    """

    analysis: str
    tab: str | None
    part: str
    settings: tuple[SavedSetting, ...]
    data: dict[Slot, DataFile]
    lives: dict[str, KnownLife]


@dataclass(frozen=True)
class DataRecord:
    """What an auditor needs to know of one data set."""

    description: str
    checksums: tuple[str, ...]
    left_out: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Item:
    """An answer as it was when it was collected. A table's first row is its header.

    Items of format 1 have no ``recipe``, ``subject`` or ``summary``.
    """

    title: str
    figure: Figure | None = None
    tables: tuple[Rows, ...] = ()
    findings: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    record: tuple[tuple[str, str], ...] = ()
    recipe: Recipe | None = None
    subject: str = ""
    summary: tuple[Finding, ...] = ()
    data: tuple[DataRecord, ...] = ()

    @property
    def heading(self) -> str:
        """The title behind its subject."""
        is_named = self.subject in self.title
        return self.title if is_named else f"{self.subject}: {self.title}"

    @cached_property
    def picture(self) -> bytes:
        """The figure as PNG, without what the section around it and the appendix say."""
        assert self.figure is not None
        subtitle = self.figure.subtitle
        if (self.tables and lists_values(subtitle)) or any(
            subtitle in text for text in self.findings
        ):
            subtitle = ""
        return export_figure(replace(self.figure, title="", subtitle=subtitle, footnote=""), "png")


@dataclass(eq=False)
class Entry:
    """An item in a report, with the caption that the user gave it."""

    item: Item
    caption: str = ""


@dataclass(frozen=True, eq=False)
class Report:
    """The collected items under a title. ``older`` says which rest on older data, and how."""

    title: str
    author: str
    notes: str
    entries: tuple[Entry, ...]
    currency: str = ""
    logo: bytes = b""
    older: Mapping[Entry, str] = field(default_factory=dict)
    date: datetime.date = field(default_factory=datetime.date.today)

    @property
    def byline(self) -> str:
        """Who, when and with what."""
        return " · ".join(
            filter(None, [self.author, self.date.isoformat(), f"Relia {__version__}"])
        )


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
