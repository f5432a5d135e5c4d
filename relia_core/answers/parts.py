"""The figures, tables and buttons of an answer."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from relia_core.answers.settings import Columns, Key, Place
from relia_core.arrays import Array
from relia_core.errors import ReliaError
from relia_core.figures.description import Figure

SHOWN_ROWS = 1000
_FEWEST_PICKED = 8


@dataclass(frozen=True, eq=False)
class Picking:
    """Lets a drag on a chart set a span of samples. The arrays have a value for each point."""

    key: Key
    x: Array
    samples: Array
    running: Array

    def span(self, ends: tuple[float, float]) -> list[int]:
        """The first and last sample between two places on the x axis, counted from 1."""
        inside = np.flatnonzero((self.x >= min(ends)) & (self.x <= max(ends)))
        if self.running[inside].sum() < _FEWEST_PICKED:
            raise ReliaError(
                f"Drag over at least {_FEWEST_PICKED} samples in which the machine ran."
            )
        return (self.samples[inside[[0, -1]]] + 1).tolist()


@dataclass(frozen=True, eq=False)
class Plot:
    """A figure with its size in pixels. Two that are ``half`` as wide stand side by side."""

    name: str
    figure: Figure
    height: int = 400
    half: bool = False
    titled: bool = False
    indent: int = 10
    picking: Picking | None = None


@dataclass(frozen=True, eq=False)
class PageLink:
    """A button in each row of a table. It makes that row's ``changes``, and opens a page."""

    label: str
    page: str
    changes: Sequence[Mapping[Key, Any]]


@dataclass(frozen=True, eq=False)
class ResultTable:
    """Named columns. A 'brief' table is all in view, a 'leading' one stands above the charts, and
    a 'download' is not shown.

    Of a long table, ``columns`` may hold only the first rows. ``whole`` then makes all of them.
    """

    name: str
    columns: Columns
    form: Literal["full", "leading", "brief", "download"] = "full"
    whole: Callable[[], Columns] | None = None
    links: tuple[PageLink, ...] = ()

    def all_rows(self) -> Columns:
        """For a download or a report."""
        return self.whole() if self.whole else self.columns


@dataclass(frozen=True, eq=False)
class FleetTable:
    """A row for each asset, under a sentence. A click on a row sets the setting ``key`` to it."""

    sentence: str
    columns: Columns
    trends: Columns
    on_show: str
    key: Key


@dataclass(frozen=True)
class Action:
    """A button that changes settings. A value of None returns one to its default."""

    label: str
    changes: Mapping[Key, Any] = field(default_factory=dict)
    place: Place = "top"
    disabled: bool = False


@dataclass(frozen=True)
class Finding:
    """A line of the report's first page, and part of the study format.

    ``saving`` is the money a year that the ``action`` saves, within ``saving_range``.
    """

    subject: str
    text: str
    action: str = ""
    saving: float | None = None
    saving_range: tuple[float, float] | None = None
