"""Fit a life distribution: the one entry point, which picks the right solver."""

from contextlib import suppress
from dataclasses import replace

from relia_core.errors import NoEstimateError, ReliaError, require_choice
from relia_core.life.data import LifeData
from relia_core.life.empirical.ranks import RANKS
from relia_core.life.engine.existence import require_scale, require_shape
from relia_core.life.engine.search import search
from relia_core.life.engine.solution import METHODS, Solution
from relia_core.life.engine.straight_fit import bias_corrected, by_regression, fit_straight
from relia_core.life.engine.threshold_fit import fit_threshold
from relia_core.life.models.base import Model
from relia_core.life.models.log_location_scale import LogLocationScale, Weibull
from relia_core.life.models.registry import MODELS
from relia_core.life.models.searched import SearchedModel
from relia_core.life.models.threshold import ThresholdWeibull
from relia_core.life.result import LifeFit

BETA_RANGE = (0.05, 100.0)


def fit_life(
    data: LifeData,
    model: str = "weibull",
    method: str = "mle",
    *,
    ranks: str = "benard",
    beta: float | None = None,
    correct_bias: bool = False,
) -> LifeFit:
    """Fit a distribution to lives.

    Parameters
    ----------
    data
        From ``read_lives``, or from one of the constructors of ``LifeData``.
    model
        'weibull', 'lognormal', 'exponential', or another name of ``relia fit --model``.
    method
        'mle' (maximum likelihood), or median rank regression of time on rank ('rrx') or of rank
        on time ('rry').
    ranks
        'benard' or 'exact'.
    beta
        A known Weibull shape.
    correct_bias
        Whether to remove the small-sample bias of the Weibull's maximum-likelihood β.

    Returns
    -------
    LifeFit
        Where the data does not determine the model, a NoEstimateError says why.

    Examples
    --------
    >>> from relia_core import LifeData, fit_life
    >>> hours = [12, 20, 34, 65, 91, 134, 178, 246, 378, 450, 512]
    >>> failed = [1, 0, 0, 1, 1, 0, 1, 0, 1, 1, 0]
    >>> round(fit_life(LifeData.from_arrays(hours, failed)).parameters["beta"], 3)
    1.046
    """
    if not isinstance(data, LifeData):
        raise TypeError("fit_life takes a LifeData: use read_lives or LifeData.from_arrays.")
    require_choice("model", model, MODELS)
    require_choice("method", method, METHODS)
    require_choice("ranks", ranks, RANKS)
    chosen = MODELS[model]
    if beta is not None:
        if model != "weibull":
            raise ReliaError("A known β can be given for the Weibull model only.")
        require_beta(beta)
        chosen = Weibull(sigma=1 / beta)
    if correct_bias and (model, method, beta) != ("weibull", "mle", None):
        raise ReliaError("The bias correction is for a Weibull β found by maximum likelihood.")
    if method != "mle" and not has_regression(model):
        raise ReliaError(
            f"The {chosen.title.lower()} model is no straight line on probability paper, so it"
            " is fitted by maximum likelihood only."
        )

    if isinstance(chosen, ThresholdWeibull):
        return LifeFit(fit_threshold(fit_straight(data, Weibull(), ranks), method))
    if not isinstance(chosen, LogLocationScale):
        return LifeFit(replace(solve(data, chosen, {}), ranks=ranks))
    solution = fit_straight(data, chosen, ranks)
    if method != "mle":
        return LifeFit(by_regression(solution, method))
    return LifeFit(bias_corrected(solution) if correct_bias else solution)


def solve(data: LifeData, model: Model, solved: dict[str, Solution]) -> Solution:
    """The maximum-likelihood fit. ``solved`` keeps those of this data, to fit each model once."""
    if isinstance(model, LogLocationScale):
        if isinstance(model, ThresholdWeibull):
            return fit_threshold(fit_straight(data, Weibull()), "mle")
        return fit_straight(data, model)
    assert isinstance(model, SearchedModel)
    if model.name not in solved:
        require_scale(data)
        require_shape(data)
        simpler = []
        for contained in model.contained:
            with suppress(NoEstimateError):
                # A search compares its heights with theirs, so all must come from the same rows.
                lives = data if isinstance(contained, SearchedModel) else data.condensed
                simpler.append(solve(lives, contained, solved))
        solved[model.name] = search(data, model, simpler)
    return solved[model.name]


def has_regression(model: str) -> bool:
    """Whether the model can be fitted by rank regression."""
    return isinstance(MODELS[model], LogLocationScale)


def require_beta(beta: float) -> None:
    """Refuse an assumed shape that no real failure mode has."""
    if not BETA_RANGE[0] <= beta <= BETA_RANGE[1]:
        raise ReliaError(f"β must lie between {BETA_RANGE[0]:g} and {BETA_RANGE[1]:g}.")
