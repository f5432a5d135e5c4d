"""The further methods of IEC 61649 against its printed values, textbooks and simulation."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from relia_core import LifeData, NoEstimateError, ReliaError, fit_life
from relia_core.life.checks.goodness_of_fit import anderson_darling_test, r_squared_test
from relia_core.life.checks.plot_reading import reading_hints
from relia_core.life.checks.spacings import mann_test
from relia_core.life.comparing.groups import (
    common_slope_test,
    difference_test,
    joined,
    parameter_region,
)
from relia_core.life.comparing.modes import fit_modes, in_series, mode_fits, series_estimates
from relia_core.life.result import Confidence
from relia_core.life.testing.sudden_death import (
    best_estimated_fraction,
    plan_sudden_death,
    sudden_death_lives,
)
from relia_core.life.testing.weibayes import ZeroFailurePlan, weibayes
from tests.support import EXAMPLES, annex_b, bounds_of, lives, read, simulated


def test_annex_b_printed_fit_test():
    test = mann_test(fit_life(annex_b()).solution)
    assert [test.statistic, test.critical] == approx([0.36, 1.81], abs=0.005)


def test_annex_b_printed_bounds():
    fit, one_sided = fit_life(annex_b()), {"bounds": "iec", "sides": "lower"}
    assert bounds_of(fit.parameter("beta", bounds="iec")) == approx([1.34, 2.74], abs=0.005)
    assert bounds_of(fit.parameter("eta", bounds="iec")) == approx([70, 108], abs=0.5)
    # The standard prints 20.43, but its formula gives this.
    assert fit.b_life(0.1, **one_sided).lower == approx(20.38, abs=0.005)
    at_50, at_100 = (fit.reliability(age, **one_sided) for age in (50, 100))
    assert [at_50.estimate, at_50.lower, at_100.lower] == approx([0.71, 0.62, 0.12], abs=0.005)
    assert at_100.estimate == approx(0.235, abs=5e-4)
    assert fit.reliability(32.46, **one_sided).lower == approx(0.800, abs=5e-4)
    assert fit.mttf(bounds="iec").method == "exact conditional"


def test_the_standards_bounds_on_a_complete_sample_by_its_formula():
    fit = fit_life(lives("12 20 34 65 91 134 178 246 378 512"))
    factor = np.exp(1.053 * stats.t.ppf(0.95, 9) / (3 * fit.parameters["beta"]))
    assert bounds_of(fit.parameter("eta", bounds="iec")) == approx(
        fit.parameters["eta"] * factor ** np.array([-1, 1])
    )


@pytest.mark.parametrize(("text", "need"), [("1 2 3", "10 failures"), ("1+ 2 3", "no suspension")])
def test_the_standards_bounds_say_where_they_do_not_apply(text, need):
    with pytest.raises(ReliaError, match=need):
        fit_life(lives(text)).b_life(0.1, bounds="iec")


def test_beta_binomial_bounds_are_the_printed_ranks():
    fit = fit_life(lives("10 20 30 40 50"), method="rrx")
    second = fit.b_life(1.7 / 5.4, bounds="beta-binomial")
    failed = fit.solution.distribution.unreliability(bounds_of(second))
    assert 100 * failed == approx([7.64, 100 - 34.26], abs=0.006)
    assert fit.b_life(0.99, bounds="beta-binomial").method == "pivotal simulation"


@pytest.mark.parametrize("end", [np.inf, 0.33])
def test_the_corrected_beta_is_right_on_average_in_simulation(end):
    rng, size = np.random.default_rng(1), 8 if end == np.inf else 80
    samples = [
        LifeData.from_arrays(np.minimum(t, end), t < end) for t in rng.weibull(2, (400, size))
    ]
    plain, corrected = (
        np.mean(
            [
                fit_life(data, correct_bias=flag).parameters["beta"]
                for data in samples
                if data.failures > 2
            ]
        )
        for flag in (False, True)
    )
    assert plain > 2.2
    assert corrected == approx(2, abs=0.1)


def test_anderson_darling_of_a_weibull_against_scipy_and_the_tables():
    data = lives("12 20 34 65 91 134 178 246 378 512")
    reference = stats.goodness_of_fit(stats.gumbel_l, np.log(data.time), n_mc_samples=3, rng=1)
    test = anderson_darling_test(fit_life(data).solution)
    assert test.statistic == approx(reference.statistic, rel=1e-3)
    # Stephens's 10 % point, with his factor for a sample of ten.
    assert test.critical == approx(0.637 / (1 + 0.2 / 10**0.5), rel=0.05)


def test_anderson_darling_of_a_lognormal_against_scipy_simulation():
    data = lives("12 20 34 65 91 134 178 246 378 512")
    reference = stats.goodness_of_fit(
        stats.lognorm, data.time, known_params={"loc": 0}, n_mc_samples=3000, rng=1
    )
    test = anderson_darling_test(fit_life(data, "lognormal").solution)
    assert test.statistic == approx(reference.statistic, rel=1e-3)
    assert test.critical == approx(np.quantile(reference.null_distribution, 0.9), rel=0.05)


@pytest.mark.parametrize("test", [r_squared_test, anderson_darling_test])
def test_a_tenth_of_simulated_weibulls_is_rejected_and_no_more_when_censored(test):
    complete, censored = (
        np.mean(
            [
                test(fit_life(simulated(seed, 25, censoring=end)).solution).p_value < 0.1
                for seed in range(250)
            ]
        )
        for end in (1e9, 150)
    )
    assert complete == approx(0.1, abs=0.05)
    assert 0 < censored < 0.15


def test_printed_weibayes():
    result = weibayes(lives("1600+ 2900+ 3100+"), beta=5, confidence=1 - 1 / np.e)
    assert (result.eta, result.eta_lower) == (None, approx(3468, abs=0.5))


def test_weibayes_with_failures_by_its_formula():
    result = weibayes(lives("30 40 50+"), beta=2, confidence=0.9)
    assert [result.eta, result.eta_lower] == approx([50, 50 * np.sqrt(4 / stats.chi2.ppf(0.9, 6))])


def test_a_passed_zero_failure_plan_shows_what_was_asked():
    plan = ZeroFailurePlan(beta=2.5, life=1000, fraction=0.1, confidence=0.9)
    assert plan.units_for(1000) == 22  # The textbook 90/90 success run.
    time = plan.time_for(6)
    shown = weibayes(LifeData.from_arrays([time], [False], count=[6]), 2.5, 0.9)
    assert shown.b_life(0.1, shown.eta_lower) == approx(1000)
    assert plan.units_for(time) == 6
    assert plan.chance_of_passing(1) == approx(0.1)


def test_sudden_death():
    assert [best_estimated_fraction(m) for m in (4, 8)] == approx([0.1591, 0.0830], abs=5e-5)
    fit = fit_life(sudden_death_lives(lives("3698 4650 2398 2945"), 3))
    assert fit.parameters == approx({"beta": 4.4804, "eta": 4801.3}, rel=2e-5)
    assert fit.b_life(0.2).method == "exact conditional"
    groups = np.random.default_rng(1).weibull(2, (20_000, 4))
    simulated_share = 4 * groups.min(axis=1).sum() / groups.sum()
    assert plan_sudden_death(5, 4, 2, 0.9).running_share == approx(simulated_share, rel=0.01)


def test_modes_in_series_against_scipy():
    fits = mode_fits(fit_modes(read(EXAMPLES / "relay_modes.csv").data, fit_life))
    laws = [
        stats.weibull_min(fit.parameters["beta"], scale=fit.parameters["eta"])
        for fit in fits.values()
    ]
    ages = np.linspace(0, 6e6, 60_001)
    together = laws[0].sf(ages) * laws[1].sf(ages)
    assert in_series(list(fits.values())).reliability(ages) == approx(together)
    found = series_estimates(list(fits.values()), Confidence())
    assert found["mttf"].estimate == approx(np.trapezoid(together, ages))
    assert np.interp(found["b10"].estimate, ages, together) == approx(0.9)


def test_one_mode_in_series_keeps_its_own_bounds():
    fit = fit_life(annex_b())
    assert bounds_of(series_estimates([fit], Confidence())["b10"]) == approx(
        bounds_of(fit.b_life(0.1)), rel=0.03
    )


def test_a_mode_without_a_slope_still_counts():
    data = LifeData.from_arrays([1, 2, 3, 9], mode=["a", "a", "a", "b"])
    assert mode_fits(fit_modes(data, fit_life))["b"].parameters["eta"] == approx(15)


def test_group_tests_hold_their_level_in_simulation():
    chances = []
    for seed in range(300):
        first, second, scaled = (
            simulated(seed, 60),
            simulated(seed + 999, 60),
            simulated(seed + 555, 60, eta=60),
        )
        whole = difference_test(
            fit_life(joined(first, second)), [fit_life(first), fit_life(second)]
        )
        chances.append(
            [whole.p_value, common_slope_test(fit_life(first), fit_life(scaled)).p_value]
        )
    assert (np.array(chances) < 0.1).mean(axis=0) == approx([0.1, 0.1], abs=0.045)


def test_the_contour_lies_at_the_chi_square_depth_by_scipy():
    data = lives("12 20 34 65 91 134")
    region = parameter_region(fit_life(data), 0.9)
    heights = stats.weibull_min.logpdf(data.time[:, None], region["beta"], scale=region["eta"]).sum(
        axis=0
    )
    assert 2 * (fit_life(data).log_likelihood - heights) == approx(stats.chi2.ppf(0.9, 2), abs=1e-5)


IDEAL = -np.log1p(-(np.arange(1, 41) - 0.3) / 40.4)


@pytest.mark.parametrize(
    ("times", "expected"),
    [
        (IDEAL**0.5, None),
        (IDEAL**0.2, "above 4"),
        (5 + IDEAL, "flattens"),
        (np.minimum(IDEAL**2, 0.1 + IDEAL / 20), "steepens"),
        (np.append(1e-4, IDEAL[1:] ** 0.5), "The first failure"),
        (np.append(IDEAL[:-1] ** 0.5, 30), "The last failure"),
        (IDEAL[2::5], "prefers rank regression"),
    ],
)
def test_hints_appear_only_where_they_apply(times, expected):
    hints = " ".join(reading_hints(fit_life(LifeData.from_arrays(times)).solution))
    assert expected in hints if expected else hints == ""


def test_the_correction_needs_three_failures():
    with pytest.raises(NoEstimateError, match="three failures"):
        fit_life(lives("3 9"), correct_bias=True)
