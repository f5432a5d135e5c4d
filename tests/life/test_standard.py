"""Values printed in IEC 61649:2008, or computed from its data with R survival and SciPy."""

import math

import pytest
from pytest import approx

from relia_core import fit_life
from relia_core.life.empirical.ranks import plotting_positions, rank_quantile
from relia_core.life.engine.regression import r_squared
from tests.support import INPUTS, annex_b, bounds_of, lives, read

COMPLETE = "12 20 34 65 91 134 178 246 378 512"
SUSPENDED = "12 20+ 34+ 65 91 134+ 178 246+ 378 450 512+"


def test_printed_adjusted_ranks():
    points = plotting_positions(lives("10+ 30 45+ 49 82 90 96 100+"))
    assert points.rank == approx([1.125, 2.438, 3.750, 5.063, 6.375], abs=5.1e-4)
    assert points.reverse_rank.tolist() == [7, 5, 4, 3, 2]


def test_printed_exact_ranks_of_five():
    points = plotting_positions(lives("1 2 3 4 5"), "exact")
    assert 100 * points.fraction == approx([12.94, 31.38, 50.00, 68.62, 87.06], abs=0.006)
    five_percent = 100 * rank_quantile(points.rank, 5, 0.05)
    assert five_percent == approx([1.02, 7.64, 18.93, 34.26, 54.93], abs=0.006)


def test_a_failure_ranks_before_a_suspension_at_the_same_time():
    assert plotting_positions(lives("5+ 5 9")).rank == approx([1, 2.5])


@pytest.mark.parametrize(
    ("data", "method", "beta", "eta", "r2"),
    [
        (COMPLETE, "rrx", 0.8997, approx(168.42, abs=0.005), 0.9824),
        (COMPLETE, "rry", 0.8839, approx(170.2, abs=0.05), 0.9824),
        (SUSPENDED, "rrx", 0.8127, approx(407.55, abs=0.005), 0.9833),
    ],
)
def test_printed_regressions(data, method, beta, eta, r2):
    fit = fit_life(lives(data), method=method)
    assert fit.parameters == {"beta": approx(beta, abs=5e-5), "eta": eta}
    assert r_squared(fit.solution.model, fit.solution.positions) == approx(r2, abs=5e-5)


def test_annex_b_maximum_likelihood_by_r():
    fit = fit_life(annex_b())
    assert fit.parameters == approx({"beta": 2.090646, "eta": 83.7981}, rel=1e-6)
    assert fit.b_life(0.1).estimate == approx(28.560, abs=5e-4)
    assert fit.mttf().estimate == approx(74.222, abs=5e-4)
    assert fit.log_likelihood == approx(-110.10012, abs=5e-6)


def test_annex_b_printed_regression():
    fit = fit_life(annex_b(), method="rrx")
    assert fit.parameters == {"beta": approx(1.423, abs=5e-4), "eta": approx(113, abs=0.5)}
    assert r_squared(fit.solution.model, fit.solution.positions) == approx(0.939, abs=5e-4)
    assert fit.b_life(0.1).estimate == approx(23.29, abs=0.005)


def test_annex_b_fisher_bounds_by_r():
    fit = fit_life(annex_b())
    # The reference rounds the normal deviate of 90 % to 1.644854.
    asked = {"confidence": math.erf(1.644854 / math.sqrt(2)), "bounds": "fisher"}
    assert bounds_of(fit.parameter("beta", **asked)) == approx([1.47552, 2.96221], abs=5e-6)
    assert bounds_of(fit.parameter("eta", **asked)) == approx([68.6636, 102.2686], abs=5e-5)
    assert bounds_of(fit.b_life(0.1, **asked)) == approx([20.4896, 39.8095], abs=5e-5)


def test_annex_b_likelihood_ratio_bounds_by_scipy():
    fit = fit_life(annex_b())
    assert bounds_of(fit.parameter("beta", bounds="lr")) == approx([1.44274, 2.90452], abs=5e-6)
    assert bounds_of(fit.b_life(0.1, bounds="lr")) == approx([18.7952, 37.5939], abs=5e-5)


def test_sudden_death_example_by_scipy():
    data = lives(" ".join(f"{t} {t}+ {t}+" for t in (3698, 4650, 2398, 2945)))
    assert fit_life(data, method="rrx").parameters == approx(
        {"beta": 3.5845, "eta": 5127.5}, rel=2e-5
    )
    assert fit_life(data).parameters == approx({"beta": 4.4804, "eta": 4801.3}, rel=2e-5)


def test_regression_with_a_fixed_shape_by_numpy():
    fit = fit_life(read(INPUTS / "hard_fixed_shape.csv").data, method="rrx", beta=3)
    assert fit.parameters == approx({"beta": 3, "eta": 4641.351}, abs=5e-4)
