import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate, optimize, stats

from relia_core import LifeData, fit_life
from relia_core.maintenance.components import rank_components
from relia_core.maintenance.forecast import forecast, parameter_draws
from relia_core.maintenance.replacement import Replacement, typed_weibull
from tests.support import bounds_of, read, simulated


def test_the_reference_replacement_by_scipy():
    plan = Replacement(typed_weibull(2.5, 1000), 1, 5)
    assert [plan.interval, plan.cost_rate] == approx([493.047, 0.00346204], rel=2e-6)


@pytest.mark.parametrize(("beta", "failure"), [(0.05, 50), (0.8, 50), (1, 1e9), (3, 1), (3, 0.5)])
def test_where_running_to_failure_is_best(beta, failure):
    plan = Replacement(typed_weibull(beta, 10), 1, failure)
    assert plan.interval is None
    assert plan.cost_rate == approx(failure / stats.weibull_min.mean(beta, scale=10))


@given(st.floats(1.3, 30), st.floats(1e-6, 1e9), st.floats(3, 1e6))
def test_the_best_age_by_quadrature(beta, eta, failure):
    def cost(log_age):
        age = np.exp(log_age)
        service = integrate.quad(lambda t: np.exp(-(t**beta)), 0, age)[0]
        return (1 - (failure - 1) * np.expm1(-(age**beta))) / service

    limits = (-15, np.log(10) / beta)
    best = optimize.minimize_scalar(cost, bounds=limits, method="bounded", options={"xatol": 1e-9})
    plan = Replacement(typed_weibull(beta, eta), 1, failure)
    assert plan.interval / eta == approx(np.exp(best.x), rel=1e-4)
    assert plan.cost_rate * eta == approx(best.fun, rel=1e-7)


@pytest.mark.parametrize("model", ["lognormal", "gamma", "normal", "weibull3", "bathtub"])
def test_no_age_on_a_fine_grid_is_cheaper(model):
    life = fit_life(simulated(1, 80, beta=3), model).solution.distribution
    ages = np.linspace(0, 400, 80_001)
    works = life.reliability(ages + 1e-12)
    rates = (10 - 9 * works[1:]) / integrate.cumulative_trapezoid(works, ages)
    assert Replacement(life, 1, 10).cost_rate == approx(rates.min(), rel=1e-4)


@pytest.mark.parametrize(("beta", "renewed"), [(0.6, True), (1, True), (3, True), (3, False)])
def test_forecasts_against_a_simulation_of_single_units(beta, renewed):
    rng, ages, edges = np.random.default_rng(2), np.linspace(0, 120, 100), 25.0 * np.arange(9)
    when = 100 * ((ages / 100) ** beta + rng.exponential(size=(4000, 100))) ** (1 / beta) - ages
    counts = np.zeros((4000, 9))
    while when.min() < edges[-1]:
        counts += (when[..., None] < edges).sum(axis=1)
        when += 100 * rng.weibull(beta, when.shape) if renewed else np.inf
    found = forecast(typed_weibull(beta, 100), ages, np.ones(100), 25, 8, renewed=renewed)
    assert found.expected.cumsum() == approx(counts.mean(axis=0)[1:], rel=0.015)
    lower, upper = found.bounds(0.9, cumulative=True)
    assert [lower[-1], upper[-1]] == approx(np.quantile(counts[:, -1], [0.05, 0.95]), rel=0.02)


def test_spares_for_random_failures_are_poisson_however_many_units():
    for units in (30.0, 1e9):
        found = forecast(typed_weibull(1, 1000 * units), np.zeros(1), np.array([units]), 4000, 1)
        assert found.spares(0.92) == stats.poisson.ppf(0.92, 4)


def test_prediction_bounds_hold_on_simulated_fleets():
    rng, held = np.random.default_rng(3), []
    for _ in range(150):
        life = 100 * rng.weibull(2, 200)
        fit = fit_life(LifeData.from_arrays(np.minimum(life, 30), life < 30))
        fleet = np.array([30.0]), np.array([float((life >= 30).sum())])
        draws = parameter_draws(fit)
        found = forecast(fit.solution.distribution, *fleet, 30, 1, renewed=False, draws=draws)
        lower, upper = found.bounds(0.9)
        held.append(lower[0] <= ((life >= 30) & (life < 60)).sum() <= upper[0])
    assert np.mean(held) == approx(0.9, abs=0.06)


def test_a_part_that_was_replaced_is_no_longer_running():
    log = (
        "Asset,Date,Type\nA,2024-01-01,Installed\nA,2024-01-21,Preventive"
        " replacement\nB,2024-01-11,Installed\n"
    )
    assert read(log, until="2024-01-31").running()[0].tolist() == [10, 20]


def test_the_ranking_equals_single_fits_and_names_the_rest():
    rng, names = np.random.default_rng(4), ["a"] * 12 + ["b"] * 12 + ["few"] * 2 + ["tied"] * 6
    life = np.concatenate([900 * rng.weibull(2, 12), 100 * rng.weibull(2, 14), np.full(6, 5)])
    found = rank_components(LifeData.from_arrays(life, group=names), 0.9)
    assert found.names == ["b", "a"] and set(found.unranked) == {"few", "tied"}
    b10 = fit_life(LifeData.from_arrays(life[:12])).b_life(0.1, bounds="fisher")
    assert [found.b10[1], found.lower[1], found.upper[1]] == approx([b10.estimate, *bounds_of(b10)])
    assert rank_components(LifeData.from_arrays([1, 2], group=["a", "b"]), 0.9).names == []
