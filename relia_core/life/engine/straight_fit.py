"""Fit a model that is a straight line on probability paper."""

from dataclasses import replace

import numpy as np

from relia_core.errors import NoEstimateError, NoShapeError
from relia_core.life.bounds.conditional import Conditional
from relia_core.life.data import LifeData
from relia_core.life.engine.existence import USE_WEIBAYES, require_scale, require_shape
from relia_core.life.engine.likelihood import Observations, typical_life
from relia_core.life.engine.newton import maximise
from relia_core.life.engine.regression import regress
from relia_core.life.engine.solution import Solution
from relia_core.life.engine.weibull_solver import solve_weibull
from relia_core.life.models.base import Distribution
from relia_core.life.models.families import EXTREME_VALUE
from relia_core.life.models.log_location_scale import LogLocationScale, Weibull

# The slope above which failures at a single age give no usable estimate.
_STEEPEST_FROM_ONE_AGE = 50


def fit_straight(data: LifeData, model: LogLocationScale, ranks: str = "benard") -> Solution:
    """By maximum likelihood."""
    require_scale(data)
    if model.sigma is None:
        require_shape(data)
    if model.family is EXTREME_VALUE and data.is_rankable:
        maximum, scale = solve_weibull(data, model.sigma and 1 / model.sigma)
    else:
        scale = typical_life(data.condensed)
        maximum = maximise(model.family, Observations.of(data.condensed, scale), sigma=model.sigma)
    steep = model.sigma is None and maximum.theta[1] < -np.log(_STEEPEST_FROM_ONE_AGE)
    if steep and np.ptp(data.upper[data.failed]) == 0:
        raise NoShapeError(
            "All failures are at one age, and the other units stopped barely later. The slope"
            f" would only reflect that small gap, so no usable estimate exists. {USE_WEIBAYES}"
        )
    return Solution(data, Distribution(model, maximum.theta, scale), maximum, ranks=ranks)


def by_regression(solution: Solution, method: str) -> Solution:
    """The same model, with the line drawn through the points."""
    model, scale = solution.model, solution.distribution.scale
    assert isinstance(model, LogLocationScale)
    theta = regress(model, solution.positions, scale, method)
    return replace(solution, distribution=Distribution(model, theta, scale), method=method)


def bias_corrected(solution: Solution) -> Solution:
    """The Weibull with a β that is right on average, and the best η for that β.

    The conditional density gives the distribution of β̂/β, so β̂ is divided by its mean.
    """
    data = solution.data
    if data.failures < 3 or data.entry is not None or not Conditional.applies(solution):
        raise NoEstimateError(
            "The bias correction needs three failures or more, and all units watched from new."
        )
    cloud = Conditional(solution)
    sigma = float(np.average(np.exp(cloud.thetas[1]), weights=cloud.weight))
    refit, scale = (
        fit_straight(data, Weibull(sigma=sigma)).distribution,
        solution.distribution.scale,
    )
    theta = np.array([refit.theta[0] + np.log(refit.scale / scale), np.log(sigma)])
    return replace(solution, distribution=Distribution(solution.model, theta, scale))
