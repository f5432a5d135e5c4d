"""Fit a life distribution: the one entry point, which picks the right solver."""

from dataclasses import replace

import numpy as np

from relia_core.errors import NoEstimateError, ReliaError, require_choice
from relia_core.life.data import LifeData
from relia_core.life.existence import USE_WEIBAYES, require_scale, require_shape
from relia_core.life.families import EXTREME_VALUE
from relia_core.life.likelihood import Observations, typical_life
from relia_core.life.models import MODELS
from relia_core.life.models.base import Distribution
from relia_core.life.models.log_location_scale import LogLocationScale, Weibull
from relia_core.life.newton import maximise
from relia_core.life.ranks import RANKS
from relia_core.life.regression import regress
from relia_core.life.result import LifeFit
from relia_core.life.solution import METHODS, Solution
from relia_core.life.weibull_solver import solve_weibull

BETA_RANGE = (0.05, 100.0)


def fit_life(
    data: LifeData,
    model: str = "weibull",
    method: str = "mle",
    *,
    ranks: str = "benard",
    beta: float | None = None,
) -> LifeFit:
    """Fit a distribution to lives.

    ``method`` is 'mle' (maximum likelihood), or median rank regression of time on rank ('rrx')
    or of rank on time ('rry'), with ``ranks`` 'benard' or 'exact'. ``beta`` fixes the Weibull
    shape at a known value. Raises NoEstimateError where the data does not determine the model.
    """
    if not isinstance(data, LifeData):
        raise TypeError("fit_life takes a LifeData: build one with LifeData.from_arrays.")
    require_choice("model", model, MODELS)
    require_choice("method", method, METHODS)
    require_choice("ranks", ranks, RANKS)
    chosen = MODELS[model]
    if beta is not None:
        if model != "weibull":
            raise ReliaError("A known β can be given for the Weibull model only.")
        require_beta(beta)
        chosen = Weibull(sigma=1 / beta)
    assert isinstance(chosen, LogLocationScale)
    solution = _straight_line(data, chosen, ranks)
    if method != "mle":
        scale = solution.distribution.scale
        theta = regress(chosen, solution.positions, scale, method)
        solution = replace(solution, distribution=Distribution(chosen, theta, scale), method=method)
    return LifeFit(solution)


def require_beta(beta: float) -> None:
    """Refuse an assumed shape that no real failure mode has."""
    if not BETA_RANGE[0] <= beta <= BETA_RANGE[1]:
        raise ReliaError(f"β must lie between {BETA_RANGE[0]:g} and {BETA_RANGE[1]:g}.")


def _straight_line(data: LifeData, model: LogLocationScale, ranks: str) -> Solution:
    require_scale(data)
    if model.sigma is None:
        require_shape(data)
    if model.family is EXTREME_VALUE and data.is_rankable:
        maximum, scale = solve_weibull(data, model.sigma and 1 / model.sigma)
    else:
        scale = typical_life(data)
        maximum = maximise(model.family, Observations.of(data, scale), sigma=model.sigma)
    if (
        model.sigma is None
        and maximum.theta[1] < -np.log(50)
        and np.ptp(data.upper[data.failed]) == 0
    ):
        raise NoEstimateError(
            "All failures are at one age, and the other units stopped barely later. The slope"
            f" would only reflect that small gap, so no usable estimate exists. {USE_WEIBAYES}"
        )
    return Solution(data, Distribution(model, maximum.theta, scale), maximum, ranks=ranks)
