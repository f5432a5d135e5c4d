"""The reference values were computed independently, by quadrature and with SciPy."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from relia_core.maintenance import inspection
from relia_core.maintenance.fixed_dates import BlockReplacement, Overhaul
from relia_core.maintenance.forecast import forecast
from relia_core.maintenance.inspection import Inspection
from relia_core.maintenance.practice import Practice
from relia_core.maintenance.replacement import Replacement, typed_weibull

LIFE = typed_weibull(2.5, 1000)


def test_block_replacement():
    plan = BlockReplacement(LIFE, 1, 5)
    assert plan.renewals(np.array([500.0, 3000])) == approx([0.164771, 2.97279], rel=3e-6)
    assert [plan.interval, plan.cost_rate] == approx([478.413, 0.00364352], rel=2e-6)


def test_overhaul_with_minimal_repair():
    plan = Overhaul(LIFE, 1, 5)
    assert [plan.interval, plan.cost_rate] == approx([446.658, 0.00373141], rel=2e-6)


@pytest.mark.parametrize("policy", [BlockReplacement, Overhaul])
@pytest.mark.parametrize("beta", [0.3, 0.8, 1])
def test_fixed_dates_never_pay_without_wear(policy, beta):
    assert policy(typed_weibull(beta, 1000), 1, 1000).interval is None


def test_failure_finding():
    intervals = [inspection.interval_for_hidden(typed_weibull(1, 50), one) for one in (0.02, 0.2)]
    assert intervals == approx([2.027119, 23.21064], rel=1e-6)
    assert inspection.hidden_share(typed_weibull(2, 10))(np.array([2.0])) == approx(0.01317485)


def test_the_chance_of_missing_a_defect():
    missed = inspection.chance_of_a_miss(np.array([20.0, 45, 90]), 60, 0.8)
    assert missed == approx([0.008, 0.146667, 0.466667], abs=1e-6)


@given(st.floats(0.001, 0.5), st.floats(0.3, 1))
def test_the_interval_for_a_chance_of_a_miss_has_that_chance(allowed, detection):
    interval = inspection.interval_for_a_miss(allowed, 60, detection)
    assert inspection.chance_of_a_miss(np.array([interval]), 60, detection) == approx(allowed)


def test_the_delay_time_model():
    plan = Inspection(typed_weibull(2, 365), 500, 5000, 50, 30, life_is_defect_age=True)
    assert plan.interval == approx(18.527, abs=5e-4)
    rates = [plan.cost_rate, plan.rate(np.array([30.0]))[0], plan.run_to_failure]
    assert rates == approx([7.635352, 8.075215, 14.145359], rel=1e-7)


def test_inspections_that_miss_defects_against_a_simulation():
    rng, size = np.random.default_rng(0), 400_000
    onset = 365 * rng.weibull(0.8, size)
    failure = onset + rng.exponential(30, size)
    seen = 25 * (onset // 25 + rng.geometric(0.7, size))
    end = np.minimum(seen, failure)
    cost = 50 * (end // 25) + np.where(seen < failure, 500, 5000)
    plan = Inspection(typed_weibull(0.8, 365), 500, 5000, 50, 30, 0.7, life_is_defect_age=True)
    assert plan.rate(np.array([25.0])) == approx(cost.sum() / end.sum(), rel=0.006)


def test_a_life_that_ends_with_the_failure_keeps_its_cost_of_running_to_failure():
    assert Inspection(LIFE, 1, 5, 0.1, 200).run_to_failure == approx(
        Replacement(LIFE, 1, 5).run_to_failure
    )


def test_spares_cover_planned_replacements_as_simulated_for_evenly_spread_ages():
    fleet = np.linspace(0, 355, 50), np.ones(50), 90, 1
    planned = forecast(LIFE, *fleet, replace_at=355)
    assert planned.expected + planned.planned == approx(13.7, abs=0.06)
    assert (planned.spares(0.95), forecast(LIFE, *fleet).spares(0.95)) == (15, 3)


def test_a_forecast_with_planned_replacement_against_a_simulation_of_single_units():
    rng, ages, edges = np.random.default_rng(1), np.linspace(0, 90, 40), 45.0 * np.arange(9)
    age = np.tile(np.where(ages >= 70, 0, ages), (4000, 1))
    now, counts = np.zeros(age.shape), np.zeros((2, 4000, 9))
    counts[1, :, 1:] = (ages >= 70).sum()
    while now.min() < edges[-1]:
        life = 100 * ((age / 100) ** 3 + rng.exponential(size=age.shape)) ** (1 / 3)
        now, age = now + np.minimum(life, 70) - age, 0 * age
        for kind, is_kind in enumerate((life < 70, life >= 70)):
            counts[kind] += (is_kind[..., None] & (now[..., None] <= edges)).sum(axis=1)
    found = forecast(typed_weibull(3, 100), ages, np.ones(40), 45, 8, replace_at=70)
    assert found.expected.cumsum() == approx(counts[0].mean(axis=0)[1:], rel=0.02)
    assert found.planned.cumsum() == approx(counts[1].mean(axis=0)[1:], rel=0.02)
    assert found.spares(0.95) == approx(np.quantile(counts.sum(axis=0)[:, -1], 0.95), abs=2)


def test_the_cost_of_a_practice_is_that_of_its_simulated_history():
    rng = np.random.default_rng(2)
    life = 1000 * rng.weibull(2.5, 200_000)
    due = np.where(rng.random(len(life)) < 0.6, rng.uniform(300, 900, len(life)), np.inf)
    ages, was_planned = np.minimum(life, due), due < life
    rate = Practice.seen(ages, was_planned).rates(LIFE, LIFE.theta[:, None], 1, 5)
    assert rate == approx(np.where(was_planned, 1, 5).sum() / ages.sum(), rel=0.005)
