"""Long exports, with a row for each tag and time. The expected logs are read off by eye."""

import numpy as np
import pytest

from relia_core import DataError
from tests.support import read_stress

ROWS = [
    ("TI-101", "08:00:00", "60.5"),
    ("VI-102", "08:00:00", "2.1"),
    ("TI-101", "08:01:00", "61.5"),
    ("VI-102", "08:01:00", "9999"),
    ("TI-101", "08:02:00", "62.5"),
    ("VI-102", "08:02:00", "2.3"),
]


def export(header, rows):
    lines = [",".join([tag, f"2026-03-01 {time}", *rest]) for tag, time, *rest in rows]
    return "\n".join([header, *lines])


@pytest.mark.parametrize(
    ("header", "good", "bad"),
    [
        ("Tag,Timestamp,Value,Quality", "Good", "Bad"),
        ("TagName,DateTime,Value,Quality", "192", "0"),
        ("Point,Time,Value,Status", "0", "-2147483648"),
        ("NodeId,SourceTimestamp,Value,StatusCode", "Good", "BadCommunicationError"),
        ("Thing,TimeString,VarValue,Validity", "1", "2"),
        ("Sensor,Time,Reading,Questionable", "False", "True"),
    ],
)
def test_tags_become_stresses_and_bad_readings_are_named(header, good, bad):
    read = read_stress(export(header, [(*row, bad if row[2] == "9999" else good) for row in ROWS]))
    log = read.logs[""]
    assert [stress.name for stress in log.stresses] == ["TI-101", "VI-102"]
    np.testing.assert_equal(log.values, [[60.5, 2.1], [61.5, np.nan], [62.5, 2.3]])
    assert read.account.notes == (f"1 row left out (row 5): the quality is “{bad}”.",)


def test_a_word_in_place_of_a_value_and_a_column_of_units():
    units = {"TI-101": "degC", "VI-102": "mm/s"}
    rows = [
        (tag, time, value.replace("9999", "I/O Timeout"), units[tag]) for tag, time, value in ROWS
    ]
    read = read_stress(export("Tag,Time,Value,Units", rows))
    assert [stress.unit for stress in read.logs[""].stresses] == ["°C", "mm/s"]
    assert "(row 5): the value is “I/O Timeout”" in read.account.notes[0]


def test_tags_on_different_clocks():
    rows = [("Fast", f"08:{n // 2:02}:{30 * (n % 2) + 2:02}", f"{n}.0") for n in range(12)]
    rows += [("Usual", f"08:{n:02}:17", f"{n}.5") for n in range(6)]
    rows += [("Slow", f"08:{n:02}:41", f"{n}.25") for n in (0, 3)]
    read = read_stress(export("Tag,Time,Value", rows))
    expected = [[2 * n + 0.5, n + 0.5, n + 0.25 if n in (0, 3) else np.nan] for n in range(6)]
    np.testing.assert_equal(read.logs[""].values, expected)
    assert np.diff(read.logs[""].time) * 1440 == pytest.approx(np.ones(5))
    assert any("averaged over every 60 s" in fact for fact in read.account.facts)


def test_assets_from_a_column_or_from_the_tags():
    rows = [(asset, *row) for asset in ("Fan-A", "Fan-B") for row in ROWS]
    named = export("Tag,Time,Value", [(f"{asset}.{tag}", *rest) for asset, tag, *rest in rows])
    beside = export("Tag,Time,Value,Machine", [(*rest, asset) for asset, *rest in rows])
    for content in (named, beside):
        logs = read_stress(content).logs
        assert list(logs) == ["Fan-A", "Fan-B"] and logs["Fan-B"].values.shape == (3, 2)


def test_beside_a_named_quantity_a_tag_is_an_asset():
    assert list(read_stress(export("Tag,Time,Temperature", ROWS)).logs) == ["TI-101", "VI-102"]
    with pytest.raises(DataError, match="needs a column of times"):
        read_stress("Tag,Value\nA,1.5\nB,2.5", roles={"Tag": "tag"})


def test_times_in_milliseconds_since_1970_and_further_columns_of_numbers():
    rows = [
        f"{'AB'[n % 2]}x,{1_740_960_000_000 + n // 2 * 60_000},{n}.5,{n}.5,192" for n in range(8)
    ]
    log = read_stress("\n".join(["tagpath,t_stamp,floatvalue,vValue,dataintegrity", *rows])).logs[
        ""
    ]
    assert (log.name_of(3), log.values[3].tolist()) == ("2025-03-03 00:03", [6.5, 7.5])
