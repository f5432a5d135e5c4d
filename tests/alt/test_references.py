"""Against R's survreg, SciPy and the values printed with each data set."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from relia_core.alt.checks import check_levels
from relia_core.life.checks.goodness_of_fit import anderson_darling_test
from relia_core.life.fitting import fit_life
from relia_core.life.models.base import Distribution
from relia_core.life.models.hazard_sum import BATHTUB
from relia_core.life.result import Confidence
from tests.alt.helpers import BOURDON, FILTER, fitted, read
from tests.support import EXAMPLES, WORKED, bounds_of, public


@pytest.mark.parametrize("model", ["weibull", "lognormal"])
@pytest.mark.parametrize("name", ["alt_device_a", "alt_mylar_all", "alt_mylar_sub"])
def test_public_data_by_survreg(name, model):
    path, entry = public(name)
    expected, use = entry["reference"][model], list(entry["reference"]["use_stress"].values())
    fit = fitted(path, "arrhenius" if "device" in name else "power", model=model)
    assert fit.log_likelihood == approx(expected["loglik"], abs=1e-5)
    assert list(fit.coefficients.values()) == approx(expected["coefficients"][1:])
    for key, fraction in (("B10_at_use", 0.1), ("median_at_use", 0.5)):
        found = fit.estimate(fit.b_life(use, fraction), Confidence(bounds="fisher"))
        assert [found.estimate, *bounds_of(found)] == approx(
            [expected[key][part] for part in ("estimate", "lower90", "upper90")], rel=1e-5
        )
    shape, test = check_levels(fit).shape, expected["common_shape_test"]
    assert [shape.statistic, shape.degrees, shape.p_value] == approx(list(test.values()), rel=1e-5)


def test_the_filter_at_three_temperatures():
    fit = fitted(EXAMPLES / "filter_life_temperature.csv", "arrhenius", model="exponential")
    assert fit.coefficients["activation_energy"] == approx(0.323044, abs=5e-7)
    assert fit.log_likelihood == approx(-1194.738, abs=5e-4)
    assert fit.value(fit.mttf([25])) == approx([16798.7], abs=0.05)
    alone = check_levels(fit).alone.values()
    assert [one.parameters["eta"] for one in alone] == approx([13303, 8031, 4357], abs=0.5)
    found = [anderson_darling_test(one.solution).statistic for one in alone]
    assert found == approx([0.134, 0.243, 0.236], abs=5e-4)


def test_the_filter_by_generalised_eyring():
    fit = fitted(FILTER, "generalised-eyring", "exponential", model="exponential")
    assert fit.log_likelihood == approx(-5822.921, abs=5e-4)
    assert fit.value(fit.mttf([[25, 5], [60, 21]])) == approx([14634.3, 1536.8], abs=0.05)
    medians = {
        tuple(fit.study.levels[place]): one.b_life(0.5).estimate
        for place, one in check_levels(fit).alone.items()
    }
    factors = [9420.08 / medians[cell] for cell in ((30, 7), (45, 11), (60, 21))]
    assert factors == approx([1.21, 2.60, 8.55], abs=0.006)


def test_the_filter_by_least_squares():
    fit = fitted(FILTER, "generalised-eyring", "exponential", model="lognormal", method="ls")
    assert fit.value(fit.parameter("sigma")) ** 2 * 625 == approx([956.93], abs=5e-3)
    # The reference has salt as a fraction, and the file in percent.
    assert 100 * fit.coefficients["slope_2"] == approx(46.547, abs=5e-4)
    assert 100 * fit.coefficients["interaction"] == approx(-17582.8, abs=0.05)
    law = check_levels(fit).law
    assert (law.degrees, law.p_value) == (4, approx(stats.f.sf(0.6975, 4, 621), abs=5e-5))


def test_the_shaft_by_least_squares_as_printed():
    path = WORKED / "shaft_life_two_stresses.csv"
    fit = fitted(path, "power", "power", model="lognormal", method="ls")
    assert list(fit.coefficients.values()) == approx([1.272, -0.1553], rel=4e-4)
    assert fit.value(fit.b_life([100, 1], 0.5)) == approx([20781], rel=1e-4)


def test_least_squares_bounds_by_linregress():
    fit = fitted(BOURDON, "power", model="lognormal", method="ls")
    time, pressure = np.log(np.loadtxt(BOURDON, delimiter=",", skiprows=1, usecols=(0, 1))).T
    line = stats.linregress(pressure, time)
    assert bounds_of(fit.estimate(fit.coefficient("exponent"), Confidence())) == approx(
        stats.t.interval(0.9, len(time) - 2, line.slope, line.stderr)
    )
    # For complete lognormal data the default bounds on a slope are exact, too.
    default = fitted(BOURDON, "power", model="lognormal")
    assert bounds_of(default.estimate(default.coefficient("exponent"), Confidence())) == approx(
        stats.t.interval(0.9, len(time) - 2, line.slope, line.stderr), rel=1e-4
    )


@pytest.mark.parametrize(
    ("law", "slope", "beta", "top"),
    [("reciprocal", 776.3071, 1.88079, -776.5412), ("power", -6.879764, 1.99680, -771.5167)],
)
def test_neither_law_fits_the_bourdon_tubes(law, slope, beta, top):
    fit = fitted(BOURDON, law)
    assert [*fit.coefficients.values(), *fit.value(fit.parameter("beta"))] == approx(
        [slope, beta], rel=3e-6
    )
    assert fit.log_likelihood == approx(top, abs=5e-5)
    test = check_levels(fit).law
    assert test.statistic == approx(2 * (-749.027 - top), abs=2e-3) and test.p_value < 1e-8
    if law == "reciprocal":
        assert fit.value(fit.b_life([80], 0.1)) == approx([27558.9], abs=0.05)


def test_the_printed_bourdon_law_through_three_medians():
    medians = "hours,pressure_psi\n9761,100\n5061,120\n883,140\n"
    fit = fitted(medians, "reciprocal", model="lognormal", method="ls")
    assert fit.coefficients["reciprocal"] == approx(812.289, rel=1e-3)
    # The printed factors divide by the median that was observed at 100 psi.
    assert fit.value(fit.b_life([[80], [90]], 0.5)) / 9761 == approx([9.35, 3.03], rel=2e-3)


def test_the_printed_mean_lives_of_an_accelerated_bathtub():
    lambda1, beta1, lambda2, beta2, k = 0.0082, 0.19357, 0.02898, 0.04679, 2.72e-4
    theta = np.array([np.log(lambda1), np.log1p(beta1), np.log(lambda2) + k, *np.log1p([beta2, k])])
    for factor, printed in ((9.35, 85156), (3.03, 27588)):
        life = Distribution(BATHTUB, theta, factor)
        assert life.life(BATHTUB.mean(theta[:, None])) == approx(printed, rel=1e-3)


def test_a_bathtub_is_never_below_the_weibull_that_it_contains():
    study = read(BOURDON).study
    for place, weibull in enumerate((-277.748, -260.342, -210.748)):
        assert fit_life(study.at_level(place)).log_likelihood == approx(weibull, abs=5e-4)
        assert fit_life(study.at_level(place), "bathtub").log_likelihood > weibull - 5e-4
    assert fitted(BOURDON, "power", model="bathtub").log_likelihood > -771.5168
