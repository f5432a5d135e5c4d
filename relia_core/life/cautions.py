"""Reasons to doubt a fit that its numbers alone do not show."""

from collections.abc import Iterator

import numpy as np

from relia_core.formatting import counted, number
from relia_core.life.solution import Solution

FEW_FAILURES = 10


def cautions(solution: Solution) -> Iterator[str]:
    """The warnings that apply to this fit."""
    yield from _few_failures(solution)
    yield from _extrapolation(solution)


def _few_failures(solution: Solution) -> Iterator[str]:
    failures = solution.data.failures
    if len(solution.maximum.theta) == 1 or failures >= FEW_FAILURES:
        return
    if failures < 4:
        yield (
            f"With only {counted(failures, 'failure')} the slope is little more than a guess."
            " Weibayes, which takes β from experience, is more dependable here."
        )
    else:
        yield (
            f"Only {failures} failures: the estimates may move a lot with the next one."
            " Decide on the bounds, not on the estimate."
        )


def _extrapolation(solution: Solution) -> Iterator[str]:
    data, fitted = solution.data, solution.distribution
    longest = data.time.max()
    b10, median = fitted.quantile(np.array([0.1, 0.5]))
    beyond = "B10, the median and the mean life lie" if b10 > longest else "The mean life lies"
    if b10 > longest or median > 1.5 * longest:
        yield (
            f"{beyond} beyond the oldest unit ({f'{number(longest)} {data.unit}'.strip()})."
            " That is extrapolation: it holds only if the same line continues, and the bounds do"
            " not cover the risk that it bends."
        )
