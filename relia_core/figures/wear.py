"""The figures of the remaining-life page."""

from collections.abc import Mapping

import numpy as np
from scipy import special

from relia_core.arrays import Array, spread_indices
from relia_core.degradation.data import WearData
from relia_core.degradation.outlook import UnitForecast
from relia_core.figures.description import (
    BLUE,
    GREEN,
    GREY,
    MOST_POINTS,
    RED,
    Axis,
    Figure,
    Series,
    clipped,
    with_unit,
)
from relia_core.figures.sample_axis import padded
from relia_core.figures.state_timeline import CALM, PALETTE
from relia_core.formatting import level, short
from relia_core.monitoring.states import IN_CONTROL

_FORECAST = "#8E6BC9"


def colours_of_states(states: tuple[str, ...]) -> dict[str, str]:
    """Single stresses before their combinations, as on the monitor page."""
    active = sorted(
        (name for name in states if name != IN_CONTROL), key=lambda n: (n.count("+"), n.casefold())
    )
    return {IN_CONTROL: CALM} | {
        name: PALETTE[place % len(PALETTE)] for place, name in enumerate(active)
    }


def wear_plot(
    data: WearData,
    unit: int,
    threshold: float,
    now: UnitForecast | None,
    start: UnitForecast | None = None,
) -> Figure:
    """The unit's readings by state, and the fan of its wear up to the threshold."""
    rows = np.flatnonzero(data.unit == unit)
    rows = rows[spread_indices(len(rows), MOST_POINTS)]
    time, reading = data.time[rows], data.reading(data.level[rows])
    series, end = (
        [Series("trace", "Readings", time, reading, colour=GREY, in_legend=False)],
        time[-1],
    )
    for forecast, is_now in ((start, False), (now, True)):
        if forecast is None:
            continue
        wear, times = forecast.fan
        # Beyond a few medians an open-ended interval would squeeze the rest of the plot.
        times = time[-1] + np.minimum(
            times, 4 * max(times[-1, 1] if np.isfinite(times[-1, 1]) else 0, time[-1])
        )
        heights, end = data.reading(forecast.level + wear), max(end, times[-1, 2 if is_now else 1])
        if is_now:
            ages = np.unique(times)
            low, high = (np.interp(ages, times[:, side], heights) for side in (2, 0))
            series.append(
                Series(
                    "band",
                    f"{level(forecast.asked.confidence)} interval",
                    ages,
                    low,
                    high,
                    _FORECAST,
                )
            )
        name, colour = ("Median", _FORECAST) if is_now else ("Starting case", GREY)
        series.append(Series("line", name, times[:, 1], heights, colour=colour, dashed=not is_now))
    colours = colours_of_states(data.states)
    for state, name in enumerate(data.states):
        if (own := data.state[rows] == state).any():
            label = clipped(name) if len(data.states) > 1 else "Readings"
            series.append(Series("points", label, time[own], reading[own], colour=colours[name]))
    x = Axis(with_unit("Age", data.time_unit), padded(np.array([time[0], end])))
    series.append(
        Series(
            "guide",
            f"Threshold {short(threshold)} {data.wear_unit}".strip(),
            np.array(x.limits),
            np.full(2, threshold),
            colour=RED,
        )
    )
    low, high = padded(np.append(reading, threshold))
    y = Axis(with_unit(clipped(data.title), data.wear_unit), (low, high + 0.06 * (high - low)))
    return Figure("Wear and forecast", x, y, tuple(series))


def survival_plot(
    title: str,
    time: Array,
    curves: Mapping[str, Array],
    unit: str,
    colours: Mapping[str, str] | None = None,
) -> Figure:
    """Reliability against further time. A grey curve is dashed, as the case to compare with."""
    colours = colours or {"Starting case": GREY}
    series = [
        Series(
            "line",
            clipped(name),
            time,
            100 * curve,
            colour=colours.get(name, _FORECAST),
            dashed=colours.get(name) == GREY,
        )
        for name, curve in curves.items()
    ]
    x = Axis(with_unit("Further running", unit), (0, float(time[-1])))
    return Figure(title, x, Axis("Chance of still working (%)", (0, 102)), tuple(series))


def track_plot(ages: Array, lives: Array, confidence: float, unit: str) -> Figure:
    """The forecast age at failure, as it stood after each inspection."""
    ends = ages[:, None] + np.minimum(lives, 5 * np.median(lives[:, 1]) + lives[:, 1:2])
    ends = np.where(np.isfinite(ends), ends, np.nan)
    series = (
        Series("band", f"{level(confidence)} interval", ages, ends[:, 0], ends[:, 2], _FORECAST),
        Series("trace", "Median", ages, ends[:, 1], colour=_FORECAST),
    )
    x = Axis(with_unit("Age at the inspection", unit), padded(ages))
    y = Axis(
        with_unit("Forecast age at failure", unit),
        padded(np.append(ends[np.isfinite(ends)], ages[-1])),
    )
    return Figure("The forecast at each inspection", x, y, series)


def threshold_map(
    axes: Mapping[str, Array], life: Array, present: tuple[float, float], unit: str
) -> Figure:
    """Mean remaining life over two thresholds."""
    across, up = axes.values()
    x, y = (
        Axis(
            clipped(title, 44),
            (1.5 * values[0] - 0.5 * values[1], 1.5 * values[-1] - 0.5 * values[-2]),
        )
        for title, values in axes.items()
    )
    series = (
        Series("grid", with_unit("Mean life left", unit), across, up, cells=life, in_legend=False),
        Series(
            "points",
            "The sliders",
            np.array(present[:1]),
            np.array(present[1:]),
            colour=RED,
            marker="diamond",
        ),
    )
    return Figure("Life left over two thresholds", x, y, series)


def steps_plot(scores: Array) -> Figure:
    """The steps of wear against the fitted process, both as normal deviates."""
    drawn = spread_indices(len(scores), MOST_POINTS)
    expected = special.ndtri((drawn + 0.5) / len(scores))
    ends = np.array(padded(np.append(expected, scores[drawn])))
    series = (
        Series("line", "A perfect fit", ends, ends, colour=GREY, dashed=True),
        Series("points", "Steps of wear", expected, scores[drawn], colour=BLUE),
    )
    x, y = (
        Axis(f"{side} (standard deviations)", (ends[0], ends[1]))
        for side in ("Expected", "Observed")
    )
    return Figure("Check of the fit", x, y, series)


def shock_plot(step: float, curves: Mapping[str, Array]) -> Figure:
    """Reliability, which falls only at the steps."""
    size = max(int((curve > 1e-3).sum()) for curve in curves.values()) + 2
    series = tuple(
        Series(
            "steps", name, step * np.arange(len(curve[:size])), 100 * curve[:size], colour=colour
        )
        for (name, curve), colour in zip(curves.items(), (BLUE, GREEN), strict=False)
    )
    return Figure(
        "Wear with stress shocks",
        Axis("Age", (0, step * size)),
        Axis("Chance of still working (%)", (0, 102)),
        series,
    )
