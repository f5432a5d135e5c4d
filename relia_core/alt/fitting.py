"""Fit a life distribution with one shape for all levels, and a scale that follows a law."""

import numpy as np

from relia_core.alt.data import AltData
from relia_core.alt.laws import Relation
from relia_core.alt.result import AltFit, JointSolution
from relia_core.alt.surface import LawTerms, Surface
from relia_core.arrays import Array
from relia_core.errors import NoEstimateError, ReliaError, require_choice
from relia_core.formatting import counted
from relia_core.life.engine.differences import covariance, with_gradient
from relia_core.life.engine.likelihood import Observations, typical_life
from relia_core.life.engine.newton import Maximum, maximise
from relia_core.life.engine.search import climb
from relia_core.life.fitting import fit_life
from relia_core.life.models.base import Distribution
from relia_core.life.models.log_location_scale import LogLocationScale
from relia_core.life.models.registry import MODELS
from relia_core.notes import Note

ALT_MODELS = ("weibull", "lognormal", "exponential", "bathtub")
METHODS = {"mle": "maximum likelihood", "ls": "least squares on ln t"}
_FAR = 300.0
_NO_BATHTUB = Note(
    "no-bathtub",
    "The data does not support the bathtub's second part, which vanishes or collapses onto one"
    " failure. Choose the Weibull.",
)


def fit_alt(
    study: AltData, relation: Relation, model: str = "weibull", method: str = "mle"
) -> AltFit:
    """Raises NoEstimateError, with the reason, where the test does not determine the model."""
    require_choice("model", model, ALT_MODELS)
    require_choice("method", method, METHODS)
    design = LawTerms.of(study, relation)
    needed = design.size + {"exponential": 1, "bathtub": 5}.get(model, 2)
    if study.data.failures < needed:
        raise NoEstimateError(
            f"This model has {needed} parameters, and the test only"
            f" {counted(study.data.failures, 'failure')}. Choose a simpler law or distribution."
        )
    surface = Surface(study, design, MODELS[model], typical_life(study.data))
    notes: tuple[Note, ...] = ()
    if method == "ls":
        maximum = _least_squares(surface)
    elif study.steps is None and model != "bathtub":
        maximum = _newton(surface)
    else:
        surface, maximum, notes = _search(surface)
    fitted = Distribution(surface.model, maximum.theta, surface.scale)
    limits = _limits(surface, maximum.theta)
    joint = JointSolution(study.data, fitted, maximum, notes=notes, limits=limits, surface=surface)
    return AltFit(joint, method)


def _newton(surface: Surface) -> Maximum:
    study, model = surface.study, surface.model
    assert isinstance(model, LogLocationScale)
    terms, offset = surface.design.at(study.levels)
    observed = Observations.of(study.equivalent(np.exp(-offset)), surface.scale)
    rows = np.column_stack([np.ones(len(terms)), terms])[study.level]
    try:
        found = maximise(model.family, observed, rows, model.sigma)
    except NoEstimateError as error:
        raise NoEstimateError(
            "The failures are too few, or too alike, to give both the law and the scatter of lives."
            " If they were found at inspections, give the start and end of each interval."
        ) from error
    last = rows.shape[1]
    order = [0, *range(last, len(found.theta)), *range(1, last)]
    stretch = observed.exact.weight @ offset[study.level[observed.exact.index]]
    return Maximum(
        found.theta[order], found.covariance[np.ix_(order, order)], found.log_likelihood - stretch
    )


def _least_squares(surface: Surface) -> Maximum:
    """The lognormal's maximum, with the spread and the errors of ordinary regression."""
    data = surface.study.data
    if data.suspensions or not data.is_rankable or surface.study.steps is not None:
        raise ReliaError(
            "Least squares needs the exact failure time of every unit, at constant stress. It"
            " would be wrong for this data: use maximum likelihood."
        )
    if surface.model.name != "lognormal":
        raise ReliaError("Least squares on ln t implies the lognormal distribution. Choose that.")
    found = _newton(surface)
    inflation = data.units / (data.units - surface.design.size - 1)
    theta = found.theta.copy()
    theta[1] += np.log(inflation) / 2
    return Maximum(theta, found.covariance * inflation, float(surface(theta[:, None])[0]))


def _search(surface: Surface) -> tuple[Surface, Maximum, tuple[Note, ...]]:
    """From guesses at the slopes: move the lives to one level, fit them, and climb from there."""
    study, design, model = surface.study, surface.design, surface.model
    if model.name == "bathtub":
        guesses = [fit_alt(study, design.relation).theta[2:]]
    else:
        axes = np.eye(design.size)
        guesses = [np.zeros(design.size), *axes, *-axes]
    tops = []
    for slopes in guesses:
        for _ in range(2 if model.name == "bathtub" else 1):
            moved = study.equivalent(np.exp(-design.shift(slopes, study.levels)))
            life = fit_life(moved, model.name).solution
            own = Surface(study, design, model, life.distribution.scale)
            start = np.append(life.maximum.theta, slopes)
            theta = climb(own, start, _limits(own, start))
            slopes = theta[len(theta) - design.size :]
            tops.append((float(own(theta[:, None])[0]), own, theta, life.degenerate))
    _, surface, theta, degenerate = max(tops, key=lambda top: top[0])
    notes = (_NO_BATHTUB,) if degenerate else ()
    limits = _limits(surface, theta)
    spread = covariance(surface, theta, limits)
    height, gradient = with_gradient(surface, theta, limits)
    if surface(trial := np.clip(theta + spread @ gradient, *limits)[:, None])[0] > height:
        theta = trial[:, 0]
    if model.name != "bathtub" and np.diag(spread).max() > 100:
        raise NoEstimateError(
            "The failures fall in too few of the steps to tell the effect of stress from that of"
            " age. Add failures, or choose the exponential distribution."
        )
    return surface, Maximum(theta, spread, float(surface(theta[:, None])[0])), notes


def _limits(surface: Surface, theta: Array) -> Array:
    limits = np.outer([-_FAR, _FAR], np.ones(len(theta)))
    if (own := getattr(surface.model, "limits", None)) is not None:
        limits[:, : own.shape[1]] = own
    return np.array([np.minimum(limits[0], theta), np.maximum(limits[1], theta)])
