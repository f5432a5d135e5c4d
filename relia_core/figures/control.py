"""The figures of the monitor page. However long the log, every signal stays in view."""

from collections.abc import Sequence

import numpy as np

from relia_core.arrays import Array
from relia_core.figures.description import BLUE, COLOURS, GREY, RED, Axis, Figure, Series, clipped
from relia_core.figures.sample_axis import SampleAxis, extremes, level_line, padded
from relia_core.figures.state_timeline import PALETTE
from relia_core.formatting import number, short, with_unit
from relia_core.monitoring.charts import CHARTS
from relia_core.monitoring.monitor import Signals
from relia_core.monitoring.single_stress import control_ellipse, own_limits
from relia_core.monitoring.states import Harm

# Up to here each signal has a mark of its own. Beyond, those within a pixel share one.
MOST_MARKS = 4000
# Without the red of signals, the first three are the colours of those stresses' states.
_LINES = tuple(colour for colour in PALETTE if colour != RED)


def control_chart(signals: Signals, along: SampleAxis) -> Figure:
    """The chart's statistic and limit, with the signals marked and the baseline shaded."""
    chart, shown = signals.chart, along.shown
    statistic, limit = chart.statistic[shown], signals.limit[shown]
    top, series = max(np.abs(statistic).max(), limit.max()), []
    if chart.kind == "transformation":
        y = Axis("Standard deviations", padded(np.append(statistic, [limit, -limit])))
        names = [clipped(stress.name, 20) for stress in chart.log.stresses]
        series.append(level_line("Limit", along, -limit, RED, in_legend=False))
    else:
        names = [CHARTS[chart.kind]]
        far = top > 30 * limit.min()
        y = (
            Axis(names[0], (limit.min() / 100, 2 * top), "log")
            if far
            else Axis(names[0], (0, 1.08 * top))
        )
    for place, (name, values) in enumerate(zip(names, statistic.T, strict=True)):
        series.append(_trace(name, along, values, _LINES[place % len(_LINES)], len(names)))
    series.append(level_line(f"Limit {number(signals.usual_limit)}", along, limit, RED))
    worst = np.take_along_axis(statistic, np.abs(statistic).argmax(axis=1)[:, None], axis=1)[:, 0]
    series += _marks(signals, along, worst)
    return Figure(CHARTS[chart.kind], along.axis, y, (*_shading(signals, along, y), *series))


def stress_chart(signals: Signals, place: int, harm: Harm, along: SampleAxis) -> Figure:
    """One stress in its own unit, with its own limits and its engineering thresholds."""
    stress, values = signals.chart.log.stresses[place], signals.chart.log.means[along.shown, place]
    lower, upper = (ends[along.shown] for ends in own_limits(signals, place))
    thresholds = [end for end in (harm.low, harm.high) if np.isfinite(end)]
    y = Axis(
        with_unit(clipped(stress.name), stress.unit),
        padded(np.concatenate([values, lower, upper, thresholds])),
    )
    series = [
        *_shading(signals, along, y),
        _trace(clipped(stress.name), along, values, BLUE, 1),
        level_line("Control limits", along, upper, RED),
        level_line("Control limits", along, lower, RED, in_legend=False),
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
        *_marks(signals, along, values, signals.shift[along.shown, place] != 0),
    ]
    return Figure(f"Control chart of {clipped(stress.name)}", along.axis, y, tuple(series))


def ellipse_plot(signals: Signals, pair: Sequence[int]) -> Figure:
    """Two stresses against each other, with the region in which the pair is normal."""
    chart = signals.chart
    means, outline = chart.log.means[:, list(pair)], control_ellipse(signals, pair)
    axes = [
        Axis(
            with_unit(clipped(stress.name), stress.unit),
            padded(np.append(means[:, side], outline[side])),
        )
        for side, stress in enumerate(chart.log.stresses[place] for place in pair)
    ]
    series = [Series("line", "Control ellipse", outline[0], outline[1], colour=RED, dashed=True)]
    for name, chosen, colour, marker in (
        ("Baseline", chart.in_baseline & ~signals.beyond, GREY, "circle"),
        ("New", ~chart.in_baseline & ~signals.beyond & ~chart.excluded, BLUE, "circle"),
        ("Signal", signals.beyond, RED, "diamond"),
    ):
        rows = np.flatnonzero(chosen)
        if len(rows) > MOST_MARKS:
            # One point for each small cell of the plot that holds any.
            cells = [
                np.interp(means[rows, side], axes[side].limits, (0, 70)).astype(int)
                for side in (0, 1)
            ]
            rows = rows[np.unique(cells[0] * 71 + cells[1], return_index=True)[1]]
        if len(rows):
            series.append(
                Series(
                    "points",
                    name,
                    means[rows, 0],
                    means[rows, 1],
                    colour=colour,
                    marker=marker,
                    labels=_names(chart.log.labels[rows]),
                )
            )
    return Figure("Two stresses and their control ellipse", axes[0], axes[1], tuple(series))


def _names(labels: Array) -> tuple[str, ...]:
    return tuple(f"Sample {clipped(str(label))}" for label in labels)


def _trace(name: str, along: SampleAxis, values: Array, colour: str, rivals: int) -> Series:
    drawn = extremes(values, max(150, 1000 // rivals))
    return Series("trace", name, along.x[drawn], values[drawn], colour=colour)


def _marks(
    signals: Signals, along: SampleAxis, values: Array, chosen: Array | None = None
) -> list[Series]:
    chart, series = signals.chart, []
    beyond = signals.beyond[along.shown] if chosen is None else chosen
    for name, marked, colour, marker in (
        ("Signal", beyond, RED, "diamond"),
        ("Excluded", chart.excluded[along.shown], GREY, "x"),
    ):
        rows = np.flatnonzero(marked)
        if len(rows) > MOST_MARKS:
            rows = rows[along.one_for_each_pixel(rows, np.abs(values[rows]))]
        if len(rows):
            labels = _names(chart.log.labels[along.shown][rows])
            series.append(
                Series(
                    "points",
                    name,
                    along.x[rows],
                    values[rows],
                    colour=colour,
                    marker=marker,
                    labels=labels,
                )
            )
    return series


def _shading(signals: Signals, along: SampleAxis, y: Axis) -> list[Series]:
    used = np.flatnonzero(signals.chart.in_baseline[along.shown])
    if not len(used):
        return []
    ends = along.edges[[used[0], used[-1] + 1]]
    return [
        Series("band", "Baseline", ends, np.full(2, y.limits[0]), np.full(2, y.limits[1]), GREY)
    ]
