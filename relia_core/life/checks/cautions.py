"""Reasons to doubt a fit that its numbers alone do not show."""

from collections.abc import Iterator

import numpy as np

from relia_core.formatting import counted, percent, quantity
from relia_core.life.checks.goodness_of_fit import anderson_darling_rejects
from relia_core.life.engine.solution import Solution
from relia_core.notes import Note

FEW_FAILURES = 10
MOST_FOR_WEIBAYES = 3


def cautions(solution: Solution) -> Iterator[Note]:
    """The warnings that apply to this fit."""
    yield from _few_failures(solution)
    yield from _poor_fit(solution)
    yield from _extrapolation(solution)
    if (at_once := float(solution.distribution.unreliability(0.0))) > 0.005:
        yield (
            Note(
                "failed-at-age-zero",
                f"This model has {percent(at_once)} of units failed at age 0. Unless some really"
                " are dead on arrival, do not rely on it for early life.",
            )
        )


def _poor_fit(solution: Solution) -> Iterator[Note]:
    if not solution.data.is_rankable:
        return
    # With very many failures, a departure can be beyond chance and still too small to matter.
    points = solution.positions
    departure = np.abs(solution.distribution.unreliability(points.time) - points.fraction).max()
    if departure > 0.015 * points.fraction[-1] and anderson_darling_rejects(solution):
        yield (
            Note(
                "poor-fit",
                f"Poor fit: the points depart from the {solution.model.title} line more than"
                " chance explains (Anderson–Darling, p < 0.05). The bounds do not"
                " allow for that. Compare distributions before relying on these figures.",
            )
        )


def _few_failures(solution: Solution) -> Iterator[Note]:
    failures = solution.data.failures
    if len(solution.maximum.theta) == 1 or failures >= FEW_FAILURES:
        return
    if failures <= MOST_FOR_WEIBAYES:
        yield (
            Note(
                "very-few-failures",
                f"With only {counted(failures, 'failure')} the slope is little more than a guess."
                " Weibayes, which takes β from experience, is more dependable here.",
            )
        )
    else:
        yield (
            Note(
                "few-failures",
                f"Only {failures} failures: the estimates may move a lot with the next one."
                " Decide on the bounds, not on the estimate.",
            )
        )


def _extrapolation(solution: Solution) -> Iterator[Note]:
    data, fitted = solution.data, solution.distribution
    longest = data.time.max()
    b10, median = fitted.quantile(np.array([0.1, 0.5]))
    beyond = "B10, the median and the mean life lie" if b10 > longest else "The mean life lies"
    if longest < b10 < np.inf or 1.5 * longest < median < np.inf:
        yield (
            Note(
                "extrapolation",
                f"{beyond} beyond the oldest unit ({quantity(longest, data.unit)}). That is"
                " extrapolation: it holds only if the same line continues, and the bounds do not"
                " cover the risk that it bends.",
            )
        )
