"""The test of a model against a freer one that contains it."""

from dataclasses import dataclass

from scipy import special


@dataclass(frozen=True)
class RatioTest:
    """Twice the gain in log-likelihood of the freer model, and the chance of so much by luck."""

    statistic: float
    degrees: int
    p_value: float


def chi_square_test(statistic: float, degrees: int) -> RatioTest:
    """Judged against χ²."""
    return RatioTest(statistic, degrees, float(special.chdtrc(degrees, max(statistic, 0))))
