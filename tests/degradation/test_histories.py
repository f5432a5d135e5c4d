"""Learning from failures, and the backtest, on simulated fleets."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from pytest import approx

from relia_core import DataError
from relia_core.degradation.backtest import backtest
from relia_core.degradation.data import Indicators, WearData
from relia_core.degradation.fitting import fit_wear
from relia_core.degradation.histories.pooling import with_histories
from relia_core.degradation.outlook import life_at
from relia_core.degradation.scenarios import Scenario
from relia_core.degradation.threshold import Threshold
from tests.benchmarks.fleets import (
    FAILURES,
    Failures,
    Wear,
    failures_misses,
    simulate_failures,
    simulate_wear,
)


@pytest.mark.parametrize(
    ("name", "model"),
    [
        ("30 histories, cracks", "histories"),
        ("5 histories, cracks", "paths"),
        ("The first 12 of 27 have failed, steady wear", "paths"),
    ],
)
def test_simulated_coverage_with_no_threshold(name, model):
    assert fit_wear(simulate_failures(FAILURES[name], np.random.default_rng(1))[0]).name == model
    assert 85 <= 100 - sum(failures_misses(FAILURES[name], 25)) <= 95


def test_indicators_are_weighted_by_what_they_show_and_beat_the_best_alone():
    rng = np.random.default_rng(1)
    data, left = simulate_failures(Failures("exponential", 25), rng)
    noise = rng.normal(0, 1, (len(data.time), 4))
    # Two show the wear equally well, one of them by falling. One is noise, and one is constant.
    values = data.level[:, None] * [1, -40, 0, 0] + noise * [0.3, 12, 5, 0] + [2, 300, 0, 7]
    read = partial(WearData.from_arrays, data.time, unit=data.unit, failed=data.ended[data.unit])
    models = fit_wear(read(Indicators(tuple("abcd"), values))), fit_wear(read(values[:, 0]))
    assert models[0].data.indicators.shares == approx([0.5, 0.5, 0, 0], abs=0.07)
    errors = []
    for model in models:
        rows = np.flatnonzero(
            data.ended[data.unit] & (data.time > 0.6 * data.time[data.last][data.unit])
        )
        truth = data.time[data.last][data.unit[rows]] - data.time[rows]
        errors.append(np.abs(life_at(model, rows, None, Scenario()).median() - truth).mean())
    assert errors[0] < 0.9 * errors[1]
    median = life_at(models[0], data.last[~data.ended], None, Scenario()).median()
    assert np.median(median / left) == approx(1, abs=0.25)


def test_histories_are_converted_to_the_readings_clock_or_refused():
    running = replace(WearData.from_arrays([0, 24], [0, 1]), time_unit="h")
    past = WearData.from_arrays([0, 1, 2], [0, 1, 2], failed=[1, 1, 1])
    both = with_histories(running, replace(past, time_unit="days"))
    assert both.time.tolist() == [0, 24, 0, 24, 48] and both.own_units.tolist() == [0]
    with pytest.raises(DataError, match="count in h, but the histories in km"):
        with_histories(running, replace(past, time_unit="km"))


def track_record(data, process="auto"):
    fit = partial(fit_wear, process=process, threshold=Threshold(1))
    return backtest(fit(data), fit, Threshold(1))


def test_the_backtest_s_truth_is_when_each_straight_path_crossed():
    rates, time = np.array([0.8, 0.9, 1.3, 1.6]), np.arange(16) / 10
    levels = rates[:, None] * time + np.random.default_rng(1).normal(0, 1e-3, (4, 16))
    test = track_record(
        WearData.from_arrays(np.tile(time, 4), levels.ravel(), np.repeat(range(4), 16))
    )
    record, order = test.record(0.9), np.argsort(test.units)
    last_readings_before_half = np.array([0.6, 0.5, 0.3, 0.3])
    assert record.truth[order] == approx(1 / rates - last_readings_before_half, abs=0.003)
    assert test.to_failure
    assert record.error < 0.02 and not record.is_poor


def test_the_backtest_sees_nothing_after_the_cut():
    # Every unit wears four times as fast from the middle on, which no earlier reading shows.
    time = np.arange(21) / 20
    path = 0.2 * time + 0.6 * np.maximum(time - 0.5, 0)
    levels = path + np.random.default_rng(1).normal(0, 1e-3, (8, 21))
    test = track_record(
        WearData.from_arrays(np.tile(time, 8), levels.ravel(), np.repeat(range(8), 21))
    )
    record = test.record(0.9)
    assert not test.to_failure and record.too_early == 8 and record.is_poor
    assert record.median / record.truth == approx(4, rel=0.15)


def test_the_backtest_finds_the_steady_process_poor_on_cracks_and_the_default_good():
    wear = Wear("crack", 0.2, 15, 25, 1.5, 0.05, 0.002)
    data, _ = simulate_wear(wear, np.random.default_rng(1))
    assert track_record(data, "gamma").record(0.9).is_poor
    assert track_record(data).record(0.9).held.mean() >= 0.8
