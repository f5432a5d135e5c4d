"""The life–stress law as an equation: that of the fit, and that through the levels' medians."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from relia_core.alt.checks import MOST_LEVELS
from relia_core.alt.laws import Relation
from relia_core.alt.result import AltFit
from relia_core.arrays import Array
from relia_core.errors import NoEstimateError
from relia_core.life.fitting import fit_life


@dataclass(frozen=True, eq=False)
class Equation:
    """ln(life) is ``constant``, plus each term times its coefficient, plus the law's fixed part."""

    relation: Relation
    constant: float
    coefficients: Array

    def life(self, conditions: ArrayLike) -> Array:
        """The life at each condition."""
        terms, offset = self.relation.terms(conditions)
        return np.exp(np.clip(self.constant + terms @ self.coefficients + offset, -700, 700))


def fitted_equation(fit: AltFit, fraction: float) -> Equation:
    """That of the age by which this fraction has failed."""
    condition = fit.study.levels[0]
    terms, offset = fit.relation.terms(condition)
    coefficients = np.array(list(fit.coefficients.values()))
    log_life = np.log(fit.at(condition).quantile(fraction))
    return Equation(
        fit.relation, float(log_life - terms[0] @ coefficients - offset[0]), coefficients
    )


def observed_medians(fit: AltFit) -> Array:
    """Each level's median from its own lives. It is NaN where the test did not run that long."""
    study = fit.study
    medians = np.full(len(study.levels), np.nan)
    failed = np.flatnonzero(study.failures)
    if study.steps is not None or len(failed) > MOST_LEVELS:
        return medians
    # One level seldom holds enough lives for the bathtub's five parameters.
    model = "weibull" if fit.model.name == "bathtub" else fit.model.name
    for place in failed:
        lives = study.at_level(int(place))
        if lives.units == 1 and lives.is_rankable:
            medians[place] = lives.time[0]
            continue
        with suppress(NoEstimateError):
            median = float(fit_life(lives, model).solution.distribution.quantile(0.5))
            if median <= lives.time.max():
                medians[place] = median
    return medians


def law_through_medians(fit: AltFit, medians: Array) -> Equation | None:
    """By least squares on ln(median), each level counting alike. None if the levels are too few."""
    seen = np.isfinite(medians)
    if seen.sum() <= fit.design.size:
        return None
    levels = fit.study.levels[seen]
    terms, offset = fit.relation.terms(levels)
    # The fit's own centred and uncorrelated terms keep nearly collinear laws accurate.
    rows = np.column_stack([np.ones(len(levels)), fit.design.at(levels)[0]])
    response = np.log(medians[seen]) - offset
    solved, _, rank, _ = np.linalg.lstsq(rows, response, rcond=1e-8)
    if rank < rows.shape[1]:
        return None
    coefficients = fit.design.turn @ solved[1:]
    return Equation(fit.relation, float(np.mean(response - terms @ coefficients)), coefficients)
