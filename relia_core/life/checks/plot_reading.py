"""The advice of IEC 61649 on reading a Weibull plot, each piece only where it applies."""

from collections.abc import Iterator

import numpy as np

from relia_core.formatting import number, quantity
from relia_core.life.checks.spacings import bend_chance, wild_ends
from relia_core.life.engine.regression import regress
from relia_core.life.engine.solution import Solution
from relia_core.life.models.log_location_scale import Weibull

_SMALL_SAMPLE = 20


def reading_hints(solution: Solution) -> Iterator[str]:
    """What the points suggest beyond the line. Nothing is ever dropped on that account."""
    if solution.model != Weibull():
        return
    data = solution.data
    if (chance := bend_chance(solution)) is not None and chance < 0.025:
        yield "The plot steepens with age. That suggests two failure modes: try competing risks."
    elif chance is not None and chance > 0.975:
        yield (
            "The plot flattens with age. That suggests a failure-free time t0, a lognormal life,"
            " or a bad batch among good units: compare distributions."
        )
    for end, age in wild_ends(solution):
        yield (
            f"The {end} failure, at {quantity(age, data.unit)}, lies far from the others. Check its"
            " record and its cause. It is still in the fit."
        )
    if solution.distribution.theta[1] < -np.log(4):
        yield "A slope above 4 can hide a curve or a second mode in the narrow range of ages."
    if not data.is_rankable or len(np.unique(data.upper[data.failed])) < 3:
        return
    by_rank = np.exp(-regress(Weibull(), solution.positions, 1.0, "rrx")[1])
    by_likelihood = np.exp(-solution.maximum.theta[1])
    # By chance alone the logarithms of the two slopes differ by about 0.7/√r.
    if abs(np.log(by_rank / by_likelihood)) > max(0.2, 1.6 / np.sqrt(data.failures)):
        yield (
            f"The two methods disagree (β {number(by_likelihood, 3)} by likelihood,"
            f" {number(by_rank, 3)} by regression), a sign of a wrong model or a mixed population."
        )
    if solution.method == "mle" and data.failures <= _SMALL_SAMPLE:
        yield (
            f"For up to {_SMALL_SAMPLE} failures IEC 61649 prefers rank regression: maximum"
            " likelihood tends to overstate β. The automatic bounds allow for that."
        )
