"""The default model, against direct computations and fleets simulated by other rules."""

import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate

from relia_core import DataError, NoEstimateError
from relia_core.degradation.blocks import Blocks
from relia_core.degradation.data import WearData
from relia_core.degradation.fitting import fit_wear
from relia_core.degradation.outlook import ForecastTerms, fleet_outlook, life_at
from relia_core.degradation.paths.kalman import Parameters, Paths, run_filter
from relia_core.degradation.paths.sampling import Fitted, find_peak, sample_around
from relia_core.degradation.paths.shapes import Shape
from relia_core.degradation.scenarios import Scenario
from relia_core.degradation.threshold import Threshold
from tests.benchmarks.fleets import WEARS, Wear, simulate_wear, wear_misses
from tests.support import EXAMPLES, read_worn

CRACKS = read_worn(EXAMPLES / "cracks_simulated.csv").data


def forecast(data, threshold, scenario="present"):
    model = fit_wear(data, threshold=threshold)
    return fleet_outlook(model, threshold, Scenario(scenario), ForecastTerms(0.9, data.interval))[0]


def test_the_filter_against_the_joint_normal_distribution():
    time, level = np.array([0, 1, 2.5, 3, 5.0]), np.array([0.1, 0.9, 2.7, 3.0, 5.6])
    spread, walk, gauge = 0.3, 0.04, 0.15
    paths = Paths(*(np.reshape(one, (5, 1, 1)) for one in (time, level, np.ones(5), np.zeros(5))))
    one = np.ones((1, 1))
    parameters = Parameters(Shape(), one, one, spread * one, walk * one, 0, 0, gauge * one, 0, 0)
    found = run_filter(paths, parameters, paths.loads(Shape(), one))

    steps, lengths = np.diff(level), np.diff(time)
    neighbours = np.eye(4, k=1) + np.eye(4, k=-1)
    covariance = spread**2 * np.outer(lengths, lengths) + np.diag(walk * lengths)
    covariance += gauge**2 * (2 * np.eye(4) - neighbours)
    pull = np.linalg.solve(covariance, steps - lengths)
    assert (found.surprise**2 / found.variance).sum() == approx((steps - lengths) @ pull)
    assert np.log(found.variance).sum() == approx(np.linalg.slogdet(covariance)[1])
    assert found.last.rate[0, 0] == approx(1 + spread**2 * lengths @ pull)
    assert found.last.level[0, 0] == approx(level[-1] - gauge**2 * pull[-1])


def test_the_sampler_against_a_normal_model_s_closed_form():
    design, seen = np.array([[2.0, 0.5], [1.0, 3.0], [0.0, 1.0]]), np.array([1.0, 4.0, 2.0])

    def evaluate(points):
        residual = seen - points @ design.T
        return Fitted(-0.5 * (residual**2).sum(axis=1), residual, np.ones_like(residual), 0, 0)

    marginal = np.eye(3) + design @ design.T
    evidence = -0.5 * (seen @ np.linalg.solve(marginal, seen) + np.linalg.slogdet(marginal)[1])
    sample = sample_around(evaluate, find_peak(evaluate, np.zeros((1, 2))))
    assert sample.log_evidence == approx(evidence, abs=0.03)
    mean = design.T @ np.linalg.solve(marginal, seen)
    assert sample.weights @ sample.points == approx(mean, abs=0.02)


@pytest.mark.parametrize("power", [0.5, 1.0, 3.0])
def test_a_shape_straightens_its_rate_by_quadrature(power):
    shape = Shape(gain=2.0, power=power)
    straight = shape.straightened(np.array([0.7]))
    assert straight == approx(integrate.quad(lambda level: (1 + 2 * level) ** -power, 0, 0.7)[0])
    assert shape.level(straight) == approx(0.7)


@given(st.integers(1, 400))
def test_blocks_hold_every_reading_once_and_the_last_alone(size):
    data = WearData.from_arrays(np.arange(size), np.arange(size) ** 1.1)
    blocks = Blocks.at(data, data.last)
    assert blocks.count.sum() == size and len(blocks.count) <= 25 and blocks.count[-2, 0] == 1
    assert (blocks.count * blocks.level).sum() == approx(data.level.sum())


@pytest.mark.parametrize(
    "name", ["Like units", "Rates vary by 40 %", "Exponential growth, noisy gauge", "Running in"]
)
def test_simulated_coverage(name):
    # About 900 lives, which within a fleet err together, so the figure is good to about ±2.
    early, late = wear_misses(WEARS[name], 80)
    assert 85 <= 100 - early - late <= 95


@pytest.mark.parametrize(
    ("wear", "found"),
    [
        (
            Wear(spread=0.4, units=60, burstiness=0.03),
            r"is steady; the units' rates differ by about [345]\d",
        ),
        (Wear(burstiness=0.02), "do not clearly differ"),
        (WEARS["Cracks by Paris's law"], "wear speeds up"),
        (WEARS["Running in"], "slows after running in"),
        (Wear(units=1, readings=4), "may yet speed up, and the interval allows for that"),
    ],
)
def test_the_finding_names_the_simulated_wear(wear, found):
    data, _ = simulate_wear(wear, np.random.default_rng(1))
    finding = fit_wear(data, threshold=Threshold(1 + wear.new)).finding()
    assert re.search(found, finding), finding


def test_a_unit_s_own_readings_count_and_the_fleet_fills_in():
    rng = np.random.default_rng(1)
    rates, time = np.append(rng.normal(1, 0.15, 10), 2.0), np.arange(11) / 40
    levels = rates[:, None] * time + rng.normal(0, 0.002, (11, 11))
    data = WearData.from_arrays(
        [*np.tile(time, 11), 0.1], [*levels.ravel(), 0.1], [*np.repeat(np.arange(11), 11), 11]
    )
    found = forecast(data, Threshold(1))
    assert found.median[10] == approx(0.5 / 2, rel=0.05)
    # The last unit has one reading, so it gets the fleet's mean rate and a wide interval.
    assert found.median[11] == approx(0.9 / rates.mean(), rel=0.1)
    assert found.upper[11] / found.lower[11] > 1.5 * found.upper[0] / found.lower[0]
    assert (found.inspect_by <= found.median / 2).all()


def test_a_long_series_gives_the_forecast_of_its_trend():
    time = np.arange(20_000.0)
    data = WearData.from_arrays(
        time, time / 40_000 + np.random.default_rng(1).normal(0, 0.05, 20_000)
    )
    assert forecast(data, Threshold(1)).median[0] == approx(20_000, rel=0.05)


@settings(max_examples=8, deadline=None)
@given(st.sampled_from([1e-3, 1, 1e6]), st.sampled_from([1e-4, 1e3]), st.integers(0, 9))
def test_units_of_measure_and_the_order_of_rows_change_no_forecast(hours, size, seed):
    order = np.random.default_rng(seed).permutation(len(CRACKS.time))
    columns = (hours * CRACKS.time, size * CRACKS.level, CRACKS.unit)
    other = WearData.from_arrays(*(column[order] for column in columns))
    medians = forecast(other, Threshold(12 * size)).median[np.argsort(np.array(other.names, int))]
    assert medians == approx(hours * forecast(CRACKS, Threshold(12)).median, rel=1e-3)


def test_quantiles_reliability_and_mean_agree():
    model = fit_wear(CRACKS, threshold=Threshold(12))
    life = life_at(model, CRACKS.last[:1], Threshold(12), Scenario())
    assert life.reliability(life.quantiles([0.01, 0.5, 0.9]))[0] == approx(
        [0.99, 0.5, 0.1], abs=1e-4
    )
    time = np.linspace(0, life.quantiles([0.99])[0, 0], 2000)
    assert life.mean()[0] == approx(np.trapezoid(life.reliability(time)[0], time), rel=2e-3)


def test_a_unit_that_has_settled_in_a_hot_state_is_forecast_in_it():
    # Simulated: wear of 1 an interval, and 3 when hot. Unit 0 has been hot for its last four.
    rng, hot = np.random.default_rng(1), np.zeros((4, 17), dtype=int)
    hot[0, -4:], hot[1, ::3] = 1, 1
    levels = rng.gamma(100 * (1 + 2 * hot), 0.01).cumsum(axis=1)
    states = np.array(["in control", "hot"])[hot.ravel()]
    data = WearData.from_arrays(
        np.tile(np.arange(17), 4), levels.ravel(), np.repeat(range(4), 17), states
    )
    gap = 55 - levels[:, -1]
    medians = {
        kind: forecast(data, Threshold(55), kind).median for kind in ("present", "mix", "control")
    }
    assert medians["present"][:2] == approx(gap[:2] / [3, 1 + 2 * 5 / 16], rel=0.07)
    assert medians["mix"][0] == approx(gap[0] / 1.5, rel=0.07)
    assert medians["control"] == approx(gap, rel=0.07)
    plan = Scenario("schedule", schedule=((5, "hot"), (1, "in control")))
    model = fit_wear(data, threshold=Threshold(55))
    assert life_at(model, data.last, Threshold(55), plan).median() == approx(gap - 10, rel=0.07)


def test_noise_alone_is_called_a_guess_and_no_wear_is_refused():
    noise = WearData.from_arrays(np.arange(30), np.random.default_rng(3).normal(5, 0.1, 30))
    assert (
        "no clear trend"
        in fit_wear(noise, threshold=Threshold(5 + (-1) ** noise.falling)).caution()
    )
    assert not fit_wear(CRACKS, threshold=Threshold(12)).caution()
    with pytest.raises(NoEstimateError, match="no wear"):
        fit_wear(replace(noise, level=np.ones(30)))
    with pytest.raises(DataError, match="at least two readings"):
        fit_wear(WearData.from_arrays([1], [1]))
