"""Bounds against independent profiles, integrals and simulated coverage."""

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize, special, stats

from relia_core import LifeData, ReliaError, fit_life
from relia_core.life.checks.goodness_of_fit import anderson_darling_rejects, anderson_darling_test
from tests.benchmarks.coverage import Case, measure
from tests.support import annex_b, bounds_of, lives

FEW = lives("12 20+ 34+ 65 91 134+ 178 246+ 378 450 512+")


def profile(data, eta_of):
    """The Weibull log-likelihood maximised over β, with η tied to it."""

    def cost(log_beta):
        law = stats.weibull_min(np.exp(log_beta), scale=eta_of(np.exp(log_beta)))
        return -np.where(data.failed, law.logpdf(data.time), law.logsf(data.time)).sum()

    return -optimize.minimize_scalar(cost, bounds=(-3, 2), options={"xatol": 1e-9}).fun


@pytest.mark.parametrize(
    ("ask", "eta_of"),
    [
        (lambda fit: fit.parameter("eta", bounds="lr"), lambda value, beta: value),
        (
            lambda fit: fit.mttf(bounds="lr"),
            lambda value, beta: value / special.gamma(1 + 1 / beta),
        ),
        (
            lambda fit: fit.reliability(50, age=200, bounds="lr"),
            lambda value, beta: ((250**beta - 200**beta) / -np.log(value)) ** (1 / beta),
        ),
    ],
)
def test_likelihood_ratio_bounds_lie_on_a_scipy_profile(ask, eta_of):
    fit = fit_life(FEW)
    for bound in bounds_of(ask(fit)):
        drop = fit.log_likelihood - profile(FEW, lambda beta, bound=bound: eta_of(bound, beta))
        assert 2 * drop == approx(stats.chi2.ppf(0.9, 1), abs=1e-4)


@pytest.mark.parametrize("text", ["40 95", "12 20 34 65 91", "5 9 14 22 22+ 22+ 22+ 22+"])
def test_conditional_bounds_against_lawless_integral(text):
    data = lives(text)
    time, r = data.time / data.time.max(), data.failures
    life = fit_life(data).b_life(0.1)

    def density(beta):
        return beta ** (r - 2) * np.prod(time[data.failed] ** beta) / (time**beta).sum() ** r

    def below(bound):
        def integrand(beta):
            hazard = -np.log(0.9) * (time**beta).sum() * np.exp(min(-beta * np.log(bound), 300))
            return density(beta) * special.gammaincc(r, hazard)

        return integrate.quad(integrand, 0, 60, limit=200)[0] / integrate.quad(density, 0, 60)[0]

    assert life.method == "exact conditional"
    assert [below(bound / data.time.max()) for bound in bounds_of(life)] == approx(
        [0.05, 0.95], abs=1e-3
    )


def test_complete_lognormal_bounds_equal_the_textbook_ones():
    data = lives("12 20 34 65 91 134")
    logs, fit = np.log(data.time), fit_life(data, "lognormal")
    by_t = stats.t.interval(0.9, 5, logs.mean(), stats.sem(logs))
    by_chi_square = np.sqrt(6 * logs.var() / stats.chi2.ppf([0.95, 0.05], 5))
    assert bounds_of(fit.parameter("mu")) == approx(by_t, rel=2e-3)
    assert bounds_of(fit.parameter("sigma")) == approx(by_chi_square, rel=2e-3)


@pytest.mark.parametrize(("text", "degrees"), [("10 30 60", 6), ("10 20 30 40+", 8)])
def test_exponential_bounds_equal_the_textbook_ones(text, degrees):
    expected = [200 / stats.chi2.ppf(0.95, degrees), 200 / stats.chi2.ppf(0.05, 6)]
    assert bounds_of(fit_life(lives(text), "exponential").mttf()) == approx(expected)


@pytest.mark.parametrize("case", [Case("complete", 5), Case("complete", 8, method="rrx")])
def test_simulated_coverage(case):
    # 600 samples give each tail a standard error of 0.9 points.
    too_high, too_low, _ = measure(case, samples=600)
    assert [too_high, too_low] == approx([5, 5], abs=2.7)


def test_simulated_coverage_under_heavy_censoring():
    # A count of about six failures moves in whole steps, so the two tails cannot both be 5 %.
    too_high, too_low, _ = measure(Case("time", 200, 0.03), samples=600)
    assert too_high == approx(5, abs=2.7)
    assert 87 <= 100 - too_high - too_low <= 93


@pytest.mark.parametrize("method", ["mle", "rrx"])
@pytest.mark.parametrize("bounds", ["auto", "fisher", "lr"])
def test_one_sided_bounds_and_the_band_agree_with_b_lives(bounds, method):
    fit = fit_life(annex_b(), method=method)
    both = fit.b_life(0.1, 0.9, bounds=bounds)
    lower, upper = (fit.b_life(0.1, 0.95, sides=side, bounds=bounds) for side in ("lower", "upper"))
    assert bounds_of(lower) == approx([both.lower, np.inf])
    assert bounds_of(upper) == approx([0, both.upper])
    if bounds != "fisher":
        assert fit.reliability(both.lower, bounds=bounds).lower == approx(0.9, abs=2e-4)


def test_reliability_at_the_ends_of_time():
    fit = fit_life(annex_b())
    for bounds in ("auto", "fisher", "lr"):
        assert bounds_of(fit.reliability(0, bounds=bounds)) == [1, 1]
        assert bounds_of(fit.reliability(1e250, age=1e250, bounds=bounds)) == [0, 0]


def test_many_failures_take_plain_asymptotics():
    data = LifeData.from_arrays([1, 2, 3], count=[400, 500, 400])
    assert fit_life(data).b_life(0.1).method == "Fisher matrix"


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda fit: fit.b_life(10), "between 0 and 1"),
        (lambda fit: fit.b_life(0.1, 90), "between 0 and 1"),
        (lambda fit: fit.mttf(bounds="wald"), "Choose from"),
        (lambda fit: fit.parameter("gamma"), "beta, eta"),
        (lambda fit: fit.reliability(-1), "0 or more"),
    ],
)
def test_bad_questions_are_explained(ask, message):
    with pytest.raises(ReliaError, match=message):
        ask(fit_life(FEW))


def test_a_short_time_at_a_great_age():
    fit = fit_life(annex_b())
    assert fit.reliability(1, age=1e20).estimate == 0


def test_the_weibulls_own_lattice_agrees_with_the_general_one():
    """Failures within tiny intervals are integrated by the lattice that serves every model."""
    blurred = LifeData.from_intervals(FEW.lower, FEW.upper * (1 + 1e-4))
    for ask in (lambda fit: fit.b_life(0.1), lambda fit: fit.parameter("beta")):
        assert bounds_of(ask(fit_life(FEW))) == approx(bounds_of(ask(fit_life(blurred))), rel=0.02)


def test_the_quick_check_of_fit_decides_as_the_whole_simulation_does():
    rng, decisions = np.random.default_rng(2), []
    for _ in range(60):
        life, end = rng.lognormal(0, 1, 40), rng.choice([1, 3, 30]) * rng.random(40)
        solution = fit_life(LifeData.from_arrays(np.minimum(life, end), life < end)).solution
        decisions.append(anderson_darling_rejects(solution))
        assert decisions[-1] == (anderson_darling_test(solution).p_value < 0.05)
    assert 5 < sum(decisions) < 55
