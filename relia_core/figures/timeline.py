"""The lives derived from a work-order log, along the calendar."""

import numpy as np

from relia_core.figures.description import BLUE, GREY, RED, Axis, Figure, Series, clipped
from relia_core.life.data import LifeData
from relia_core.tables.life.lives import Spans

_MOST_LINES = 30


def timeline(data: LifeData, spans: Spans) -> Figure:
    """A line for each asset, with a mark where each life starts and ends."""
    names, line = np.unique(spans.asset.astype(str), return_inverse=True)
    shown = line < _MOST_LINES
    start, end, line, failed = spans.start[shown], spans.end[shown], line[shown], data.failed[shown]
    gaps = np.full(len(line), np.nan)
    series = (
        Series(
            "line",
            "In service",
            np.column_stack([start, end, gaps]).ravel(),
            np.column_stack([line, line, gaps]).ravel(),
            colour=GREY,
        ),
        Series("points", "Suspended", end[~failed], line[~failed], colour=BLUE, marker="square"),
        Series("points", "Failed", end[failed], line[failed], colour=RED, marker="x"),
    )
    margin = 0.03 * (end.max() - start.min()) + 1
    labels = tuple(clipped(name) for name in names[:_MOST_LINES])
    some = f", first {_MOST_LINES} of {len(names):,}" if len(names) > _MOST_LINES else ""
    return Figure(
        "Lives derived from the log",
        Axis("Date", (start.min() - margin, end.max() + margin), "date"),
        Axis(f"Asset{some}", (len(labels) - 0.5, -0.5), "category", labels),
        series,
    )
