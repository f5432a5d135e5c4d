"""Episodes and the proposed baseline, on simulated logs whose changes are known."""

import numpy as np
import pytest
from pytest import approx

from relia_core.analyses.monitor.episode_words import episode_words
from relia_core.analyses.monitor.words import fleet_sentence, monitor_summary
from relia_core.monitoring.log import StressLog
from relia_core.monitoring.watch import worst_first
from tests.benchmarks import sensors
from tests.benchmarks.sensors import PLANTS, simulate, wander
from tests.support import watched

ORDER = np.arange(1000)


def changed(*changes, phi=0.0, **plan):
    """Two stresses, of which the first ones have these changes added."""
    values = 50 + wander(np.random.default_rng(4), phi, len(ORDER), 2)
    values[:, : len(changes)] += np.transpose(changes)
    return watched(StressLog.from_arrays(values), **plan)


def between(first, end):
    return (first <= ORDER) & (end > ORDER)


def told(watch):
    return [episode_words(watch.chart.log, episode) for episode in watch.episodes]


def headline(watch):
    return monitor_summary(watch, watch.states).headline


@pytest.mark.parametrize("phi", [0, 0.6])
def test_each_episode_has_its_ends_and_its_size(phi):
    watch = changed(
        8 * between(500, 560) + 12 * between(900, 1000), -9 * between(500, 560), phi=phi
    )
    first, second = watch.episodes
    assert (first.first, first.last) == (500, approx(559, abs=8))
    assert [(one.place, one.size) for one in first.shifts] == [
        (1, approx(-9, abs=1.5)),
        (0, approx(8, abs=1.5)),
    ]
    assert told(watch)[1] == "Stress 1 12 above normal since sample 901" and second.ongoing


def test_a_shift_that_seldom_signals_is_one_episode_from_its_change_point():
    watch = changed(2.2 * between(700, 1000), span=(0, 499))
    assert watch.signals.beyond[700:].mean() < 0.3
    (episode,) = watch.episodes
    assert episode.ongoing and episode.first == approx(700, abs=3)


def test_a_ramp_is_dated_before_its_first_signal():
    watch = changed(np.maximum(ORDER - 500, 0) / 50, span=(0, 399))
    (shift,) = watch.shifts
    assert shift.first == approx(500, abs=15)
    assert (shift.growing, shift.size) == (True, approx(9.5, abs=0.5))
    assert watch.signals.beyond[500:560].sum() <= 1


@pytest.mark.parametrize("phi", [0, 0.8])
@pytest.mark.parametrize(
    ("change", "now", "grows"),
    [
        (np.maximum(ORDER - 400, 0) / 50, 12, True),
        (between(400, 1000) * (5 + (ORDER - 400) / 40), 20, True),
        (between(400, 1000) * 5 * np.exp((ORDER - 400) / 400), 22.4, True),
        (6 * between(400, 1000) + 10 * between(740, 1000), 16, False),
        (20 * between(400, 800) + 7 * between(800, 1000), 7, False),
    ],
)
def test_a_shift_that_lasts_has_the_size_that_it_has_now(change, now, grows, phi):
    (shift,) = [one for one in changed(change, phi=phi).shifts if one.ongoing and not one.place]
    assert (shift.size, shift.growing) == (approx(now, rel=0.15), grows)


def test_swings_a_wild_reading_and_a_broken_relation_are_told_apart():
    swings = 9 * (-1) ** ORDER * between(800, 1000)
    assert "swinging 9.0 above and below normal since sample 801" in told(changed(swings))[0]
    assert told(changed(30 * (ORDER == 600), span=(0, 499)))[0].endswith("at sample 601")
    rng = np.random.default_rng(1)
    close = rng.normal(size=(600, 1)) + 0.05 * rng.normal(size=(600, 2))
    close[580:] = [0.6, -0.6] + 0.05 * rng.normal(size=(20, 2))
    broken = watched(StressLog.from_arrays(close), span=(0, 499))
    assert (
        headline(broken)
        == "The usual relation between the stresses has been broken since sample 581."
    )


def test_chance_signals_of_a_long_log_make_no_episode():
    watch = watched(StressLog.from_arrays(wander(np.random.default_rng(1), 0.9, 100_000, 3)))
    assert len(watch.signals.indices) > 50 and not watch.episodes
    assert headline(watch) == "Every stress is in control up to sample 100000."


@pytest.mark.parametrize("dip", [980, 999])
def test_a_dip_does_not_end_an_episode(dip):
    watch = changed(9 * between(960, 1000) * (dip != ORDER))
    assert headline(watch) == "Stress 1 has been out of control since sample 961."


def test_a_lasting_fall_is_named_although_it_is_not_set_as_harmful():
    assert headline(changed(-9 * between(800, 1000))).startswith(
        "Stress 1 has been unusually low since sample 801"
    )


@pytest.mark.parametrize("phi", [0, 0.9])
def test_a_step_inside_a_chosen_baseline_gives_no_all_clear(phi):
    watch = changed(6 * between(600, 1000), phi=phi, chart="t2")
    assert headline(watch) == "Stress 1 changed its level at sample 601."


@pytest.mark.parametrize("start", [40, 150, 500, 985])
def test_the_proposed_baseline_ends_before_a_step(start):
    watch = changed(6 * between(start, 1000), phi=0.6)
    assert 0.85 * start <= watch.charted.span[1] + 1 <= start
    assert headline(watch) == f"Stress 1 has been out of control since sample {start + 1}."


def test_the_proposed_baseline_starts_after_a_warm_up():
    first, last = changed(-30 * np.exp(-ORDER / 10), phi=0.5).charted.span
    assert 30 <= first <= 100 and last == 999


@pytest.mark.parametrize("name", ["Independent", "φ 0.9, stops", "φ 0.9, two regimes 10σ apart"])
def test_with_no_baseline_a_healthy_log_is_its_own_and_a_ramp_is_dated(name):
    rng = np.random.default_rng(1)
    spans = [watched(simulate(PLANTS[name], rng)).charted.span for _ in range(10)]
    assert spans.count((0, sensors.SAMPLES - 1)) >= 9
    share, miss = sensors.named(PLANTS[name], "ramp", 10, span=None)
    assert share == 100 and miss < 30


def test_the_fleet_is_ranked_by_what_goes_on_and_by_its_size():
    fleet = worst_first(
        {
            "well": changed(0 * ORDER),
            "unread": "Too short.",
            "mended": changed(9 * between(600, 700)),
            "warm": changed(5 * between(800, 1000)),
            "hot": changed(9 * between(900, 1000)),
        }
    )
    assert list(fleet) == ["hot", "warm", "mended", "well", "unread"]
    assert fleet_sentence(fleet).startswith(
        "Of 5 assets, 2 are out of control, 1 is back to normal"
    )
