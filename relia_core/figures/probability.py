"""The probability plot: failures, fitted line and bounds on the model's own paper."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from relia_core.arrays import Array, spread_indices
from relia_core.figures.axes import log_limits
from relia_core.figures.description import (
    BLUE,
    COLOURS,
    GREY,
    MARKERS,
    MOST_POINTS,
    Axis,
    Figure,
    Series,
    clipped,
)
from relia_core.formatting import level, number, quantity, with_unit
from relia_core.life.data import LifeData
from relia_core.life.empirical.ranks import Positions
from relia_core.life.engine import quantities
from relia_core.life.models.base import Distribution
from relia_core.life.result import Confidence, LifeFit


def probability_plot(
    fit: LifeFit,
    confidence: Confidence,
    beside: Mapping[str, LifeFit] | None = None,
    *,
    from_origin: bool = True,
) -> Figure:
    """One fit with its points, bounds and guides, and the lines of other fits of the same data.

    With ``from_origin``, a model that has a failure-free time is drawn against t − t0.
    """
    solution = fit.solution
    points = failure_points(fit, "Failures")
    x, y = paper_axes([fit], [points])
    origin = failure_free_time(fit) if from_origin else 0.0
    if origin:
        x = _axis_from(origin, fit, points)
    ages = _since(origin, ages_along(x))
    series = [
        *([] if solution.on_spike else [bounds_band(fit, confidence, x, origin=origin)]),
        fitted_line(fit, fit.description, ages),
        *(
            fitted_line(other, name, ages, colour, dashed=True)
            for (name, other), colour in zip((beside or {}).items(), COLOURS[1:], strict=False)
        ),
        points,
        *suspension_marks(fit.data),
        *_guides(fit, replace(x, limits=(x.limits[0] + origin, x.limits[1] + origin)), y),
    ]
    if origin:
        series = [_moved(one, origin) for one in series]
    paper = solution.model.paper.title
    title = f"{paper} probability plot"
    if solution.model.title != paper:
        title += f", {solution.model.title.lower().replace('weibull', 'Weibull')} model"
    return Figure(title, x, y, tuple(series))


def failure_free_time(fit: LifeFit) -> float:
    """t0, or 0 for a model that has none."""
    fitted = fit.solution.distribution
    return float(fitted.scale * fitted.model.origin(fitted.theta))


def overlay_plot(
    title: str, parts: Mapping[str, LifeFit], confidence: Confidence, whole: LifeFit | Distribution
) -> Figure:
    """Groups or modes, each in its own colour, and the dashed line of all of them together."""
    shown = dict(list(parts.items())[: len(COLOURS)])
    styles = list(zip(shown.items(), COLOURS, MARKERS, strict=False))
    points = [
        failure_points(fit, clipped(name), colour, mark) for (name, fit), colour, mark in styles
    ]
    x, y = paper_axes(list(shown.values()), points)
    ages = ages_along(x)
    series = []
    for (name, fit), colour, _ in styles:
        # More than three bands hide each other, and those of searched models are slow.
        if len(shown) <= 3 and fit.solution.limits is None:
            series.append(bounds_band(fit, confidence, x, colour, clipped(name)))
        series.append(fitted_line(fit, f"{clipped(name)}, fit", ages, colour, in_legend=False))
    if isinstance(whole, LifeFit):
        series += [fitted_line(whole, "All pooled", ages, GREY, dashed=True)]
        series += [*suspension_marks(whole.data), *_guides(whole, x, y)]
    else:
        percent = 100 * whole.unreliability(ages)
        series.append(Series("line", whole.model.title, ages, percent, colour=GREY, dashed=True))
    return Figure(title, x, y, (*series, *points))


def candidates_plot(fits: Sequence[LifeFit]) -> Figure:
    """Several models of the same data, on Weibull paper."""
    points = failure_points(fits[0], "Failures", GREY)
    x, y = paper_axes(list(fits), [points])
    lines = [
        fitted_line(fit, fit.solution.model.title, ages_along(x, 400), colour, dashed=place > 0)
        for place, (fit, colour) in enumerate(zip(fits, COLOURS, strict=False))
    ]
    return Figure("Distributions compared", x, replace(y, scale="weibull"), (points, *lines))


def failure_points(fit: LifeFit, name: str, colour: str = BLUE, marker: str = "circle") -> Series:
    """A fit's failures on probability paper."""
    return position_points(fit.solution.positions, fit.solution.distribution, name, colour, marker)


def position_points(
    points: Positions, fitted: Distribution, name: str, colour: str, marker: str
) -> Series:
    """The plotting positions, thinned for drawing but with both tails whole."""
    drawn = spread_indices(len(points.time), MOST_POINTS)
    fraction = points.fraction[drawn]
    if points.given:
        # What failed before the first entry is unseen, so the fit supplies it.
        unseen = fitted.unreliability(points.given)
        fraction = unseen + (1 - unseen) * fraction
    return Series("points", name, points.time[drawn], 100 * fraction, colour=colour, marker=marker)


def suspension_marks(data: LifeData) -> list[Series]:
    """A mark on the time axis at each age at which a unit was suspended."""
    ages = np.unique(data.lower[~data.failed & (data.lower > 0)])
    drawn = ages[spread_indices(len(ages), 300)]
    return [Series("marks", "Suspensions", drawn, np.empty(0), colour=GREY)] if len(ages) else []


def fitted_line(
    fit: LifeFit,
    name: str,
    ages: Array,
    colour: str = BLUE,
    *,
    dashed: bool = False,
    in_legend: bool = True,
) -> Series:
    """Percent failed by each age."""
    percent = 100 * fit.solution.distribution.unreliability(ages)
    return Series("line", name, ages, percent, colour=colour, dashed=dashed, in_legend=in_legend)


def bounds_band(
    fit: LifeFit,
    confidence: Confidence,
    x: Axis,
    colour: str = BLUE,
    owner: str = "",
    origin: float = 0.0,
) -> Series:
    """The bounds on percent failed. A one-sided band runs from the line to its one bound."""
    ages, lower, upper = reliability_band(fit, confidence, _since(origin, ages_along(x, 49)))
    name = (f"{owner}, " if owner else "") + band_name(confidence)
    return Series(
        "band", name, ages, 100 * (1 - upper), 100 * (1 - lower), colour, in_legend=not owner
    )


def reliability_band(
    fit: LifeFit, confidence: Confidence, ages: Array
) -> tuple[Array, Array, Array]:
    """The ages, and the lower and upper edge of the band of reliability at each."""
    asked = quantities.reliability(fit.solution.distribution, ages)
    centre, lower, upper, _ = fit.evaluate(asked, confidence)
    # Beta-binomial bounds end where the ranks end.
    drawn = (lower > 0) | (upper < 1) | (confidence.bounds != "beta-binomial")
    lower, upper = (
        centre if confidence.sides == "upper" else lower,
        centre if confidence.sides == "lower" else upper,
    )
    return ages[drawn], lower[drawn], upper[drawn]


def band_name(confidence: Confidence) -> str:
    """'90 % bounds', or '90 % lower bound on life'."""
    sides = "bounds" if confidence.sides == "both" else f"{confidence.sides} bound on life"
    return f"{level(confidence.level)} {sides}"


def ages_along(x: Axis, count: int = 200) -> Array:
    """Evenly spaced ages across a time axis."""
    return np.geomspace(*x.limits, count)


def paper_axes(fits: list[LifeFit], points: list[Series]) -> tuple[Axis, Axis]:
    """Axes that hold every point, and B10 and η unless those lie absurdly far off."""
    times = np.concatenate([fit.data.time for fit in fits])
    times = times[times > 0]
    first, last = times.min(), times.max()
    lives = np.concatenate([fit.solution.distribution.quantile([0.05, 0.75]) for fit in fits])
    near = lives[(lives > first / 100) & (lives < last * 30)]
    x = Axis(with_unit("Age", fits[0].data.unit), log_limits(np.append(near, [first, last])), "log")

    percents = np.concatenate([series.y for series in points] + [[2.0]])
    low = 10 ** np.floor(np.log10(max(percents.min(), 1e-14) * 0.8))
    high = next((top for top in (99, 99.9, 99.99, 99.999) if percents.max() < top), 99.99999)
    # Where only a few percent have failed, the upper part of the paper would be empty.
    reached = max(100 * float(fit.solution.distribution.unreliability(x.limits[1])) for fit in fits)
    high = next((top for top in (5, 20, 50) if 1.5 * max(reached, percents.max()) < top), high)
    return x, Axis("Unreliability (% failed)", (low, high), fits[0].solution.model.paper.name)


def _axis_from(origin: float, fit: LifeFit, points: Series) -> Axis:
    """The axis of t − t0. A failure that lies next to t0 does not stretch it without end."""
    times = np.append(points.x, [fit.data.time.max(), *fit.solution.distribution.quantile([0.05])])
    since = times - origin
    title = f"Age − t0, with t0 = {number(origin)}"
    return Axis(
        with_unit(title, fit.data.unit), log_limits(since[since > 1e-9 * since.max()]), "log"
    )


def _since(origin: float, times: Array) -> Array:
    """The ages that lie these times after the origin. None lies before a unit was new."""
    return (origin + times)[origin + times > 0]


def _moved(series: Series, origin: float) -> Series:
    """On the axis of t − t0, which has no place for a suspension before t0."""
    since = series.x - origin
    return replace(series, x=since[since > 0] if series.kind == "marks" else since)


def _guides(fit: LifeFit, x: Axis, y: Axis) -> list[Series]:
    guides = []
    for label, fraction in (("B10", 0.1), fit.solution.model.marked_life):
        age = float(fit.solution.distribution.quantile(fraction))
        if x.limits[0] < age < x.limits[1] and 100 * fraction < y.limits[1]:
            corner = [x.limits[0], age, age], [100 * fraction, 100 * fraction, y.limits[0]]
            name = f"{label} = {quantity(age, fit.data.unit)}"
            guides.append(
                Series("guide", name, np.array(corner[0]), np.array(corner[1]), colour=GREY)
            )
    return guides
