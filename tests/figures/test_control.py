import numpy as np
import pytest

from relia_core.figures.control import control_chart, ellipse_plot, scatter_chart, stress_chart
from relia_core.figures.render.export import export_figure
from relia_core.figures.render.screen import axis_value, plotly_figure
from relia_core.figures.sample_axis import PIXELS, SampleAxis
from relia_core.figures.state_timeline import state_timeline
from relia_core.monitoring.log import StressLog
from relia_core.monitoring.states import Harm, states_by_signal
from tests.benchmarks.sensors import PLANTS, simulate
from tests.support import EXAMPLES, read_stress, watched


@pytest.mark.parametrize("shift", [0, 5])
def test_no_signal_of_a_long_log_is_lost(shift):
    values = np.random.default_rng(1).normal(size=(200_000, 2))
    values[150_000:, 0] += shift
    signals = watched(StressLog.from_arrays(values), span=(0, 999)).signals
    along, states = SampleAxis.of(signals.chart.log), states_by_signal(signals, [Harm()] * 2)
    chart, timeline = control_chart(signals, along), state_timeline([states], along)
    assert all(len(series.x) < 5000 for series in (*chart.series, *timeline.series))

    marks = next(series.x for series in chart.series if series.name == "Signal")
    apart = np.abs(along.x[signals.indices][::7, None] - marks).min(axis=1)
    assert apart.max() <= (200_000 / PIXELS if shift else 0)
    bars = np.concatenate([s.x for s in timeline.series if s.name != "in control"]).reshape(-1, 3)
    active = along.x[states.code > 0][::7, None]
    assert ((bars[:, 0] <= active) & (active <= bars[:, 1])).any(axis=1).all()


def test_every_figure_exports():
    log = read_stress(EXAMPLES / "shaft_stresses.csv").logs[""]
    watch, along = watched(log, span=(0, 24), excluded=(3,)), SampleAxis.of(log)
    signals = watch.signals
    figures = (
        control_chart(signals, along),
        scatter_chart(watched(log, chart="xbar").chart, 1, 0.0027, along),
        stress_chart(watch, 1, Harm(high=380), along),
        ellipse_plot(signals, [0, 1]),
        state_timeline([states_by_signal(signals, [Harm()] * 2)], along),
    )
    for figure in figures:
        assert export_figure(figure, "svg").startswith(b"<?xml")
    assert "Humidity + Voltage,54.5,By chart signal" in export_figure(figures[-1], "csv").decode()


def stopping_pump():
    log = simulate(PLANTS["φ 0.9, stops"], np.random.default_rng(1), "step")
    watch = watched(log)
    return watch, stress_chart(watch, 0, Harm(high=64), SampleAxis.of(log))


def test_the_main_chart_shades_stops_and_episodes_and_keeps_its_scale():
    watch, figure = stopping_pump()
    series, time = {one.name: one for one in figure.series}, watch.chart.log.time
    stops = series["Stopped or starting"]
    shaded = np.interp(time, stops.x, stops.y_upper) > figure.y.limits[0]
    assert shaded.any() and (shaded == watch.chart.stopped).all()
    assert series["Episode"].x[0] == pytest.approx(time[1200], abs=1.5)
    # A stopped machine reads 20 °C.
    assert figure.y.limits[0] > 50 and series["Threshold 64"].y.tolist() == [64, 64]


def test_dates_reach_plotly_as_text_so_that_no_time_zone_moves_them():
    _, figure = stopping_pump()
    start = plotly_figure(figure)["layout"]["xaxis"]["range"][0]
    assert start == "2024-10-03T23:30:00.000"
    assert axis_value(start) == pytest.approx(figure.x.limits[0], abs=1e-9)
