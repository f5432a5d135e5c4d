"""Stress as a quantity, on simulated machines whose true rates are known."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from relia_core.degradation.data import WearData
from relia_core.degradation.fitting import fit_wear
from relia_core.degradation.outlook import ForecastTerms, forecast_unit
from relia_core.degradation.scenarios import Limit, Scenario
from relia_core.degradation.stresses.limits import life_against_limit
from relia_core.degradation.stresses.present import present_start
from relia_core.degradation.threshold import Threshold
from relia_core.monitoring.log import Stress, StressLog

DAYS, LAST_READING, THRESHOLD, ASKED = (
    np.arange(1.0, 361),
    330,
    Threshold(1.2),
    ForecastTerms(0.9, 30),
)
STRESSES = (Stress("Heat"), Stress("Noise"), Stress("Oil"))


def true_rate(values):
    """10 more of Heat wears e^0.5 = 1.65 times as fast, and 1 less of Oil 1.49 times."""
    return 1e-3 * np.exp(0.05 * (values[:, 0] - 60) - 0.4 * (values[:, 2] - 3))


def machines(seed=1, rate=true_rate):
    """Machine 0 runs 15 hotter from day 240. The logs go on for 30 days after the last reading."""
    rng, logs, levels = np.random.default_rng(seed), {}, []
    for unit in range(5):
        values = rng.normal([58 + 2 * unit, 5, 3], [4, 1, 0.2], (len(DAYS), 3))
        values[:, 0] += 15 * (unit == 0) * (DAYS > 240)
        values[:, 2] += 0.6 * np.sin(DAYS / 25 + unit) * (unit > 0)
        log = StressLog.from_arrays(values, STRESSES)
        logs[str(unit)] = replace(log, time=DAYS, time_unit="days")
        wear = np.append(0, np.cumsum(rate(values)))[: LAST_READING + 1 : 30]
        levels.append(wear + rng.normal(0, 0.002, len(wear)))
    time = np.tile(np.arange(0, LAST_READING + 1, 30), 5)
    data = WearData.from_arrays(time, np.concatenate(levels), np.repeat(range(5), 12))
    return replace(data, time_unit="days"), logs


DATA, LOGS = machines()
MODEL = fit_wear(DATA, threshold=THRESHOLD, logs=LOGS)


def forecast(kind="present", *limits):
    return forecast_unit(MODEL, 0, THRESHOLD, Scenario(kind, limits=limits), ASKED)


def true_life(future):
    rates = true_rate(LOGS["0"].values)
    return 30 + (1.2 - rates.sum()) / true_rate(future).mean()


def test_the_effects_are_recovered_and_the_idle_stress_is_left_out():
    heat, noise, oil = MODEL.stresses.effects()
    assert np.log(heat.factor) / heat.step == approx(0.05, rel=0.1) and not noise.law
    assert np.log(oil.factor) / oil.step == approx(-0.4, rel=0.1) and oil.harms_when_low
    assert heat.lower < heat.factor < heat.upper


def test_the_future_is_the_machine_s_present_condition_within_its_limits():
    values = LOGS["0"].values
    hot = values[240:]
    assert MODEL.stresses.conditions(0, Scenario("present")).since == approx(241, abs=2)
    for found, future in (
        (forecast(), hot),
        (forecast("mix"), values),
        (forecast("present", Limit("Heat", high=65)), np.minimum(hot, [65, 99, 99])),
        (forecast("present", Limit("Oil", low=3.4)), np.maximum(hot, [0, 0, 3.4])),
    ):
        assert found.outlook.median[0] == approx(true_life(future), rel=0.04)


def test_the_limit_that_reaches_a_shutdown_gives_the_accepted_risk_there():
    now, heat = forecast(), MODEL.stresses.effects()[0]
    curve, time = (
        life_against_limit(now.model, now.unit, now.threshold, heat.stress.name, now.scenario),
        1.2 * now.outlook.median[0],
    )
    assert (np.diff(curve.quantiles((0.5,))[:, 0]) < 1e-3).all()
    limited = forecast("present", Limit("Heat", high=curve.reaching(time, 0.05)))
    assert 1 - limited.life.reliability([time])[0, 0] == approx(0.05, abs=0.005)
    assert curve.reaching(10, 0.05) == curve.limits[-1] and curve.reaching(1e5, 0.05) is None


def test_a_limit_below_all_that_was_seen_is_an_extrapolation():
    marks = [
        MODEL.stresses.conditions(0, Scenario("present", limits=(Limit("Heat", high=at),)))
        for at in (65, 45)
    ]
    assert [one.extrapolated.tolist() for one in marks] == [[False] * 3, [True, False, False]]


def test_stresses_without_an_effect_are_seldom_given_one():
    found = []
    for seed in range(5):
        data, logs = machines(
            seed,
            lambda values: np.random.default_rng(values.view(np.uint32)[0]).gamma(
                1, 1e-3, len(values)
            ),
        )
        effects = fit_wear(data, threshold=THRESHOLD, logs=logs).stresses.effects()
        found += [effect.law for effect in effects]
    assert sum(map(bool, found)) <= 1


def test_a_sensor_s_glitch_and_a_missing_machine_are_named_and_do_no_harm():
    logs = {name: log for name, log in LOGS.items() if name != "4"}
    values = logs["1"].values.copy()
    values[100, 0] = 9999
    logs["1"] = replace(logs["1"], values=values)
    model = fit_wear(DATA, threshold=THRESHOLD, logs=logs)
    notes = " ".join(model.doubts())
    assert "nothing on 4" in notes and "Heat has 1 sample far outside" in notes
    found = forecast_unit(model, 0, THRESHOLD, Scenario("present"), ASKED).outlook.median[0]
    assert found == approx(true_life(LOGS["0"].values[240:]), rel=0.1)


@pytest.mark.parametrize(("step", "start"), [(0, 0), (6, 4000)])
def test_nights_and_weekends_are_no_change_of_condition(step, start):
    hours = np.arange(24 * 7 * 30)
    values = (
        5 * np.sin(hours / 24 * 2 * np.pi) - 10 * (hours // 24 % 7 > 4) + step * (hours >= 4000)
    )
    values += np.random.default_rng(1).normal(0, 1, len(hours))
    assert present_start(hours / 24, values, 1.0) == approx(start, abs=72)
