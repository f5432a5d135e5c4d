"""Maximum likelihood for models with several maxima: climb from many starting points."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import NoEstimateError
from relia_core.formatting import counted, quantity
from relia_core.life.data import LifeData
from relia_core.life.engine.differences import Function, covariance, with_gradient
from relia_core.life.engine.likelihood import Observations, log_likelihood
from relia_core.life.engine.newton import Maximum
from relia_core.life.engine.solution import Solution
from relia_core.life.models.base import Distribution
from relia_core.life.models.searched import MOST_SHAPE, SearchedModel, failure_times
from relia_core.notes import Note

# A smaller gain in log-likelihood over a contained model is no gain.
_NO_GAIN = 1e-5
_LONG = 50_000
_ROUGH_BINS = 20


@np.errstate(all="ignore")
def search(data: LifeData, model: SearchedModel, simpler: list[Solution]) -> Solution:
    """The best maximum found. It is never below the fits of the models that it contains."""
    size = model.limits.shape[1]
    if data.failures < size:
        raise NoEstimateError(
            f"The {model.title.lower()} model has {size} parameters, and the data only"
            f" {counted(data.failures, 'failure')}. That allows only a simpler model."
        )
    scale = float(data.time.max())
    observed = Observations.of(data.condensed, scale)
    exact, quick = (
        partial(log_likelihood, model, observed=o) for o in (observed, observed.condensed)
    )
    # On a very long file the hills are found on fewer rows still, and only the best is climbed
    # with care. Heights there are per unit, or the climbs would go on for gains that mean nothing.
    is_rough = data.condensed is not data
    scouted = observed.in_bins(_ROUGH_BINS) if is_rough else observed.condensed
    divisor = data.units if is_rough else 1

    def scout(thetas: Array, rows: Observations = scouted) -> Array:
        return log_likelihood(model, thetas, rows) / divisor

    embedded = [model.embed(solution.distribution, scale) for solution in simpler]
    every = np.vstack([model.limits, *embedded])
    limits = np.array([every.min(axis=0), every.max(axis=0)])

    families = (np.clip(family.T, *limits).T for family in model.starts(scouted))
    starts = [family[:, scout(family).argmax()] for family in families]
    tops = np.array([climb(scout, start, limits) for start in [*starts, *embedded]])
    heights = quick(tops.T)
    # Many climbs end on the same top, and on a long file each exact height takes a while.
    _, distinct, which = np.unique(heights.round(3), return_index=True, return_inverse=True)
    heights = exact(tops.T) if observed.size < _LONG else exact(tops[distinct].T)[which]
    floor = max((solution.maximum.log_likelihood for solution in simpler), default=-np.inf)
    spiked = _on_spike(model, tops, limits)
    smooth = ~spiked & (heights > floor + _NO_GAIN)
    best = (
        np.where(smooth, heights, -np.inf).argmax()
        if model.avoids_spikes and smooth.any()
        else heights.argmax()
    )
    if not np.isfinite(max(heights[best], floor)):
        raise NoEstimateError(f"The {model.title.lower()} model cannot describe this data.")

    top = tops[best]
    if is_rough:
        top = climb(partial(scout, rows=observed.condensed), top, limits)
    theta = _polish(exact, quick, top, limits, 6 if observed.size < _LONG else 1)
    height = float(exact(theta[:, None])[0])
    notes = []
    collapsed = height <= floor + _NO_GAIN
    if collapsed:
        # Of contained models that fit equally well, the first listed is the simplest.
        place = next(
            n for n, s in enumerate(simpler) if s.maximum.log_likelihood > floor - _NO_GAIN
        )
        theta, height = embedded[place], floor
        notes.append(
            Note(
                "no-better-than-simpler",
                f"This fit is no better than the simpler {simpler[place].model.title} model, which"
                " it contains, so its further parameters mean nothing.",
            )
        )
    elif heights.max() > height + _NO_GAIN:
        notes.append(
            Note(
                "spike-avoided",
                "A part that collapses onto one failure or one tie fits better still, but"
                " describes no population. The best fit without such a spike is shown.",
            )
        )
    spike = bool(_on_spike(model, theta[None], limits)[0])
    theta = model.ordered(theta)
    notes += _doubts(model, theta, observed, data, spike=spike, collapsed=collapsed)
    maximum = Maximum(theta, covariance(quick, theta, limits), height)
    return Solution(
        data,
        Distribution(model, theta, scale),
        maximum,
        notes=tuple(notes),
        limits=np.array([np.minimum(limits[0], theta), np.maximum(limits[1], theta)]),
        degenerate=spike or collapsed,
    )


def _on_spike(model: SearchedModel, thetas: Array, limits: Array) -> Array:
    shapes = list(model.shapes)
    return np.atleast_1d((thetas[:, shapes] > limits[1, shapes] - 1e-4).any(axis=1))


def climb(height: Function, start: Array, limits: Array) -> Array:
    """The top of the hill on which ``start`` lies."""
    # scipy.optimize takes 0.3 s to import, and the plain Weibull page does not need it.
    from scipy import optimize

    level = float(height(start[:, None])[0])
    if not np.isfinite(level):
        return start
    # A cliff of −∞ would stop the line search; its depth's logarithm is a slope to climb back.
    size = 1 + abs(level)

    def cost(point: Array) -> tuple[float, Array]:
        value, gradient = with_gradient(height, point, limits)
        fall = min(level - value, 1e300)
        if fall <= size:
            return fall, -gradient
        return size * (1 + np.log(fall / size)), -gradient * size / fall

    options = {"maxiter": 300, "ftol": 1e-10, "gtol": 1e-6, "maxcor": 20}
    return optimize.minimize(
        cost, start, jac=True, method="L-BFGS-B", bounds=limits.T, options=options
    ).x


def _polish(exact: Function, quick: Function, theta: Array, limits: Array, steps: int) -> Array:
    """A few Newton steps on the full data, along the parameters that are not on a limit."""
    free = (theta > limits[0] + 1e-9) & (theta < limits[1] - 1e-9)
    information = np.linalg.pinv(covariance(quick, theta, limits), rcond=1e-20, hermitian=True)
    inverse = np.linalg.pinv(information[np.ix_(free, free)], hermitian=True)
    for _ in range(steps):
        height, gradient = with_gradient(exact, theta, limits)
        step = np.zeros_like(theta)
        step[free] = inverse @ gradient[free]
        trials = np.clip(theta + np.outer([1, 0.3, 0.05], step), *limits)
        heights = exact(trials.T)
        if heights.max() > height:
            theta = trials[heights.argmax()]
        if not heights.max() > height + 1e-9:
            break
    return theta


def _doubts(
    model: SearchedModel,
    theta: Array,
    observed: Observations,
    data: LifeData,
    *,
    spike: bool,
    collapsed: bool,
) -> Iterator[Note]:
    time, weight = failure_times(observed.condensed)
    shares = model.shares(theta, time)
    parts = [] if shares is None else [weight * shares, weight * (1 - shares)]
    if spike:
        where = ""
        for part in parts:
            if part.max() > 0.6 * part.sum() > 0.3:
                age = quantity(time[part.argmax()] * observed.scale, data.unit)
                tied = weight[part.argmax()] > 1
                where = f" onto the {'tie' if tied else 'failure'} at {age}"
        yield (
            Note(
                "spike",
                f"A shape ended on its limit (a slope of about {MOST_SHAPE:g}): part of the model"
                f" has collapsed{where or ' into a spike'}. The limit sets that part, not the"
                " data, so the fit has no bounds. A simpler model would have them.",
            )
        )
    elif not collapsed and parts and (least := min(part.sum() for part in parts)) < 3:
        yield Note(
            "thin-part",
            f"One of the two parts rests on about {least:.1f} failures, and may be an accident.",
        )
    for one in model.parameters(theta, observed.scale).values():
        if one.link == "log" and -np.inf < one.values < -700:
            yield (
                Note(
                    "tiny-parameter",
                    f"{one.label} is too small to write in this unit of time: its natural"
                    f" logarithm is {one.values:.6g}. The results are not affected.",
                )
            )
    if len(time) <= len(theta):
        yield Note(
            "too-many-parameters",
            f"{counted(len(time), 'failure age')} cannot support {len(theta)} parameters.",
        )
    if data.failures < model.advised_failures:
        yield (
            Note(
                "few-failures-for-parts",
                f"IEC 61649 asks for {model.advised_failures} failures or more for a model of"
                f" several parts; there are {data.failures}.",
            )
        )
