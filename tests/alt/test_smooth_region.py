"""Newton's method against the general search of the same contour, which uses SciPy's SLSQP."""

import numpy as np
import pytest
from pytest import approx

from relia_core.alt.fitting import fit_alt
from relia_core.alt.laws import Relation, StressLaw
from relia_core.life.bounds.region import LikelihoodRegion
from relia_core.life.bounds.smooth_region import SmoothRegion
from tests.alt.helpers import study_of


def simulated_fit(seed, units, model):
    rng, heat = np.random.default_rng(seed), np.repeat([60.0, 80, 100], units)
    life = 3000 * np.exp(-(heat - 60) / 25) * rng.weibull(2, len(heat))
    relation = Relation((StressLaw("Heat", "°C", "arrhenius"),))
    return fit_alt(study_of(life, heat, 2800), relation, model)


@pytest.mark.parametrize("model", ["weibull", "lognormal", "exponential"])
@pytest.mark.parametrize("units", [2, 4, 15])
def test_both_find_the_same_limits(model, units):
    fit = simulated_fit(units, units, model)
    questions = (
        fit.b_life(np.array([[30.0], [70.0]]), 0.1),
        fit.mttf([40.0]),
        fit.reliability([40.0], np.array([3000.0])),
        fit.factor([60.0], fit.study.levels),
    )
    for asked in questions:
        for tail in (0.005, 0.2):
            quick, general = (
                np.array(method(fit.joint).limits(asked, tail))
                for method in (SmoothRegion, LikelihoodRegion)
            )
            assert quick == approx(general, abs=1e-3 * np.ptp(general, axis=0).max())


def test_an_ordinary_test_needs_no_general_search(monkeypatch):
    monkeypatch.delattr(LikelihoodRegion, "_push")
    fit = simulated_fit(1, 10, "weibull")
    asked = fit.b_life([40.0], 0.1)
    lower, upper = SmoothRegion(fit.joint).limits(asked, 0.05)
    assert lower < asked(fit.theta[:, None]) < upper
