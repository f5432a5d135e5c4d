"""The automatic chart on simulated logs, where the truth is known by construction."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from relia_core import ReliaError
from relia_core.analyses.monitor.words import monitor_summary
from relia_core.arrays import smoothed
from relia_core.monitoring.log import Stress, StressLog
from tests.benchmarks import sensors
from tests.benchmarks.sensors import GIVEN, PLANTS, Plant, simulate, wander
from tests.support import watched

HARD = [
    "φ 0.98",
    "φ 0.9, subgroups of 5",
    "φ 0.5, daily cycle of ±4σ",
    "φ 0.8, stops with warm-up",
    "φ 0.9, two regimes 10σ apart",
    "φ 0.9, steps of 2σ",
    "φ 0.9, a tenth missing",
]


def log_of(name, fault="healthy", seed=1):
    return simulate(PLANTS[name], np.random.default_rng(seed), fault)


def headline(watch):
    return monitor_summary(watch, watch.states).headline


@pytest.mark.parametrize("name", HARD)
def test_false_alarms_are_rare_and_faults_are_named(name):
    assert sensors.false_alarms(PLANTS[name], 50) < 1
    assert sensors.named(PLANTS[name], "step", 20)[0] >= 95
    assert sensors.named(PLANTS[name], "ramp", 20)[0] >= 95


@pytest.mark.parametrize(
    ("name", "found"),
    [
        ("φ 0.9", "the slow wander of every stress"),
        ("φ 0.5, daily cycle of ±4σ", "a daily cycle in Temperature"),
        ("φ 0.9, two regimes 10σ apart", "2 operating regimes"),
        ("φ 0.9, stops", "stops and start-ups are left out"),
        ("φ 0.9, steps of 2σ", "the coarse steps of every stress"),
    ],
)
def test_it_says_what_it_found(name, found):
    assert found in watched(log_of(name), span=GIVEN).chart.finding()
    assert found not in watched(log_of("Independent"), span=GIVEN, chart="adaptive").chart.finding()


@pytest.mark.parametrize(
    ("plant", "kind"),
    [
        (Plant(), "t2"),
        (Plant(size=4), "t2"),
        (Plant(missing=0.05), "t2"),
        (Plant(skewed=True), "transformation"),
        (Plant(0.5), "adaptive"),
        (Plant(0.5, size=5), "adaptive"),
        (Plant(stops=True), "adaptive"),
        (Plant(resolution=4), "adaptive"),
    ],
)
def test_only_independent_readings_get_a_joint_chart(plant, kind):
    rng = np.random.default_rng(1)
    kinds = [watched(simulate(plant, rng), span=GIVEN).chart.kind for _ in range(10)]
    assert kinds.count(kind) >= 9


def test_stops_and_their_warm_up_are_left_out():
    log = log_of("φ 0.8, stops with warm-up")
    chart = watched(log).chart
    warm, shaking = (~np.isnan(chart.offsets(place)[0]) for place in (0, 1))
    assert chart.stopped[log.values[:, 2] < 5].all() and log.values[warm, 0].min() > 55
    # The vibration is judged long before the temperature has settled.
    assert shaking.mean() > 0.65 > warm.mean() > 0.45


def test_stops_show_in_vibration_and_temperature_alone_and_in_gaps_of_the_log():
    log = log_of("φ 0.8, stops with warm-up", "step")
    running = log.values[:, 2] > 5
    log.values[~running, 1] += 1.5
    for seen in (log.only([0, 1]), log.select(running)):
        (episode,) = watched(seen).episodes
        assert episode.ongoing and episode.shifts[0].size == approx(6, abs=1)


def test_a_dead_current_sensor_hides_no_fault():
    log = log_of("φ 0.5", "step")
    log.values[1100:, 2] = 0
    found = headline(watched(log, span=GIVEN))
    assert found.startswith("Temperature has been out of") and "Current has been stuck" in found


@pytest.mark.parametrize("wild", [-9999, 0, 500])
def test_one_wild_reading_does_not_end_or_turn_an_episode(wild):
    log = log_of("φ 0.5", "step")
    log.values[1350, 0] = wild
    watch = watched(log, span=GIVEN)
    (shift,) = watch.present(harmful=True)
    assert (shift.first, shift.size) == (1200, approx(6, abs=0.4))
    assert any("a code for a failed reading" in note for note in watch.doubts()) == (wild == -9999)


def test_a_sensor_that_gives_no_more_readings_is_in_the_headline():
    log = log_of("φ 0.9")
    log.values[1000:, 0] = np.nan
    assert headline(watched(log)) == "There is no reading of Temperature since 2024-11-14 15:00."


def test_a_historian_s_deadband_makes_no_regimes():
    for seed in range(5):
        log = log_of("φ 0.9", seed=seed)
        for row in range(1, len(log)):
            if abs(log.values[row, 0] - log.values[row - 1, 0]) < 2:
                log.values[row, 0] = log.values[row - 1, 0]
        watch = watched(log, span=GIVEN)
        assert watch.chart.regimes == 1 and 0 not in [shift.place for shift in watch.shifts]


@pytest.mark.parametrize("dead", [0, 1])
def test_one_sensor_at_zero_is_no_stop(dead):
    log = log_of("φ 0.9")
    log.values[1200:, dead] = 0
    watch = watched(log, way="both")
    assert not watch.chart.stopped.any()
    assert headline(watch).startswith(
        f"The sensor of {log.stresses[dead].name} has been stuck at 0"
    )


@pytest.mark.parametrize("name", ["Independent", "φ 0.9"])
def test_a_stuck_sensor_is_named_although_it_reads_normal(name):
    log = log_of(name)
    log.values[1400:, 1], log.values[700:740, 2] = 40.1, 20.2
    watch = watched(log, span=GIVEN)
    summary = monitor_summary(watch, watch.states)
    assert (
        summary.headline == "The sensor of Vibration has been stuck at 40.1 since 2024-12-01 08:00."
    )
    assert any("Current was stuck from 2024-11-02 04:00" in note for note in summary.notes)


def test_a_constant_sensor_signals_only_beyond_its_next_digit():
    log = log_of("φ 0.9")
    log.values[:, 2], log.values[900:1000, 2], log.values[1300:, 2] = 7.5, 7.6, 8.2
    (shift,) = [one for one in watched(log, span=GIVEN).shifts if one.place == 2]
    assert (shift.first, shift.size, shift.ongoing) == (1300, approx(0.7), True)


def bearing(fault, later_load=0.0):
    """The bearing follows the load with a delay. The load's swings hide the fault."""
    rng = np.random.default_rng(2)
    load = 70 + 10 * wander(rng, 0.97, 2000, 1)[:, 0] + later_load * (np.arange(2000) >= 1500)
    heat = 0.6 * (smoothed(load - 70, 0.3)) + 55 + 0.4 * rng.standard_normal(2000)
    heat[1700:] += fault
    stresses = (Stress("Bearing", "°C"), Stress("Load", "%"))
    return StressLog.from_arrays(np.column_stack([heat, load]), stresses)


def test_a_bearing_is_judged_against_what_its_load_explains():
    plan = {"span": (0, 999), "conditions": ("Load",)}
    (shift,) = watched(bearing(3), **plan).present(harmful=True)
    assert (shift.first, shift.size) == (1700, approx(3, abs=0.2))
    assert not watched(bearing(0, later_load=40), **plan).episodes
    assert watched(bearing(0, later_load=60), span=(0, 999)).present(harmful=True)


def test_two_files_give_the_signals_of_one():
    log = log_of("φ 0.5, daily cycle of ±4σ", "step")
    early = np.arange(len(log)) < sensors.BASELINE
    apart = watched(log.select(~early), log.select(early)).signals
    assert (apart.beyond == watched(log, span=GIVEN).signals.beyond[~early]).all()


def test_the_join_of_two_undated_files_is_no_jump():
    rng, firsts = np.random.default_rng(3), []
    for _ in range(20):
        old, new = (StressLog.from_arrays(wander(rng, 0.98, 500, 3)) for _ in range(2))
        firsts.append(watched(new, old).signals.beyond[0])
    assert sum(firsts) <= 1


def test_one_of_200_stresses_is_named_and_has_a_state():
    values = wander(np.random.default_rng(1), 0.5, 400, 200)
    values[350:, 150] += 8
    watch = watched(StressLog.from_arrays(values), span=(0, 299))
    assert headline(watch) == "Stress 151 has been out of control since sample 351."
    assert watch.states.shares[1 << 150] == approx(1 / 8, abs=0.02)
    kept = watched(StressLog.from_arrays(values), span=(0, 299), only=("Stress 151", "Stress 3"))
    assert [stress.name for stress in kept.chart.log.stresses] == ["Stress 3", "Stress 151"]


def test_a_drift_through_the_baseline_gives_no_all_clear():
    log = log_of("φ 0.5")
    log.values[:, 0] += np.linspace(0, 20, len(log))
    assert "Temperature was drifting in the baseline, and is now 1" in headline(
        watched(log, span=GIVEN)
    )
    assert "Temperature has been out of control" in headline(watched(log))


def test_held_out_false_alarms_show_a_chart_that_does_not_suit():
    log = log_of("φ 0.9, subgroups of 5")
    unsuited = watched(log, span=GIVEN, chart="t2")
    assert unsuited.held_out == approx(unsuited.signals.beyond[500:].mean(), abs=0.1)
    assert unsuited.held_out > 0.5 and watched(log, span=GIVEN).held_out < 0.02


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        ({"conditions": ("Speed",)}, "no stress 'Speed'"),
        ({"conditions": ("Load",), "chart": "t2"}, "Only the automatic"),
        ({"conditions": ("Load", "Bearing")}, "none is left"),
        ({"span": (0, 4), "chart": "adaptive"}, "too short"),
        ({"chart": "xbar"}, "needs subgroups"),
    ],
)
def test_an_impossible_plan_is_explained(plan, message):
    with pytest.raises(ReliaError, match=message):
        watched(bearing(0), **plan)


@settings(max_examples=10)
@given(st.floats(1e-6, 1e6), st.floats(0, 1e4))
def test_units_and_the_order_of_stresses_change_nothing(factor, offset):
    log = log_of("φ 0.5, daily cycle of ±4σ", "step")
    changed = replace(log.only([2, 1, 0]), values=(log.values[:, ::-1] + offset) * [1, 1, factor])
    first, second = (watched(one, span=GIVEN).signals for one in (log, changed))
    assert second.size == approx(first.size, rel=1e-3, abs=1e-3)


@pytest.mark.parametrize("reading", [4321.0, "huge"])
def test_healthy_running_beside_a_huge_fault_is_no_stop(reading):
    log = log_of("φ 0.9").only([1])
    log.values[1300:] = 200 * log.values[1300:] if reading == "huge" else reading
    assert headline(watched(log)).startswith("Vibration has been out of control since 2024-11-27")
