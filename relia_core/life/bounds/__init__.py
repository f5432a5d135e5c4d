"""Confidence bounds, and the choice among their methods."""

from relia_core.errors import require_choice
from relia_core.life.bounds.absent import NoBounds
from relia_core.life.bounds.base import Bounds
from relia_core.life.bounds.chi_square import ChiSquare
from relia_core.life.bounds.conditional import Conditional
from relia_core.life.bounds.contour import LikelihoodContour
from relia_core.life.bounds.fisher import Fisher
from relia_core.life.bounds.pivotal import Pivotal
from relia_core.life.bounds.region import LikelihoodRegion
from relia_core.life.bounds.standard import BainEngelhardt, BetaBinomial
from relia_core.life.engine.solution import Solution

BOUNDS = {
    "auto": "Automatic",
    "fisher": "Fisher matrix",
    "lr": "Likelihood ratio",
    "iec": "IEC 61649 (Bain–Engelhardt)",
    "beta-binomial": "Beta-binomial",
}

# From here on each tail of the Fisher bounds is within about half a point of its promise.
MANY_FAILURES = 1000


def make_bounds(solution: Solution, name: str) -> Bounds:
    """The method of this name, set up for one fit."""
    require_choice("bounds", name, BOUNDS)
    if solution.on_spike:
        return NoBounds(solution)
    if name == "beta-binomial":
        return BetaBinomial(solution)
    if name == "iec":
        known_beta = len(solution.maximum.theta) == 1 and not solution.data.has_intervals
        return ChiSquare(solution, one_more=True) if known_beta else BainEngelhardt(solution)
    # A t0 found by regression has no likelihood behind it.
    if name == "auto" or (solution.limits is not None and solution.method != "mle"):
        return _automatic(solution)
    return Fisher(solution) if name == "fisher" else _likelihood_ratio(solution)


def _likelihood_ratio(solution: Solution) -> Bounds:
    return LikelihoodContour(solution) if solution.limits is None else LikelihoodRegion(solution)


def _automatic(solution: Solution) -> Bounds:
    data = solution.data
    # Without ranks a regression's errors cannot be simulated, so the likelihood gives the bounds.
    if solution.method != "mle" and data.is_rankable:
        return Pivotal(solution)
    if len(solution.maximum.theta) == 1 and not data.has_intervals:
        return ChiSquare(solution, one_more=not data.is_failure_censored)
    if data.failures > MANY_FAILURES and not solution.degenerate:
        return Fisher(solution)
    straight = solution.limits is None and len(solution.maximum.theta) == 2
    if straight and Conditional.applies(solution):
        return Conditional(solution)
    return _likelihood_ratio(solution)
