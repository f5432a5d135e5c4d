"""Does each level have the same shape, and do the levels follow the law?"""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.alt.fitting import fit_alt
from relia_core.alt.result import AltFit
from relia_core.arrays import Array
from relia_core.errors import NoEstimateError
from relia_core.life.comparing.ratio_test import RatioTest, chi_square_test
from relia_core.life.engine.likelihood import Observations
from relia_core.life.engine.newton import Maximum, maximise
from relia_core.life.fitting import fit_life
from relia_core.life.models.log_location_scale import LogLocationScale
from relia_core.life.result import LifeFit

MOST_LEVELS = 30
# A gain in AICc that chance seldom gives a wrong distribution.
_CLEARLY = 6


@dataclass(frozen=True, eq=False)
class LevelChecks:
    """``alone`` holds the fit of each level that has one. A test is None where none is possible.

    ``better`` is the same law with a distribution that fits clearly better.
    """

    alone: dict[int, LifeFit]
    shape: RatioTest | None = None
    law: RatioTest | None = None
    better: AltFit | None = None


def check_levels(fit: AltFit) -> LevelChecks:
    """For constant stresses. Under the bathtub model, the Weibull stands in to test the law."""
    study, model = fit.study, fit.model
    failed = np.flatnonzero(study.failures)
    if study.steps is not None or len(failed) > MOST_LEVELS:
        return LevelChecks({}, better=_better(fit))
    if not isinstance(model, LogLocationScale):
        return LevelChecks({}, law=check_levels(fit_alt(study, fit.relation)).law)
    alone, shape, law = {}, None, None
    for place in failed:
        with suppress(NoEstimateError):
            if study.failures[place] > (model.sigma is None):
                alone[int(place)] = fit_life(study.at_level(int(place)), model.name)
    with suppress(NoEstimateError):
        if len(alone) > 1 and model.sigma is None:
            apart = sum(one.log_likelihood for one in alone.values())
            gain = max(2 * (apart - _free_scales(fit, np.array(list(alone))).log_likelihood), 0)
            shape = chi_square_test(gain, len(alone) - 1)
    with suppress(NoEstimateError):
        law = _lack_of_fit(fit, failed)
    return LevelChecks(alone, shape, law, _better(fit))


def residuals(fit: AltFit) -> tuple[Array, Array]:
    """Each life's fitted median, and its last known age as a multiple of that."""
    study = fit.study
    medians = fit.value(fit.b_life(study.levels, 0.5))
    return medians[study.level], study.equivalent(1 / medians).time


def _better(fit: AltFit) -> AltFit | None:
    others = [fit]
    for name in ("weibull", "lognormal"):
        with suppress(NoEstimateError):
            if name != fit.model.name:
                others.append(fit_alt(fit.study, fit.relation, name))
    best = min(others, key=lambda one: one.aicc)
    return best if best.aicc < fit.aicc - _CLEARLY else None


def _free_scales(fit: AltFit, places: Array) -> Maximum:
    study, model = fit.study, fit.model
    assert isinstance(model, LogLocationScale)
    rows = np.flatnonzero(np.isin(study.level, places))
    terms = (study.level[rows, None] == places).astype(float)
    terms[:, 0] = 1
    observed = Observations.of(study.data.select(rows), fit.scale)
    return maximise(model.family, observed, terms, model.sigma)


def _lack_of_fit(fit: AltFit, failed: Array) -> RatioTest | None:
    """A level without failures is best fitted by an endless life, which adds 0 to ln L."""
    failures, top = fit.study.data.failures, fit.log_likelihood
    freedom, spare = len(fit.study.levels) - fit.design.size - 1, failures - len(failed)
    if freedom < 1 or spare < 1:
        return None
    if fit.method == "ls":
        # Back from the regression's spread to the likelihood's.
        ratio = 1 - (fit.design.size + 1) / failures
        top += failures * (ratio - 1 - np.log(ratio)) / 2
    gain = max(2 * (_free_scales(fit, failed).log_likelihood - top), 0)
    if fit.model.name == "exponential":
        return chi_square_test(gain, freedom)
    # As an F ratio, which is exact for complete lognormal data and better than χ² for few failures.
    ratio = np.expm1(min(gain / failures, 700)) * spare / freedom
    return RatioTest(gain, freedom, float(special.fdtrc(freedom, spare, ratio)))
