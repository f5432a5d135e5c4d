"""The figures of the plant page."""

import numpy as np

from relia_core.arrays import Array
from relia_core.figures.axes import log_limits
from relia_core.figures.description import (
    BLUE,
    GREY,
    MOST_POINTS,
    RED,
    Axis,
    Figure,
    Series,
    clipped,
)
from relia_core.formatting import level, rough_share, with_unit
from relia_core.maintenance.plant.losses import Losses
from relia_core.maintenance.repairs import PowerLaw, Repairs, mean_cumulative

_MOST_BARS, _MOST_NAMES = 10, 6


def pareto_plot(losses: Losses, measure: str, noun: str, unit: str) -> Figure:
    """The largest first, each with its share and the running total of the shares."""
    order = np.argsort(-losses.measures[measure], kind="stable")
    totals, failed = (
        one[order].astype(float) for one in (losses.measures[measure], losses.of_failures[measure])
    )
    shown = order[:_MOST_BARS]
    shares = np.maximum(totals[: len(shown)], 0) / np.maximum(totals, 0).sum()
    totals, failed, place = totals[: len(shown)], failed[: len(shown)], np.arange(len(shown))
    longest = max(totals.max(), failed.max(), 1e-9)
    texts = tuple(
        f"{rough_share(own)} (Σ {rough_share(so_far)})"
        for own, so_far in zip(shares, np.cumsum(shares), strict=True)
    )
    series = [_bars("Failures", 0 * failed, failed, RED)]
    if (totals > failed).any():
        series.append(_bars("Planned and other work", failed, np.maximum(totals, failed), BLUE))
    ends = np.maximum(totals, failed) + 0.23 * longest
    series.append(Series("text", "Share", ends, place, in_legend=False, labels=texts))
    some = f", first {len(shown)} of {len(order):,}" if len(order) > len(shown) else ""
    labels = tuple(clipped(losses.names[one]) for one in shown)
    return Figure(
        f"{measure.capitalize()} by {noun}",
        Axis(with_unit(measure.capitalize(), unit), (0, 1.47 * longest)),
        Axis(f"{noun.capitalize()}{some}", (len(shown) - 0.5, -0.5), "category", labels),
        tuple(series),
    )


def _bars(name: str, start: Array, end: Array, colour: str) -> Series:
    place, gaps = np.arange(len(end)), np.full(len(end), np.nan)
    x, y = (np.column_stack([*ends, gaps]).ravel() for ends in ((start, end), (place, place)))
    return Series("bars", name, x, y, colour=colour)


def frequency_plot(losses: Losses, noun: str) -> Figure | None:
    """To the right a thing fails often, and at the top it takes long to repair."""
    if losses.mttr is None or not len(timed := np.flatnonzero(losses.mttr[0] > 0)):
        return None
    timed = timed[np.argsort(-(losses.failures * losses.mttr[0])[timed])][:MOST_POINTS]
    failures, hours = losses.failures[timed].astype(float), losses.mttr[0][timed]
    names = tuple(clipped(losses.names[one]) for one in timed)
    x, y = (
        log_limits(np.append(one, [one.min() / 1.3, one.max() * 1.3])) for one in (failures, hours)
    )
    often, long = failures.mean(), np.average(hours, weights=failures)
    above = hours[:_MOST_NAMES] * (y[1] / y[0]) ** 0.05
    series = (
        Series("guide", "Mean", np.array([often, often]), np.array(y[::-1]), colour=GREY),
        Series("guide", "Mean", np.array(x), np.array([long, long]), colour=GREY),
        Series("points", noun.capitalize(), failures, hours, labels=names),
        Series(
            "text",
            "Name",
            failures[:_MOST_NAMES],
            above,
            in_legend=False,
            labels=names[:_MOST_NAMES],
        ),
    )
    axes = Axis("Failures", x, "log"), Axis("Mean time to repair (h)", y, "log")
    return Figure(f"Frequency against repair time, by {noun}", *axes, series)


def cumulative_plot(data: Repairs, law: PowerLaw, confidence: float) -> Figure:
    """The mean failures per asset. A curve that bends upwards is getting worse."""
    ages, mean, lower, upper = mean_cumulative(data, confidence)
    span = np.linspace(data.start.min(), data.end.max(), 200)
    fitted = law.failures(span) - law.failures(span[:1])
    series = (
        Series("band", f"{level(confidence)} bounds", ages, lower, upper),
        Series("points", "Observed", ages, mean),
        Series("line", "Crow–AMSAA", span, fitted, colour=RED),
    )
    y = Axis("Failures per asset", (0, 1.05 * max(upper.max(), fitted[-1])))
    return Figure(
        "Mean cumulative failures",
        Axis(with_unit("Age", data.unit), (span[0], span[-1])),
        y,
        series,
    )
