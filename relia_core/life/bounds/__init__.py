"""Confidence bounds, and the choice among their methods."""

from relia_core.errors import require_choice
from relia_core.life.bounds.base import Bounds
from relia_core.life.bounds.chi_square import ChiSquare
from relia_core.life.bounds.conditional import Conditional
from relia_core.life.bounds.contour import LikelihoodContour
from relia_core.life.bounds.fisher import Fisher
from relia_core.life.bounds.pivotal import Pivotal
from relia_core.life.solution import Solution

BOUNDS = {
    "auto": "Automatic",
    "fisher": "Fisher matrix",
    "lr": "Likelihood ratio",
}

# From here on each tail of the Fisher bounds is within about half a point of its promise.
MANY_FAILURES = 1000


def make_bounds(solution: Solution, name: str) -> Bounds:
    """The method of this name, set up for one fit."""
    require_choice("bounds", name, BOUNDS)
    if name == "fisher":
        return Fisher(solution)
    if name == "lr":
        return LikelihoodContour(solution)
    return _automatic(solution)


def _automatic(solution: Solution) -> Bounds:
    data = solution.data
    if solution.method != "mle":
        return Pivotal(solution) if data.is_rankable else Fisher(solution)
    if len(solution.maximum.theta) == 1 and not data.has_intervals:
        return ChiSquare(solution, one_more=not data.is_failure_censored)
    if data.failures > MANY_FAILURES:
        return Fisher(solution)
    if len(solution.maximum.theta) == 2 and Conditional.applies(solution):
        return Conditional(solution)
    return LikelihoodContour(solution)
