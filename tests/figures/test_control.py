import numpy as np
import pytest

from relia_core.figures.control import control_chart, ellipse_plot, stress_chart
from relia_core.figures.export import export_figure
from relia_core.figures.sample_axis import PIXELS, SampleAxis
from relia_core.figures.state_timeline import state_timeline
from relia_core.monitoring.log import StressLog
from relia_core.monitoring.monitor import chart_within
from relia_core.monitoring.states import Harm, states_by_signal
from tests.support import EXAMPLES, read_stress


@pytest.mark.parametrize("shift", [0, 5])
def test_no_signal_of_a_long_log_is_lost(shift):
    values = np.random.default_rng(1).normal(size=(200_000, 2))
    values[150_000:, 0] += shift
    signals = chart_within(StressLog.from_arrays(values), 0, 999).signals(0.0027)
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
    signals, along = chart_within(log, 0, 24, (3,)).signals(0.0027), SampleAxis.of(log)
    figures = (
        control_chart(signals, along),
        stress_chart(signals, 1, Harm(high=380), along),
        ellipse_plot(signals, [0, 1]),
        state_timeline([states_by_signal(signals, [Harm()] * 2)], along),
    )
    for figure in figures:
        assert export_figure(figure, "svg").startswith(b"<?xml")
    assert "Humidity + Voltage,54.5,By chart signal" in export_figure(figures[-1], "csv").decode()
