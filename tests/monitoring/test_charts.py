"""The joint charts against published values, R's qcc, independent formulas and simulation."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from relia_core import ReliaError
from relia_core.analyses.monitor.tables import causes
from relia_core.analyses.monitor.words import monitor_summary
from relia_core.monitoring.charting import Plan, chart_log
from relia_core.monitoring.joint.baseline import Baseline
from relia_core.monitoring.joint.chart import KINDS as CHARTS
from relia_core.monitoring.log import Stress, StressLog
from relia_core.monitoring.states import Harm, states_by_signal, states_by_threshold
from tests.benchmarks import false_alarms as simulation
from tests.support import EXAMPLES, public, read_stress, watched

FILTER = read_stress(EXAMPLES / "filter_stress_baseline.csv").logs[""]
FILTER_NEW = read_stress(EXAMPLES / "filter_stress_new.csv").logs[""]
SHAFT = read_stress(EXAMPLES / "shaft_stresses.csv").logs[""]
HEALTHY = simulation.normal(np.random.default_rng(3), 200)


def chart_within(log, first=0, last=None, excluded=(), kind="t2"):
    return chart_log(log, Plan((first, len(log) if last is None else last), excluded, kind)).own


def test_the_filter_baseline_by_scipy():
    signals = chart_within(FILTER).signals(0.0027)
    assert signals.limit == approx(12.4802, abs=5e-5)
    assert FILTER.labels[signals.indices].tolist() == [16, 18]
    assert signals.chart.statistic[signals.indices, 0] == approx([19.554, 34.622], abs=5e-4)


def test_the_cleaned_filter_baseline_and_new_readings_by_scipy():
    cleaned = chart_within(FILTER, excluded=(15, 17))
    own = cleaned.signals(0.0027)
    assert (own.usual_limit, own.indices.size) == (approx(12.5402, abs=5e-5), 0)
    later = cleaned.against(FILTER_NEW).signals(0.0027)
    expected = [0.908, 2.069, 3.630, 1.335, 4.495, 6.565, 11.840, 20.534, 17.574, 13.405]
    assert later.chart.statistic[:, 0] == approx(expected, abs=5e-4)
    assert later.limit == approx(12.9210, abs=5e-5)


@pytest.mark.parametrize("name", ["spc_boiler", "spc_ryan"])
def test_public_data_by_qcc_and_scipy(name):
    path, expected = public(name)
    log, reference = read_stress(path).logs[""], expected["reference"]
    chart = chart_within(log)
    assert chart.statistic[:, 0] == approx(reference["T2"], rel=1e-7)
    assert np.linalg.det(chart.baseline.covariance) == approx(
        expected["published"]["det_covariance"], rel=1e-6
    )
    for case in reference["limits"]:
        own = chart.signals(case["alpha"])
        assert own.limit == approx(case["ucl_phase1"], rel=1e-7)
        assert log.labels[own.indices].tolist() == case["signals_phase1"]
        assert chart.against(log).signals(case["alpha"]).limit == approx(
            case["ucl_phase2"], rel=1e-7
        )


def test_the_printed_shaft_baseline():
    chart = chart_within(SHAFT, 0, 24, kind=None)
    assert chart.kind == "transformation"
    assert chart.baseline.mean == approx([25.0027, 360.084], abs=5e-4)
    # The paper cuts −0.0907 off after three decimals.
    assert np.trunc(1000 * chart.baseline.correlation[0, 1]) == -90


def test_the_transformation_removes_skewness():
    counts = np.random.default_rng(1).poisson([3, 6], (400, 2))
    statistic = chart_within(StressLog.from_arrays(counts), kind="transformation").statistic
    assert stats.skew(counts).min() > 0.3
    assert stats.skew(statistic) == approx([0, 0], abs=1e-5)


def test_mewma_against_its_recursion():
    chart = chart_within(StressLog.from_arrays(HEALTHY), kind="mewma").against(
        StressLog.from_arrays(HEALTHY[:90] + 1),
    )
    inverse, z, expected = np.linalg.inv(np.cov(HEALTHY.T)), 0, []
    for step, row in enumerate(HEALTHY[:90] + 1, 1):
        z = 0.2 * (row - HEALTHY.mean(axis=0)) + 0.8 * z
        expected.append(z @ inverse @ z / (0.2 / 1.8 * (1 - 0.8 ** (2 * step))))
    assert chart.statistic[:, 0] == approx(expected)


def test_mewma_finds_a_small_drift_more_often_than_t2():
    found = {
        kind: np.mean(
            [
                new.beyond.mean()
                for _, new in simulation.signals(kind, simulation.normal, 1, 20, shift=1.0, new=50)
            ]
        )
        for kind in ("t2", "mewma")
    }
    assert found["mewma"] > 10 * found["t2"]


def test_the_decomposition_against_a_regression_by_scipy():
    new = np.array([[2.5, -1.5]])
    terms = (
        chart_within(StressLog.from_arrays(HEALTHY))
        .against(StressLog.from_arrays(new))
        .chances(np.array([0]))
    )
    x, y = HEALTHY.T
    alone = (new[0, 0] - x.mean()) / (x.std(ddof=1) * np.sqrt(1 + 1 / 200))
    assert terms[0][0, 0] == approx(2 * stats.t.sf(alone, 199))
    line = stats.linregress(x, y)
    scatter = np.sum((y - line.intercept - line.slope * x) ** 2) / 198
    variance = scatter * (1 + 1 / 200 + (new[0, 0] - x.mean()) ** 2 / (200 * x.var()))
    residual = new[0, 1] - line.intercept - line.slope * new[0, 0]
    assert terms[1][0, 1] == approx(2 * stats.t.sf(abs(residual) / np.sqrt(variance), 198))


def test_own_limits_and_the_ellipse():
    own = chart_within(StressLog.from_arrays(HEALTHY))
    x = HEALTHY[:, 0]
    expected = stats.t.interval(0.99, 199, x.mean(), x.std(ddof=1) * np.sqrt(1 + 1 / 200))
    assert [ends[0] for ends in own.band(0, 0.01)[1:]] == approx(expected)
    edge = own.against(StressLog.from_arrays(own.ellipse([0, 1], 0.01).T)).signals(0.01)
    assert edge.chart.statistic[:, 0] == approx(edge.limit)


@pytest.mark.parametrize(
    ("kind", "case"),
    [
        (kind, case)
        for case in simulation.CASES
        for kind in CHARTS
        if "Poisson" not in case or kind == "transformation"
    ],
)
def test_simulated_false_alarms_are_within_a_factor_of_two(kind, case):
    _, later = simulation.false_alarms(kind, *simulation.CASES[case], baselines=80)
    assert simulation.ALPHA / 2 < later < 2 * simulation.ALPHA


@pytest.mark.parametrize("kind", CHARTS)
def test_the_shifted_stress_is_named_in_simulation(kind):
    assert simulation.rightly_named(kind, 4, baselines=150) >= 0.9


def test_harmless_shifts_and_broken_correlation_activate_nothing():
    rng = np.random.default_rng(1)
    close = rng.normal(size=(200, 1)) + 0.1 * rng.normal(size=(200, 2))
    new = StressLog.from_arrays([[1, -1], [-6, -6], [0, 0], [6, 6]])
    watch = watched(new, StressLog.from_arrays(close))
    signals = watch.signals
    assert states_by_signal(signals, [Harm(), Harm()]).code.tolist() == [0, 0, 0, 3]
    assert states_by_signal(signals, [Harm("low"), Harm("both")]).code.tolist() == [0, 3, 0, 2]
    broken, harmless, _ = causes(watch, signals.indices)
    assert "relation" in broken and "Stress 1 low (not set as harmful)" in harmless


def test_thresholds_shares_and_the_sentence():
    stresses = (Stress("Heat"), Stress("Voltage"))
    log = StressLog.from_arrays([[1, 1], [5, 2], [6, 9], [2, 8], [1, 9], [3, 8.5]], stresses)
    log = replace(log, time=np.array([1.0, 2, 3, 4, 5, 8]), time_unit="h")
    watch = watched(log)
    states = states_by_threshold(log, [Harm(high=5), Harm(high=8)], watch.chart.excluded)
    assert states.shares == approx({2: 5 / 8, 0: 1 / 8, 1: 1 / 8, 3: 1 / 8})
    headline = monitor_summary(watch, states).headline
    assert headline == "Voltage has been past the threshold since sample 3 (3 h)."


def drifting():
    return np.column_stack([np.convolve(HEALTHY[:, 0], np.ones(5), "same"), HEALTHY[:, 1]])


@pytest.mark.parametrize(
    ("values", "doubt"),
    [
        (HEALTHY[:12], "short"),
        (drifting(), "In Stress 1, each baseline sample resembles"),
        (
            np.column_stack([HEALTHY[:, 0], np.exp(HEALTHY[:, 1])]),
            "Stress 2: the baseline is clearly not normal",
        ),
    ],
)
def test_doubts_about_a_baseline(values, doubt):
    def doubts(readings):
        return " ".join(watched(StressLog.from_arrays(readings), chart="t2").doubts())

    assert doubt in doubts(values)
    assert doubt not in doubts(HEALTHY)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        (np.column_stack([HEALTHY, np.full(200, 0.1)]), "no variation in the baseline in Stress 3"),
        (
            np.column_stack([HEALTHY, 1.8 * HEALTHY[:, 0] + 32]),
            "Stress 1 and Stress 3 are collinear",
        ),
        (HEALTHY[:3], "too short"),
        (np.ones((30, 201)), "at most 200"),
    ],
)
def test_an_unusable_baseline_is_explained(values, message):
    with pytest.raises(ReliaError, match=message):
        Baseline.of(StressLog.from_arrays(values))


@given(st.sampled_from(list(CHARTS)), st.floats(1e-6, 1e6), st.floats(-100, 100))
def test_units_and_the_order_of_stresses_change_nothing(kind, factor, offset):
    changed = replace(SHAFT, values=(SHAFT.values[:, ::-1] + offset) * [factor, 1])
    first, second = (
        chart_within(log, 0, 24, kind=kind).signals(0.0027) for log in (SHAFT, changed)
    )
    assert second.chart.statistic[:, ::-1] == approx(first.chart.statistic, rel=1e-4, abs=1e-6)
    assert (second.shift[:, ::-1] == first.shift).all()


def test_a_missing_stress_leaves_the_t2_of_the_others():
    values = simulation.normal(np.random.default_rng(5), 120, 3)
    gappy = values.copy()
    gappy[100:, 2] = np.nan
    found = watched(StressLog.from_arrays(gappy), span=(0, 99)).signals
    pair = chart_within(StressLog.from_arrays(values[:, :2]), 0, 99).signals(0.0027)
    assert found.chart.kind == "t2"
    assert found.statistic[100:] == approx(pair.statistic[100:])
    assert found.limit[100:] == approx(pair.limit[100:])


def test_a_chart_chosen_by_name_leaves_out_incomplete_rows_aloud():
    gappy = HEALTHY.copy()
    gappy[[3, 150], 1] = np.nan
    watch = watched(StressLog.from_arrays(gappy), chart="t2")
    whole = chart_within(StressLog.from_arrays(np.delete(HEALTHY, [3, 150], axis=0)))
    assert watch.chart.statistic == approx(whole.statistic)
    assert "leaves out 2 rows with no reading of Stress 2" in next(watch.doubts())
