"""The likelihood engine against SciPy's distributions, differences and known parameters."""

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from relia_core import LifeData, fit_life
from relia_core.life.empirical.nonparametric import kaplan_meier, risk_table, turnbull
from relia_core.life.empirical.ranks import plotting_positions
from relia_core.life.engine.likelihood import Observations, log_likelihood
from relia_core.life.engine.newton import LinearLikelihood, maximise
from relia_core.life.models.families import EXTREME_VALUE, NORMAL
from tests.support import simulated

MIXED = LifeData.from_intervals(
    start=[5, 9, 14, 0, 0, 7, 12, 20, 16, 30],
    end=[5, 9, 14, 6, 11, 13, 19, None, None, 30],
    count=[1, 2, 1, 1, 3, 2, 1, 4, 1, 1],
    entry=[0, 2, 0, 0, 3, 4, 0, 10, 0, 8],
)
SCIPY = {
    "weibull": lambda p: stats.weibull_min(p["beta"], scale=p["eta"]),
    "lognormal": lambda p: stats.lognorm(p["sigma"], scale=np.exp(p["mu"])),
    "exponential": lambda p: stats.expon(scale=p["eta"]),
}


@np.errstate(divide="ignore")
def scipy_log_likelihood(law, data):
    exact = data.lower == data.upper
    chance = np.where(exact, law.pdf(data.lower), law.sf(data.lower) - law.sf(data.upper))
    return data.count @ np.log(chance / law.sf(data.entry))


@pytest.mark.parametrize("model", SCIPY)
def test_every_kind_of_row_against_a_scipy_search(model):
    fit = fit_life(MIXED, model)
    names = [name for name in fit.parameters if name != "rate"]

    def cost(values):
        return -scipy_log_likelihood(
            SCIPY[model](dict(zip(names, np.exp(values), strict=True))), MIXED
        )

    start = np.log([fit.parameters[name] for name in names]) + 0.3
    best = optimize.minimize(
        cost, start, method="Nelder-Mead", options={"xatol": 1e-8, "fatol": 1e-12}
    )
    assert [fit.parameters[name] for name in names] == approx(np.exp(best.x), rel=1e-6)
    assert fit.log_likelihood == approx(-best.fun, abs=1e-9)
    solution = fit.solution
    general = log_likelihood(solution.model, solution.maximum.theta[:, None], solution.observed)
    assert general == approx([-best.fun], abs=1e-9)

    law = SCIPY[model](fit.parameters)
    assert fit.mttf().estimate == approx(law.mean())
    assert fit.b_life(0.03).estimate == approx(law.ppf(0.03))
    assert fit.reliability(4, age=10).estimate == approx(law.sf(14) / law.sf(10))
    assert solution.distribution.density(7) == approx(law.pdf(7))


@pytest.mark.parametrize("family", [EXTREME_VALUE, NORMAL])
def test_derivatives_against_differences(family):
    terms = np.column_stack([np.ones(10), np.linspace(-1, 1, 10)])
    likelihood = LinearLikelihood(family, Observations.of(MIXED, 10), terms)
    point = np.array([0.4, -0.2, 1.7])
    _, gradient, hessian = likelihood(point)
    for index, step in enumerate(1e-6 * np.eye(3)):
        up, down = likelihood(point + step), likelihood(point - step)
        assert gradient[index] == approx((up[0] - down[0]) / 2e-6, rel=1e-6)
        assert hessian[index] == approx((up[1] - down[1]) / 2e-6, rel=1e-6)


@pytest.mark.parametrize("beta", [0.15, 1, 40])
def test_the_fast_route_agrees_with_the_engine(beta):
    data = simulated(3, 200, beta)
    fast = fit_life(data).solution
    general = maximise(EXTREME_VALUE, fast.observed)
    assert general.theta == approx(fast.maximum.theta, rel=1e-8)
    assert general.covariance == approx(fast.maximum.covariance, rel=1e-5)


def test_a_stress_term_is_recovered_from_simulated_lives():
    rng = np.random.default_rng(5)
    stress = rng.choice([-1.0, 0, 1], 6000)
    life = np.exp(3 - 0.8 * stress) * rng.weibull(2, 6000)
    data = LifeData.from_arrays(np.minimum(life, 30), life < 30)
    found = maximise(
        EXTREME_VALUE, Observations.of(data, 1), np.column_stack([np.ones(6000), stress])
    )
    assert np.abs(found.theta - [3, -0.8, np.log(0.5)]).max() < 0.03


def test_condensed_rows_keep_the_shape_of_the_likelihood():
    solution = fit_life(simulated(1, 50_000)).solution
    thetas = solution.maximum.theta[:, None] + [[0.005, -0.005, 0], [0, 0.004, -0.008]]
    full = solution.maximum.log_likelihood - log_likelihood(
        solution.model, thetas, solution.observed
    )
    assert solution.observed.condensed.size < 1100
    assert solution.drop(thetas) == approx(full, abs=1e-3)


def test_turnbull_equals_scipy_kaplan_meier_on_exact_data():
    data = simulated(2, 40)
    _, end, mass = turnbull(data)
    censored = stats.CensoredData.right_censored(data.time, ~data.failed)
    finite = np.isfinite(end)
    assert np.cumsum(mass)[finite] == approx(
        stats.ecdf(censored).cdf.evaluate(end[finite]), abs=1e-6
    )


def test_turnbull_equals_kaplan_meier_with_late_entry():
    data = LifeData.from_arrays([3, 5, 6, 8, 9, 12], [1, 1, 0, 1, 1, 0], entry=[0, 0, 1, 4, 4, 7])
    _, failures, at_risk = risk_table(data)
    assert at_risk.tolist() == [3, 4, 3, 2]  # Counted by eye.
    assert 1 - np.cumsum(turnbull(data)[2])[:4] == approx(kaplan_meier(failures, at_risk), abs=1e-6)


def test_interval_points_equal_the_life_table():
    data = LifeData.from_intervals(
        [0, 1, 1, 2, 2, 3], [1, None, 2, None, 3, None], count=[4, 99, 5, 95, 2, 95]
    )
    survival = np.cumprod([1 - 4 / 300, 1 - 5 / 197, 1 - 2 / 97])
    assert plotting_positions(data).fraction == approx(1 - survival, abs=1e-7)
