"""Limits against the tabulated factors of ASTM E2587, which are rounded to three decimals."""

import numpy as np
import pytest
from pytest import approx

from relia_core.monitoring.log import StressLog
from tests.support import watched

READINGS = np.random.default_rng(1).normal(50, 2, (200, 1))


def test_the_individuals_chart_with_its_moving_range():
    chart = watched(StressLog.from_arrays(READINGS), chart="individuals", span=(0, 99)).chart
    mean, moving = READINGS[:100].mean(), np.abs(np.diff(READINGS[:100, 0])).mean()
    offsets = [line[-1] - mean for line in chart.band(0, 0.0027)]
    assert offsets == approx([0, -2.66 * moving, 2.66 * moving], rel=3e-4)
    limits = [line[-1] for line in chart.scatter_band(0, 0.0027)]
    assert limits == approx([moving, 0, 3.267 * moving], rel=3e-4)


@pytest.mark.parametrize(
    ("size", "a3", "b3", "b4"), [(5, 1.427, 0, 2.089), (10, 0.975, 0.284, 1.716)]
)
def test_the_xbar_chart_with_s(size, a3, b3, b4):
    log = StressLog.from_arrays(READINGS, sizes=[size] * (200 // size))
    chart, s = (
        watched(log, chart="xbar").chart,
        READINGS.reshape(-1, size).std(axis=1, ddof=1).mean(),
    )
    assert (chart.band(0, 0.0027).upper[0] - READINGS.mean()) / s == approx(a3, abs=6e-4)
    assert [line[0] / s for line in chart.scatter_band(0, 0.0027)] == approx([1, b3, b4], abs=6e-4)


def test_a_wider_scatter_signals_on_s_alone():
    readings = READINGS.copy()
    readings[-5:, 0] = [40, 60, 50, 41, 59]
    log = StressLog.from_arrays(readings, sizes=[5] * 40)
    signals = watched(log, chart="xbar", span=(0, 29)).signals
    assert signals.scatter[-1, 0] and not signals.beyond[-1]
