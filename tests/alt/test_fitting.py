"""Against simulations with known parameters, and likelihoods written out with SciPy."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import optimize, stats

from relia_core import LifeData, NoEstimateError, ReliaError, fit_life
from relia_core.alt.data import AltData
from relia_core.alt.fitting import fit_alt
from relia_core.alt.laws import Relation, StressLaw
from relia_core.alt.questions import candidates, highest_stress
from relia_core.life.result import Confidence
from tests.alt.helpers import BOURDON, fitted, study_of
from tests.support import bounds_of

POWER = Relation((StressLaw("Load", "", "power"),))


def heated(seed=1):
    rng = np.random.default_rng(seed)
    heat, load = np.tile([60.0, 90, 120], 24), np.repeat([1.0, 2, 4], 24)
    return np.exp(3000 / (heat + 273.15)) / load * rng.weibull(2, 72), heat, load


@given(
    st.floats(1e-6, 1e6),
    st.floats(1e-4, 1e4),
    st.sampled_from(["arrhenius", "eyring", "generalised-eyring", "power"]),
    st.sampled_from(["power", "exponential", "reciprocal"]),
    st.sampled_from([("°F", 1.8, 32), ("K", 1, 273.15)]),
)
def test_units_change_no_prediction(per_hour, per_load, first, second, degrees):
    life, heat, load = heated()

    def b10(time, size, unit, slope, zero):
        study = study_of(
            life * time, np.column_stack([heat * slope + zero, load * size]), 4e3 * time
        )
        fit = fit_alt(study, Relation((StressLaw("T", unit, first), StressLaw("L", "", second))))
        found = fit.estimate(
            fit.b_life([40 * slope + zero, size], 0.1), Confidence(bounds="fisher")
        )
        return np.array([found.estimate, *bounds_of(found)]) / time

    assert b10(per_hour, per_load, *degrees) == approx(b10(1, 1, "°C", 1, 0), rel=1e-6)


def test_eyring_with_intervals_and_late_entry_by_scipy():
    life, heat, _ = heated()
    life = np.exp(3000 / (heat + 273.15)) * np.random.default_rng(2).weibull(2, 72)
    exact = np.arange(72) % 2 == 0
    start = np.where(exact, life, np.floor(life / 900) * 900)
    end, entry = np.where(exact, life, start + 900), np.where(life > 2000, 500, 0)
    plain = study_of(life, heat)
    study = AltData(LifeData.from_intervals(start, end, entry=entry), plain.levels, plain.level)
    fit = fit_alt(study, Relation((StressLaw("T", "°C", "eyring"),)))

    def cost(x):
        kelvin = heat + 273.15
        scale = np.exp(x[0] + x[1] * 11604.518 * (1 / kelvin - 1 / 363)) / kelvin
        law = stats.weibull_min(x[2], scale=scale)
        chance = np.where(exact, law.pdf(life), law.sf(start) - law.sf(end))
        return -np.log(chance / law.sf(entry)).sum()

    best = optimize.minimize(cost, [14, 0.25, 2], method="Nelder-Mead", tol=1e-9)
    assert fit.log_likelihood == approx(-best.fun, abs=1e-7)
    assert fit.joint.drop(fit.theta[:, None]) == approx([0], abs=1e-9)
    assert fit.coefficients["activation_energy"] == approx(best.x[1], rel=1e-5)


def test_likelihood_ratio_bounds_lie_on_the_profile_by_scipy():
    fit = fitted(BOURDON, "power")
    time, pressure = np.loadtxt(BOURDON, delimiter=",", skiprows=1, usecols=(0, 1)).T
    for bound in bounds_of(fit.estimate(fit.b_life([80], 0.1), Confidence(bounds="lr"))):

        def cost(x, bound=bound):
            scale = bound / (-np.log(0.9)) ** (1 / x[0]) * (pressure / 80) ** x[1]
            return -stats.weibull_min.logpdf(time, x[0], scale=scale).sum()

        best = optimize.minimize(cost, [2, -7], method="Nelder-Mead", tol=1e-8)
        assert 2 * (fit.log_likelihood + best.fun) == approx(stats.chi2.ppf(0.9, 1), abs=2e-3)


@pytest.mark.parametrize("model", ["weibull", "lognormal", "exponential"])
def test_a_simulated_step_test_gives_back_its_parameters(model):
    rng, starts, loads = np.random.default_rng(3), np.array([0.0, 400, 600]), np.array([1.0, 2, 3])
    unit = {
        "weibull": rng.weibull(2.5, 30_000),
        "lognormal": rng.lognormal(0, 0.5, 30_000),
        "exponential": rng.exponential(1, 30_000),
    }[model]
    # Life is 1000/load², so the ageing by 400, 600 and 700 h is 0.4, 1.2 and 2.1.
    life = np.interp(unit, [0, 0.4, 1.2, 2.1], [0, 400, 600, 700])
    data = LifeData.from_arrays(life, unit < 2.1)
    study = AltData(data, loads[:, None], np.searchsorted(starts, life) - 1, starts)
    fit = fit_alt(study, POWER, model)
    assert fit.coefficients["exponent"] == approx(-2, abs=0.12)
    assert fit.value(fit.b_life([1], 0.1)) == approx([1000 * np.quantile(unit, 0.1)], rel=0.05)


def test_a_simulated_bathtub_gives_back_its_parameters():
    rng, load, ages = (
        np.random.default_rng(4),
        np.tile([1.0, 2, 4], 1500),
        np.geomspace(1e-14, 3e3, 9000),
    )
    hazard = 0.02 * ages**0.5 + 1e-4 * ages * np.exp(0.004 * ages)
    life = np.interp(rng.exponential(size=len(load)), hazard, ages) / load**1.5
    fit = fit_alt(study_of(life, load), POWER, "bathtub")
    assert fit.coefficients["exponent"] == approx(-1.5, abs=0.03)
    assert fit.value(fit.parameter("beta1")) == approx([0.5], abs=0.03)
    at = np.array([10, 300, 700])
    assert fit.at([1]).cumulative_hazard(at) == approx(np.interp(at, ages, hazard), rel=0.1)


def test_reliability_and_hazard_by_scipy():
    fit, ages = fitted(BOURDON, "power"), np.array([5e3, 5e4])
    scale = fit.value(fit.b_life([100], 1 - np.exp(-1))) * 0.8**-6.879764
    law = stats.weibull_min(1.99680, scale=scale)
    assert fit.value(fit.reliability([80], ages)) == approx(law.sf(ages), rel=1e-4)
    assert fit.value(fit.hazard([80], ages)) == approx(law.pdf(ages) / law.sf(ages), rel=1e-4)


def test_the_highest_stress_gives_the_required_life():
    fit = fitted(BOURDON, "reciprocal")
    assert highest_stress(fit, [80], 0, 0.1, 27558.9) == approx(80, abs=1e-3)
    safe = highest_stress(fit, [80], 0, 0.1, 10_000, Confidence())
    assert fit.estimate(fit.b_life([safe], 0.1), Confidence()).lower == approx(10_000, rel=1e-3)
    assert [highest_stress(fit, [80], 0, 0.1, life) for life in (1, 1e12)] == [np.inf, -np.inf]


def test_the_ranking_finds_the_simulated_law():
    rng, load = np.random.default_rng(5), np.tile([1.0, 2, 4, 8], 50)
    fit = fit_alt(study_of(np.exp(-load / 2) * rng.lognormal(0, 0.4, 200), load), POWER)
    best = candidates(fit)[0]
    assert (best.relation.title, best.model.name) == ("Exponential", "lognormal")


@pytest.mark.parametrize(
    ("text", "laws", "reason"),
    [
        ("hours,load\n5,1\n6,1\n8,1\n", ["power"], "Only one level of Load was tested"),
        ("hours,load\n50+,1\n6,2\n8,2\n9,2\n", ["power"], "Only one level of Load has failures"),
        ("hours,load\n50+,1\n6+,2\n", ["power"], "No unit failed"),
        ("hours,load\n50,1\n50,1\n6,2\n6,2\n", ["power"], "too alike"),
        ("hours,temp,volts\n9,40,4\n7,60,6\n5,80,8\n4,80,8\n", ["arrhenius", "power"], "together"),
    ],
)
def test_a_test_that_cannot_answer_says_why(text, laws, reason):
    with pytest.raises(NoEstimateError, match=reason):
        fitted(text, *laws)


def test_least_squares_refuses_suspensions():
    with pytest.raises(ReliaError, match="exact failure time"):
        fitted("hours,load\n50+,1\n40,1\n6,2\n8,2\n", "power", model="lognormal", method="ls")


@pytest.mark.parametrize("model", ["weibull", "lognormal"])
def test_a_known_exponent_gives_the_fit_of_the_lives_moved_to_use(model):
    life, load = 100 * np.random.default_rng(1).weibull(2, 30), np.repeat([2.0, 3.0], 15)
    for stress in (load, np.full(30, 2.0)):
        fit = fit_alt(
            study_of(life, stress), Relation((StressLaw("Load", "", "power", -3),)), model
        )
        moved = fit_life(LifeData.from_arrays(life * stress**3), model)
        assert fit.at([1]).quantile(0.1) == approx(moved.b_life(0.1).estimate)
