"""Layouts of stress logs. The expected samples are read off each table by eye."""

import numpy as np
import pandas as pd
import pytest

from relia_core import DataError
from relia_core.figures.render.export import table_csv
from relia_core.tables.options import ChoiceQuestion
from relia_core.tables.stress.reader import log_table
from tests.support import EXAMPLES, read_stress


@pytest.mark.parametrize(
    "content",
    [
        "Subgroup,Temp (°C),Volts\n1,10,1\n1,12,3\n2,20,5",
        "Subgroup,Sample,temp_c,Volts\n1,1,10,1\n2,1,20,5\n1,2,12,3",
        "Stichprobe;Temp;Volts\n;°C;\nA;10,0;1\nA;12,0;3\nB;20,0;5",
        "Sample,Temp,Volts\n1,10 °C,1\n1,12 °C,3\n2,20 °C,5",
        "Sample,Temp 1 (°C),Temp 2 (°C),Volts 1,Volts 2\n1,10,12,1,3\n2,20,,5,",
        "Sample,n,Temp (°C),Volts\n1,2,11,2\n2,1,20,5",
        "Date,Time,Batch,Temp"
        " (°C),Volts\n2025-01-02,08:00,b,20,5\n2025-01-01,09:00,a,12,3\n2025-01-01,08:00,a,10,1",
    ],
)
def test_layout(content):
    log = read_stress(content).logs[""]
    assert (log.means.tolist(), log.sizes.tolist()) == ([[11, 2], [20, 5]], [2, 1])
    assert [(stress.name, stress.unit) for stress in log.stresses] == [
        ("Temp", "°C"),
        ("Volts", ""),
    ]


def test_times_assets_and_serial_numbers_are_not_stresses():
    rows = [f"{n},{'AB'[n % 2]},{10 * (n // 2)},{n * 7 % 5 + 0.5}" for n in range(1, 13)]
    logs = read_stress("\n".join(["No,Machine,Hours,Cycle time", *rows])).logs
    assert list(logs) == ["A", "B"]
    assert [stress.name for stress in logs["B"].stresses] == ["Cycle time"]
    assert (logs["B"].time[:2].tolist(), logs["B"].time_unit) == ([0, 10], "h")


def test_counts_are_told_from_rounded_measurements():
    rng = np.random.default_rng(1)
    rows = zip(
        rng.poisson(9, 200), rng.normal(500, 4, 200).round(), rng.poisson(1, 200) * 9, strict=True
    )
    content = "\n".join(["Spikes,Temp,Number of shocks", *(f"{a},{b},{c}" for a, b, c in rows)])
    assert [stress.is_count for stress in read_stress(content).logs[""].stresses] == [
        True,
        False,
        True,
    ]


def test_numbered_columns_are_asked_about():
    content = "Sample,x1,x2,x3\n1,1,2,3\n2,4,5,9"
    with pytest.raises(ChoiceQuestion, match="different stresses, or repeated") as asked:
        read_stress(content)
    shapes = [
        read_stress(content, **said).logs[""].means.shape for said in asked.value.choices.values()
    ]
    assert shapes == [(2, 3), (2, 1)]


def test_missing_and_unreadable_readings_are_named():
    result = read_stress("Temp,Volts\n1.5,2\n3,\n5,6\n2,1")
    np.testing.assert_equal(result.logs[""].values[1], [3, np.nan])
    assert result.account.notes == ("“Volts” has no reading in 1 row: 3.",)
    with pytest.raises(DataError, match="Row 3, column “Volts”: “ERR”"):
        read_stress("Temp,Volts\n1.5,2\n3,ERR\n5,6\n2,1")


@pytest.mark.parametrize(
    "name", ["shaft_stresses", "filter_stress_baseline", "gearbox_stresses_simulated"]
)
def test_a_saved_baseline_reads_back_the_same(name):
    log = next(iter(read_stress(EXAMPLES / f"{name}.csv").logs.values()))
    again = read_stress(table_csv(log_table(log)).decode()).logs[""]
    assert (again.values == log.values).all() and (again.starts == log.starts).all()
    assert np.array_equal(again.time, log.time) and again.time_unit == log.time_unit
    assert [(s.name, s.unit, s.is_count) for s in again.stresses] == [
        (s.name, s.unit, s.is_count) for s in log.stresses
    ]


def test_a_long_log_of_timestamps():
    stamps = pd.date_range("2025-03-01", periods=6000, freq="10min")
    rows = [f"{stamp:%d/%m/%Y %I:%M %p},{n % 7}.5" for n, stamp in enumerate(stamps)]
    time = read_stress("\n".join(["Timestamp,Temp", *rows])).logs[""].time
    assert time == pytest.approx(
        (stamps - pd.Timestamp("1970-01-01")).total_seconds() / 86400, abs=1e-9
    )


def test_a_column_that_keeps_restarting_is_not_the_time():
    rows = [f"{n * 7 % 5}.5,{n % 10 * 20}" for n in range(30)]
    read = read_stress("\n".join(["Torque,Tool wear [min]", *rows]))
    assert read.logs[""].time is None and "keeps restarting" in read.account.notes[0]
    # Two halves in the wrong order, and machines one after the other, are times all the same.
    halves = [f"{n * 7 % 5}.5,{(n + 15) % 30 * 20}" for n in range(30)]
    machines = [f"{row},M{n // 10}" for n, row in enumerate(rows)]
    for header, lines in (("Torque,Hours", halves), ("Torque,Hours,Machine", machines)):
        assert all(
            log.time[0] == 0 for log in read_stress("\n".join([header, *lines])).logs.values()
        )


def test_a_repeating_index_is_the_subgroup_also_in_aligned_columns():
    rows = [f"{50 + n * 7 % 5 / 100:.2f}{n // 2 + 1:3}" for n in range(24)]
    log = read_stress("\n".join(["width gr", *rows])).logs[""]
    assert ([stress.name for stress in log.stresses], log.sizes.tolist()) == (["Width"], [2] * 12)
