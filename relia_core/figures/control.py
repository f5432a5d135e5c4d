"""The figures of the monitor page. However long the log, every signal stays in view."""

from collections.abc import Sequence

import numpy as np

from relia_core.arrays import Array, in_runs
from relia_core.figures.description import (
    BLUE,
    COLOURS,
    GREEN,
    GREY,
    RED,
    Axis,
    Figure,
    Series,
    clipped,
)
from relia_core.figures.sample_axis import SampleAxis, envelope, level_line, padded, shading, trace
from relia_core.figures.state_timeline import PALETTE
from relia_core.formatting import short, with_unit
from relia_core.monitoring.chart import CHARTS, Chart, Signals
from relia_core.monitoring.joint.chart import JointChart
from relia_core.monitoring.shewhart import ShewhartChart
from relia_core.monitoring.states import Harm
from relia_core.monitoring.watch import Watch

# Up to here each signal has a mark of its own. Beyond, those within a pixel share one.
MOST_MARKS = 4000
# With more signals than this, the shading of an episode stands for those inside it.
_FEW_MARKS = 100
# Without the red of signals, the first three are the colours of those stresses' states.
_LINES = tuple(colour for colour in PALETTE if colour != RED)


def stress_chart(watch: Watch, place: int, harm: Harm, along: SampleAxis) -> Figure:
    """One stress in its own unit, with its normal band, its episodes and its thresholds."""
    chart, shown = watch.chart, along.shown
    # The readings of a stop are drawn, but only high ones widen the axis.
    stress, judged = chart.log.stresses[place], ~np.isnan(chart.offsets(place)[0][shown])
    judged |= chart.excluded[shown] & ~chart.stopped[shown]
    values = chart.log.means[shown, place]
    _, lower, upper = chart.band(place, watch.alpha)
    band = envelope("Normal", along, lower[shown], upper[shown], GREEN)
    thresholds = [end for end in (harm.low, harm.high) if np.isfinite(end)]
    ends = [np.append(one.y, one.y_upper) for one in band if one.y_upper is not None]
    y = Axis(
        with_unit(clipped(stress.name), stress.unit),
        padded(
            np.concatenate([values[judged | (values > np.fmin.reduce(lower))], *ends, thresholds])
        ),
    )
    spans = [(one.first, one.last + 1) for one in watch.shifts if one.place == place]
    episodes = in_runs(len(chart.log), *np.array(spans, dtype=int).reshape(-1, 2).T)[shown]
    signalling = watch.signals.shift[shown, place] != 0
    if many := signalling.sum() > _FEW_MARKS:
        signalling &= ~episodes
    series = [
        *_background(chart, along, y),
        *shading("Episode", along, episodes, y, RED),
        *band,
        trace(clipped(stress.name), along, values, BLUE),
        *(
            Series(
                "line",
                f"Threshold {short(end)}",
                np.array(along.axis.limits),
                np.full(2, end),
                colour=COLOURS[4],
            )
            for end in thresholds
        ),
        *_marks(chart, along, values, signalling, "Stray signal" if many else "Signal"),
    ]
    return Figure(f"Control chart of {clipped(stress.name)}", along.axis, y, tuple(series))


def control_chart(signals: Signals, along: SampleAxis) -> Figure:
    """The chart's statistic and limit, with the signals marked and the baseline shaded."""
    chart, shown = signals.chart, along.shown
    statistic, limit = signals.statistic[shown], signals.limit[shown]
    worst = np.take_along_axis(statistic, np.abs(statistic).argmax(axis=1)[:, None], axis=1)[:, 0]
    top, series = max(np.abs(worst).max(), limit.max()), []
    if chart.is_two_sided:
        y = Axis("Standard deviations", padded(np.append(worst, [limit, -limit])))
        names = [clipped(stress.name, 20) for stress in chart.log.stresses]
        if len(names) > len(_LINES):
            names, statistic = ["Furthest stress"], worst[:, None]
        series.append(level_line("Limit", along, -limit, RED, in_legend=False))
    else:
        names = [
            "Distance from normal, over its limit"
            if chart.kind == "adaptive"
            else CHARTS[chart.kind]
        ]
        y = Axis(names[0], (0, 1.08 * top))
        if top > 30 * limit.min():
            y = Axis(names[0], (limit.min() / 100, 2 * top), "log")
    stopped = chart.stopped[shown]
    for name, values, colour in zip(names, statistic.T, _LINES, strict=False):
        series.append(
            trace(name, along, np.where(stopped, np.nan, values), colour, stopped, len(names))
        )
    series.append(
        level_line(
            "Limit" + (f" {short(signals.usual_limit, 4)}" if chart.kind != "adaptive" else ""),
            along,
            limit,
            RED,
        )
    )
    series += _marks(chart, along, worst, signals.beyond[shown])
    return Figure(CHARTS[chart.kind], along.axis, y, (*_background(chart, along, y), *series))


def scatter_chart(chart: ShewhartChart, place: int, alpha: float, along: SampleAxis) -> Figure:
    """A stress's moving range, or its s, with the limits."""
    stress, name = chart.log.stresses[place], "s" if chart.kind == "xbar" else "Moving range"
    values = chart.scatter[along.shown, place]
    centre, lower, upper = (one[along.shown] for one in chart.scatter_band(place, alpha))
    y = Axis(with_unit(name, stress.unit), padded(np.concatenate([values, lower, upper])))
    series = (
        *_background(chart, along, y),
        *envelope("Normal", along, lower, upper, GREEN),
        level_line("Centre line", along, centre, GREEN),
        trace(name, along, values, BLUE),
        *_marks(chart, along, values, (values > upper) & ~chart.excluded[along.shown]),
    )
    return Figure(f"{name} of {clipped(stress.name)}", along.axis, y, series)


def ellipse_plot(signals: Signals, pair: Sequence[int]) -> Figure:
    """Two stresses against each other. A joint chart has a region in which the pair is normal."""
    chart, series = signals.chart, []
    means, outline = chart.log.means[:, list(pair)], np.empty((2, 0))
    if isinstance(chart, JointChart):
        outline = chart.ellipse(pair, signals.alpha)
        series.append(
            Series("line", "Control ellipse", outline[0], outline[1], colour=RED, dashed=True)
        )
    drawn = ~np.isnan(means).any(axis=1) & ~chart.excluded
    axes = [
        Axis(
            with_unit(clipped(stress.name), stress.unit),
            padded(np.append(means[drawn, side], outline[side])),
        )
        for side, stress in enumerate(chart.log.stresses[place] for place in pair)
    ]
    for name, chosen, colour, marker in (
        ("Baseline", chart.in_baseline & ~signals.beyond, GREY, "circle"),
        ("New", ~chart.in_baseline & ~signals.beyond, BLUE, "circle"),
        ("Signal", signals.beyond, RED, "diamond"),
    ):
        rows = np.flatnonzero(chosen & drawn)
        if len(rows) > MOST_MARKS:
            # One point for each small cell of the plot that holds any.
            cells = [
                np.interp(means[rows, side], axes[side].limits, (0, 70)).astype(int)
                for side in (0, 1)
            ]
            rows = rows[np.unique(cells[0] * 71 + cells[1], return_index=True)[1]]
        if len(rows):
            series.append(
                _points(
                    name, means[rows, 0], means[rows, 1], colour, marker, chart.log.labels[rows]
                )
            )
    title = "Two stresses" + (" and their control ellipse" if outline.size else "")
    return Figure(title, axes[0], axes[1], tuple(series))


def small_trend(watch: Watch, points: int = 60) -> list[float]:
    """The offsets from normal of the stress that matters most, in equal parts of the log.

    They lie between −1 and 1, on a scale that leaves ordinary scatter nearly flat.
    """
    offsets, usual = watch.chart.offsets(watch.focus)
    if not len(offsets := offsets[~np.isnan(offsets)]):
        return []
    means = np.array([part.mean() for part in np.array_split(offsets, min(points, len(offsets)))])
    return (means / max(np.abs(means).max(), 5 * usual)).round(2).tolist()


def _points(name: str, x: Array, y: Array, colour: str, marker: str, samples: Array) -> Series:
    labels = tuple(f"Sample {clipped(str(label))}" for label in samples)
    return Series("points", name, x, y, colour=colour, marker=marker, labels=labels)


def _marks(
    chart: Chart, along: SampleAxis, values: Array, signalling: Array, title: str = "Signal"
) -> list[Series]:
    series, shown = [], along.shown
    for name, marked, colour, marker in (
        (title, signalling, RED, "diamond"),
        ("Left out", chart.excluded[shown] & ~chart.stopped[shown], GREY, "x"),
    ):
        rows = np.flatnonzero(marked & ~np.isnan(values))
        if len(rows) > MOST_MARKS:
            rows = rows[along.one_for_each_pixel(rows, np.abs(values[rows]))]
        if len(rows):
            labels = chart.log.labels[shown][rows]
            series.append(_points(name, along.x[rows], values[rows], colour, marker, labels))
    return series


def _background(chart: Chart, along: SampleAxis, y: Axis) -> list[Series]:
    used = np.flatnonzero(chart.in_baseline[along.shown])
    baseline = in_runs(len(along.x), used[:1], used[-1:] + 1)
    return [
        *shading("Baseline", along, baseline, y, GREY),
        *shading("Stopped or starting", along, chart.stopped[along.shown], y, COLOURS[5]),
    ]
