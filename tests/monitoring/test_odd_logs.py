"""Whatever a log holds, it gets an answer with its figures, or a reason."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest

from relia_core import ReliaError
from relia_core.analyses.monitor.tables import fleet_table, signals_table
from relia_core.cli.monitor_result import monitor_result
from relia_core.figures.control import control_chart, ellipse_plot, small_trend, stress_chart
from relia_core.figures.sample_axis import SampleAxis
from relia_core.figures.state_timeline import state_timeline
from relia_core.monitoring.chart import CHARTS
from relia_core.monitoring.log import Stress, StressLog
from relia_core.monitoring.states import Harm
from tests.benchmarks.sensors import wander
from tests.support import watched

DEFECTS = (
    lambda x, rng: x,
    lambda x, rng: x,
    lambda x, rng: np.round(x / 3),
    lambda x, rng: 0 * x + rng.choice([0, 7.5]),
    lambda x, rng: np.where(rng.random(len(x)) < rng.random(), np.nan, x),
    lambda x, rng: np.where(
        np.arange(len(x)) > rng.integers(len(x)), rng.choice([0, np.nan, 9999]), x
    ),
    lambda x, rng: np.where(np.arange(len(x)) < rng.integers(len(x)), rng.choice([0, np.nan]), x),
    lambda x, rng: x * (np.arange(len(x)) // rng.integers(1, 40) % 2),
    lambda x, rng: np.cumsum(x),
    lambda x, rng: x * 10.0 ** rng.choice([-60, -12, 12, 60]),
    lambda x, rng: rng.poisson(0.05, len(x)),
)


def odd_log(rng, names):
    size, per = rng.choice([3, 9, 26, 60, 300]), rng.choice([1, 1, 3])
    values = 20 + wander(rng, rng.choice([0, 0.9]), size * per, len(names))
    values = np.column_stack([DEFECTS[rng.integers(len(DEFECTS))](one, rng) for one in values.T])
    # The reader leaves out the rows that have no reading at all.
    values[np.isnan(values).all(axis=1), 0] = 20
    log = StressLog.from_arrays(values, tuple(map(Stress, names)), sizes=[per] * size)
    steps = rng.choice([[1, 1], [0, 1], [1, 50]])
    time = 20_000 + np.cumsum(rng.choice(steps, size)) / 24
    return replace(log, time=time, time_unit="date") if rng.random() < 0.5 else log


def answer(seed):
    rng = np.random.default_rng(seed)
    names = ["Current", "Heat", "Flow"][rng.integers(3) :]
    log, baseline = odd_log(rng, names), odd_log(rng, names) if rng.random() < 0.3 else None
    plan = {
        "chart": rng.choice([None, None, None, *CHARTS]),
        "span": (0, len(baseline or log) // 2) if rng.random() < 0.4 else None,
        "conditions": ("Flow",) if rng.random() < 0.15 else (),
    }
    watch = watched(log, baseline, **plan)
    along, place = SampleAxis.of(watch.chart.log), watch.focus
    figures = (
        stress_chart(watch, place, Harm(), along),
        control_chart(watch.signals, along),
        state_timeline([watch.states], along),
        *([ellipse_plot(watch.signals, [0, 1])] if len(watch.directions) > 1 else []),
    )
    assert all(np.isfinite(figure.y.limits).all() for figure in figures)
    result = monitor_result(watch, watch.states)
    assert np.isfinite([*result.record["statistic"], *small_trend(watch)]).all()
    words = (
        f"{result.text} {result.notes} {fleet_table({'': watch})} {signals_table(watch)['Cause']}"
    )
    assert "nan" not in words and "not available" not in words
    return watch


@pytest.mark.filterwarnings("error")
def test_simulated_defects():
    answered = 0
    for seed in range(300):
        with suppress(ReliaError):
            answered += bool(answer(seed))
    assert answered > 100
