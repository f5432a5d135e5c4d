"""The figures that show what a forecast of remaining life rests on."""

from collections.abc import Mapping, Sequence

import numpy as np

from relia_core.degradation.backtest import Record
from relia_core.figures.description import BLUE, GREY, RED, Axis, Figure, Series, clipped
from relia_core.formatting import level, with_unit

_MOST_BARS = 12


def record_plot(record: Record, names: Sequence[str], unit: str) -> Figure:
    """Each unit's forecast and interval against its true time left. ``names`` are theirs."""
    ends = np.concatenate([record.truth, np.minimum(record.upper, 2 * record.truth.max())])
    top, right = 1.06 * float(ends.max()), 1.1 * float(record.truth.max())
    diagonal = np.array([0, right])
    series = [Series("line", "A perfect forecast", diagonal, diagonal, colour=GREY, dashed=True)]
    interval = f"{level(record.confidence)} interval"
    for chosen, name, colour, marker in (
        (record.held, f"{interval} held", BLUE, "circle"),
        (~record.held, f"{interval} missed", RED, "x"),
    ):
        if not chosen.any():
            continue
        truth, breaks = record.truth[chosen], np.full(chosen.sum(), np.nan)
        lower, median, upper = (
            np.minimum(one[chosen], 2 * top) for one in (record.lower, record.median, record.upper)
        )
        across, up = (
            np.column_stack([truth, truth, breaks]),
            np.column_stack([lower, upper, breaks]),
        )
        labels = tuple(clipped(names[place]) for place in np.flatnonzero(chosen).tolist())
        series += [
            Series("trace", interval, across.ravel(), up.ravel(), colour=colour, in_legend=False),
            Series("points", name, truth, median, colour=colour, marker=marker, labels=labels),
        ]
    x = Axis(with_unit("True time left", unit), (0, right))
    y = Axis(with_unit("Forecast time left", unit), (0, top))
    return Figure("Forecasts against what happened", x, y, tuple(series))


def indicators_plot(shares: Mapping[str, float]) -> Figure:
    """The indicators that carry the most, from ``shares`` in falling order."""
    names = list(shares)[:_MOST_BARS][::-1]
    lengths, places = 100 * np.array([shares[name] for name in names]), np.arange(len(names))
    breaks = np.full(len(names), np.nan)
    across = np.column_stack([0 * lengths, lengths, breaks]).ravel()
    up = np.column_stack([places, places, breaks]).ravel()
    x = Axis("Share of the combined indicator (%)", (0, 1.08 * lengths.max()))
    y = Axis("", (-0.6, len(names) - 0.4), "category", tuple(map(clipped, names)))
    return Figure("What shows the wear", x, y, (Series("bars", "Share", across, up),))
