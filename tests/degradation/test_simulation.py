"""Forecasts against simulated paths, and fits against known parameters."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import optimize, stats

from relia_core import NoEstimateError
from relia_core.degradation.data import WearData
from relia_core.degradation.fitting import fit_wear
from relia_core.degradation.outlook import (
    ForecastTerms,
    by_risk,
    fleet_outlook,
    forecast_unit,
    reliability_curves,
)
from relia_core.degradation.processes.cases import Cases
from relia_core.degradation.processes.forecast import FirstPassage
from relia_core.degradation.processes.gamma_fit import fit_gamma
from relia_core.degradation.processes.gamma_law import GammaLaw
from relia_core.degradation.processes.wiener_fit import WienerLaw
from relia_core.degradation.scenarios import Scenario, usable_chances
from relia_core.degradation.states.joining import join_states
from relia_core.degradation.states.stress_mix import StressMix
from relia_core.degradation.threshold import Threshold
from relia_core.monitoring.log import Stress, StressLog
from relia_core.monitoring.states import Harm, states_by_threshold
from tests.benchmarks.prediction import FLEETS, Fleet, coverage, simulate
from tests.support import EXAMPLES, read_worn

SHAPES, SCALES, CHANCES = np.array([1.5, 6.0]), np.array([0.08, 0.15]), np.array([0.7, 0.3])
SHAFTS = read_worn(EXAMPLES / "shaft_wear.csv").data


@pytest.mark.parametrize("future", ["mix", "schedule", "accelerating", "accelerating mix"])
def test_gamma_forecasts_against_simulated_paths(future):
    rng, paths, cuts, age = np.random.default_rng(1), 6000, 20, 6.0
    power = 1.3 if "accelerating" in future else 1.0
    schedule = ((2.5, 1), (1.0, 0)) if future == "schedule" else ()
    chances = CHANCES if "mix" in future else np.array([1.0, 0])
    ahead = np.arange(30 * cuts + 1) / cuts
    state = np.repeat(rng.choice(2, (paths, 30), p=chances), cuts, axis=1)
    if schedule:
        state = np.broadcast_to((ahead[:-1] < 2.5).astype(int), state.shape)
    wear = rng.gamma(SHAPES[state] * np.diff((age + ahead) ** power), SCALES[state]).cumsum(axis=1)
    lives = ((wear < 2.8).sum(axis=1) + 0.5) / cuts

    cases = Cases(np.array([2.8]), np.array([age]), chances[None], 1.0, schedule)
    forecast = FirstPassage(GammaLaw.from_shapes(SHAPES, SCALES, power), cases)
    assert forecast.mean()[0] == approx(lives.mean(), abs=3.5 * stats.sem(lives))
    times = np.round(np.quantile(lives, [0.05, 0.3, 0.7, 0.95]) * cuts) / cuts
    assert forecast.reliability(times)[0] == approx(
        (lives[:, None] > times).mean(axis=0), abs=0.018
    )
    assert forecast.reliability(forecast.quantiles([0.01, 0.9])[0])[0] == approx(
        [0.99, 0.1], abs=1e-6
    )


def test_the_wiener_life_is_scipys_inverse_gaussian():
    law = WienerLaw(np.array([[0.2]]), np.array([[0.09]]), np.ones(1))
    forecast = FirstPassage(law, Cases(np.array([2.0]), np.zeros(1), np.ones((1, 1)), 1.0))
    reference = stats.invgauss(10 / (4 / 0.09), scale=4 / 0.09)
    assert forecast.quantiles([0.05, 0.5])[0] == approx(reference.ppf([0.05, 0.5]))
    assert forecast.mean()[0] == approx(10, rel=1e-5)


def test_the_quick_curves_are_close_to_the_exact_ones():
    now = forecast_unit(
        fit_wear(SHAFTS, "gamma"), 0, Threshold(4), Scenario(), ForecastTerms(0.9, 1120)
    )
    time, curves = reliability_curves({"now": now})
    exact = FirstPassage(now.life.draws, now.life.cases)
    assert curves["now"] == approx(exact.reliability(time)[0], abs=0.005)
    assert FirstPassage(now.life.law, now.life.cases, exact=False).mean() == approx(
        now.outlook.mean, rel=0.01
    )


@pytest.mark.parametrize(
    "name", [name for name in FLEETS if "15 readings" in name or "states" in name]
)
def test_simulated_coverage_of_prediction_intervals(name):
    assert 87 <= 100 - coverage(FLEETS[name], 200).sum() <= 93


def test_the_wiener_process_finds_the_drift_behind_a_noisy_gauge():
    data, _ = simulate(Fleet(60, 20, noise=0.2), np.random.default_rng(1))
    model = fit_wear(data, "wiener")
    fit = model.fit
    assert "±0.2" in fit.notes[0]
    assert [fit.law.rate[0, 0], fit.law.variance[0, 0]] == [
        approx(0.2, rel=0.05),
        approx(0.02, rel=0.3),
    ]
    assert len(model.doubts()) == 1


def test_zero_steps_against_a_censored_fit_by_scipy():
    readings = np.append(0, np.random.default_rng(2).gamma(1.2, 0.1, 60).cumsum()).round(1)
    steps = np.diff(readings).round(1)
    fit = fit_gamma(WearData.from_arrays(np.arange(61), readings))

    def cost(logs):
        law = stats.gamma(np.exp(logs[0]), scale=np.exp(logs[1]))
        return -law.logpdf(steps[steps > 0]).sum() - (steps == 0).sum() * law.logcdf(0.1)

    best = optimize.minimize(
        cost, [0, -2], method="Nelder-Mead", options={"xatol": 1e-8, "fatol": 1e-10}
    )
    assert fit.log_likelihood == approx(-best.fun, abs=1e-7)
    assert fit.law.rate[0, 0] == approx(np.exp(best.x.sum()), rel=1e-5)
    assert f"{(steps == 0).sum()} readings showed no new wear" in fit.notes[0]


@given(st.floats(1e-4, 1e4), st.floats(1e-4, 1e4), st.sampled_from([1, -1]), st.booleans())
def test_units_direction_and_order_change_no_forecast(hours, size, sign, accelerating):
    order = np.random.default_rng(0).permutation(len(SHAFTS.time))
    columns = (hours * SHAFTS.time, size * (200 + sign * SHAFTS.level), SHAFTS.unit, SHAFTS.state)
    other = WearData.from_arrays(*(column[order] for column in columns))
    lives = [
        forecast_unit(
            fit_wear(data, "gamma", accelerating=accelerating),
            unit,
            Threshold(limit),
            Scenario(),
            ForecastTerms(0.9, 1),
        ).outlook.mean
        for data, unit, limit in (
            (SHAFTS, 0, 4),
            (other, other.names.index("0"), size * (200 + 4 * sign)),
        )
    ]
    assert lives[1] == approx(hours * lives[0], rel=1e-5)


def test_the_fleet_is_ranked_by_risk_with_failed_units_last():
    fleet, failed = fleet_outlook(
        fit_wear(SHAFTS, "gamma"), Threshold(4), Scenario("persist"), ForecastTerms(0.9, 3000)
    )
    order = by_risk(fleet, failed)
    assert failed[order].tolist() == [False, False, True, True, True]
    assert fleet.risk[order[0]] > fleet.risk[order[1]] and not fleet.mean[failed].any()


def test_a_state_without_data_gets_no_rate():
    with pytest.raises(NoEstimateError, match="No wear was measured in the state Salt"):
        usable_chances(SHAFTS, {"in control": 0.9, "Salt": 0.1})
    chances, (note,) = usable_chances(SHAFTS, {"Voltage + Humidity": 0.99, "Salt": 0.01})
    assert chances[SHAFTS.states.index("Humidity + Voltage")] == 1 and "left out" in note
    with pytest.raises(NoEstimateError, match="in control"):
        forecast_unit(
            fit_wear(replace(SHAFTS, states=tuple("abcd"))),
            0,
            Threshold(4),
            Scenario("control"),
            ForecastTerms(0.9, 1),
        )


@pytest.mark.parametrize(
    ("readings", "message"), [([1, 1, 1, 1], "no wear"), ([1, 2, 3, 4], "straight line")]
)
def test_readings_without_an_estimate(readings, message):
    with pytest.raises(NoEstimateError, match=message):
        fit_wear(WearData.from_arrays(np.arange(4), readings), "gamma")


def test_fitted_chances_agree_with_the_readings_they_were_fitted_to():
    rng = np.random.default_rng(1)
    levels = np.column_stack([rng.poisson(4, 50_000), rng.normal(360, 5, (50_000, 2))])
    stresses = (Stress("Shocks", is_count=True), Stress("Volts"), Stress("Heat"))
    harms = [Harm(high=7), Harm("both", 352, 366), Harm("low", low=355)]
    for count in (1, 2, 3):
        mix, shifts = StressMix(stresses[:count], levels[:, :count]), np.array([0, 2, 0])[:count]
        assert mix.chances(harms[:count], shifts, fitted=True) == approx(
            mix.chances(harms[:count], shifts), abs=0.008
        )


def test_states_are_joined_by_time_and_asset():
    def log(values):
        readings = StressLog.from_arrays(np.array(values)[:, None], (Stress("Heat"),))
        return replace(readings, time=np.arange(1, len(values) + 1) / 24, time_unit="days")

    harms = [Harm(high=5)]
    data = WearData.from_arrays([0, 2, 4, 6] * 2, np.arange(8.0) ** 2, list("aaaabbbb"))
    logs = {"A": log([1, 1, 9, 2]), "B": log([9, 9, 1, 1, 4, 4])}
    joined = join_states(
        replace(data, time_unit="h"),
        logs,
        lambda one: states_by_threshold(one, harms, np.zeros(len(one), bool)),
        harms,
    )
    states = [joined.data.states[state] for state in joined.data.steps.state]
    assert states == ["in control", "Heat", "unknown", "Heat", "in control", "in control"]
    assert joined.mix.levels[:, 0] == approx([1, 5.5, 9, 1, 4])
