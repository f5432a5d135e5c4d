"""The analysis of variance of a least-squares fit on ln t."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.alt.result import AltFit


@dataclass(frozen=True)
class Squares:
    """A sum of squares, with its degrees of freedom."""

    total: float
    degrees: int

    @property
    def mean(self) -> float:
        """The mean square."""
        return self.total / self.degrees

    def f_test(self, error: "Squares") -> tuple[float, float]:
        """The F ratio against an error's mean square, and its p-value."""
        ratio = self.mean / error.mean
        return ratio, float(special.fdtrc(self.degrees, error.degrees, ratio))


@dataclass(frozen=True)
class Variance:
    """``whole`` is ``law`` plus ``residual``, and that is ``lack_of_fit`` plus ``pure_error``."""

    law: Squares
    residual: Squares
    lack_of_fit: Squares
    pure_error: Squares
    whole: Squares

    @property
    def r_squared(self) -> float:
        """The share of the variance of ln t that the fitted terms explain."""
        return self.law.total / self.whole.total


def analyse_variance(fit: AltFit) -> Variance:
    """The part of the law that has no fitted coefficient is first taken off ln t."""
    study, count, slopes = fit.study, fit.study.data.count, fit.design.size
    offset = fit.relation.terms(study.levels)[1]
    response = np.log(study.data.time) - offset[study.level]
    fitted = np.log(fit.value(fit.b_life(study.levels, 0.5))) - offset
    level_means = np.bincount(study.level, count * response) / study.failures
    whole = float(count @ (response - np.average(response, weights=count)) ** 2)
    residual = float(count @ (response - fitted[study.level]) ** 2)
    pure = float(count @ (response - level_means[study.level]) ** 2)
    units, levels = study.data.units, len(study.levels)
    return Variance(
        law=Squares(max(whole - residual, 0), slopes),
        residual=Squares(residual, units - slopes - 1),
        lack_of_fit=Squares(max(residual - pure, 0), levels - slopes - 1),
        pure_error=Squares(pure, units - levels),
        whole=Squares(whole, units - 1),
    )
