"""The figures of an accelerated test."""

import numpy as np
from contourpy import contour_generator

from relia_core.alt.checks import residuals
from relia_core.alt.questions import along, stress_range
from relia_core.alt.result import AltFit
from relia_core.arrays import Array, spread_indices
from relia_core.errors import ReliaError
from relia_core.figures.axes import log_limits
from relia_core.figures.description import (
    BLUE,
    COLOURS,
    GREEN,
    GREY,
    MARKERS,
    MOST_POINTS,
    RED,
    Axis,
    Figure,
    Series,
    clipped,
)
from relia_core.figures.probability import ages_along, band_name, position_points
from relia_core.formatting import short, with_unit
from relia_core.life.data import LifeData
from relia_core.life.empirical.ranks import plotting_positions
from relia_core.life.models.base import Distribution
from relia_core.life.result import Confidence

MOST_DRAWN_LEVELS = 14


def life_stress_plot(fit: AltFit, use: Array, place: int, confidence: Confidence) -> Figure:
    """Life against one stress, with the other at its use value."""
    study, x = fit.study, _stress_axis(fit, use, place)
    values = np.linspace(*x.limits, 41)
    b10, median = (fit.b_life(along(use, place, values), share) for share in (0.1, 0.5))
    lower, upper = fit.band(b10, confidence)
    series = [
        Series("band", f"B10, {band_name(confidence)}", values, lower, upper),
        Series("line", "B10", values, fit.value(b10)),
        Series("line", "Median", values, fit.value(median), colour=GREEN, dashed=True),
    ]
    title = "Life against stress"
    if study.steps is None:
        tested = study.levels[:, place]
        shifts = [
            fit.design.shift(fit.theta, at) for at in (along(use, place, tested), study.levels)
        ]
        time = study.data.time * np.exp(shifts[0] - shifts[1])[study.level]
        moved = ""
        if len(use) == 2:
            moved = f", moved to {fit.relation.stresses[1 - place].text(use[1 - place])}"
        series += _lives(study.data, tested[study.level], time, moved)
    heights = np.concatenate([one.y for one in series[1:]])
    y = Axis(with_unit("Life", study.data.unit), log_limits(heights), "log")
    return Figure(title, x, y, tuple(series))


def with_use_marked(figure: Figure, fit: AltFit, use: Array, place: int) -> Figure:
    """The life–stress plot with the present use stress."""
    at, life = use[place : place + 1], fit.value(fit.b_life(use, 0.1))
    marks = (
        Series("guide", "Use", np.repeat(at, 2), np.array(figure.y.limits), colour=GREY),
        Series("points", "B10 at use", at, life, colour=RED, marker="diamond"),
    )
    return Figure(figure.title, figure.x, figure.y, (*figure.series, *marks))


def levels_plot(fit: AltFit, use: Array, confidence: Confidence) -> Figure:
    """Each level's failures with the law's line for it, and the line at use."""
    study = fit.study
    places = np.flatnonzero(study.failures)
    if study.steps is not None or len(places) > MOST_DRAWN_LEVELS:
        return pooled_plot(fit, use, confidence)
    points = [
        _positions(
            study.at_level(int(place)),
            fit.at(study.levels[place]),
            clipped(fit.relation.text(study.levels[place])),
            COLOURS[1 + index % 7],
            MARKERS[index % 8],
        )
        for index, place in enumerate(places)
    ]
    figure = _paper("Probability plot by level", fit, use, confidence, points)
    ages = ages_along(figure.x)
    lines = (
        Series(
            "line",
            f"{own.name}, by the law",
            ages,
            100 * fit.at(study.levels[place]).unreliability(ages),
            colour=own.colour,
            dashed=True,
            in_legend=False,
        )
        for own, place in zip(points, places, strict=True)
    )
    return Figure(figure.title, figure.x, figure.y, (*lines, *figure.series))


def pooled_plot(fit: AltFit, use: Array, confidence: Confidence) -> Figure:
    """All lives moved to the use condition. They lie on the line if the whole model is right."""
    moved = fit.study.equivalent(fit.factors(use, fit.study.levels))
    points = _positions(moved, fit.at(use), "Failures, moved to use", RED, "circle")
    return _paper("Probability plot at use stress", fit, use, confidence, [points])


def residual_plot(fit: AltFit) -> Figure:
    """Each life over its fitted median. The levels should scatter alike around 1."""
    medians, ratios = residuals(fit)
    x = Axis(with_unit("Fitted median life", fit.study.data.unit), log_limits(medians, 0.1), "log")
    y = Axis("Life ÷ fitted median", log_limits(np.append(ratios, 1)), "log")
    guide = Series("guide", "The law", np.array(x.limits), np.ones(2), colour=GREY)
    return Figure("Residuals", x, y, (*_lives(fit.study.data, medians, ratios), guide))


def contour_map(fit: AltFit, use: Array) -> Figure:
    """Lines of equal B10 over two stresses."""
    x, y = (_stress_axis(fit, use, place) for place in (0, 1))
    across, up = np.meshgrid(*(np.linspace(*axis.limits, 60) for axis in (x, y)))
    lives = fit.value(fit.b_life(np.column_stack([across.ravel(), up.ravel()]), 0.1))
    if not (np.isfinite(lives) & (lives > 0)).all():
        raise ReliaError("The fitted life changes too steeply over these stresses to be mapped.")
    contours = contour_generator(across, up, np.log(lives).reshape(across.shape))
    rounded = np.unique(
        [float(f"{life:.2g}") for life in np.quantile(lives, np.linspace(0.04, 0.96, 7))]
    )
    series = []
    for life, colour in zip(rounded[::-1], COLOURS, strict=False):
        lines = [np.asarray(piece) for piece in contours.lines(np.log(life))]
        pieces = [np.vstack([piece, [np.nan] * 2]) for piece in lines]
        if pieces:
            line, name = np.vstack(pieces), f"B10 {short(life)} {fit.study.data.unit}".strip()
            series.append(Series("line", name, line[:, 0], line[:, 1], colour=colour))
    tested = fit.study.levels[:MOST_POINTS]
    series += [
        Series("points", "Tested", tested[:, 0], tested[:, 1], colour=GREY),
        Series("points", "Use", use[:1], use[1:], colour=RED, marker="diamond"),
    ]
    return Figure("Contours of B10 life", x, y, tuple(series))


def _stress_axis(fit: AltFit, use: Array, place: int) -> Axis:
    stress = fit.relation.stresses[place]
    return Axis(with_unit(stress.name, stress.unit), stress_range(fit, use, place)[:2])


def _lives(data: LifeData, x: Array, y: Array, suffix: str = "") -> list[Series]:
    series = []
    for name, chosen, colour, marker in (
        ("Failures", data.failed, GREY, "circle"),
        ("Still working", ~data.failed & (y > 0), COLOURS[4], "triangle-up"),
    ):
        rows = np.flatnonzero(chosen)
        rows = rows[np.argsort(y[rows])][spread_indices(len(rows), MOST_POINTS)]
        if len(rows):
            series.append(
                Series("points", name + suffix, x[rows], y[rows], None, colour, marker=marker)
            )
    return series


def _positions(data: LifeData, fitted: Distribution, name: str, colour: str, marker: str) -> Series:
    return position_points(plotting_positions(data), fitted, name, colour, marker)


def _paper(
    title: str, fit: AltFit, use: Array, confidence: Confidence, points: list[Series]
) -> Figure:
    at_use, percents = fit.at(use), np.concatenate([*(one.y for one in points), [2.0]])
    times = np.concatenate([*(one.x for one in points), at_use.quantile([0.05, 0.9])])
    x = Axis(with_unit("Age", fit.study.data.unit), log_limits(times), "log")
    low = 10 ** np.floor(np.log10(max(percents.min(), 1e-9) * 0.8))
    high = 99 if percents.max() < 99 else 99.99
    y = Axis("Unreliability (% failed)", (low, high), fit.model.paper.name)
    ages, coarse = ages_along(x), ages_along(x, 25)
    lower, upper = fit.band(fit.reliability(use, coarse), confidence)
    name = f"Use: {clipped(fit.relation.text(use))}"
    series = (
        Series("band", band_name(confidence), coarse, 100 * (1 - upper), 100 * (1 - lower)),
        Series("line", name, ages, 100 * at_use.unreliability(ages), colour=BLUE),
        *points,
    )
    return Figure(title, x, y, series)
