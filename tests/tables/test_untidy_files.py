"""Stress logs, wear tables, accelerated tests and repairs as other programs save them."""

import pytest

from relia_core import DataError
from relia_core.tables.options import ReadOptions, UntilQuestion, WordsQuestion
from relia_core.tables.repairs.reader import read_repairs
from relia_core.tables.table import read_table
from tests.alt.helpers import read as read_test
from tests.support import read, read_stress, read_with, read_worn

LIVES = "900,300\n800,200\n850,250\n700,260\n750,270\n"
DATED = (
    "Asset,Date,Event\nA,2023-01-01,Start\nA,2023-01-11,Failure\nA,2023-01-31,End\n"
    "B,2023-01-05,Start\nB,2023-01-25,Failure\nB,2023-01-26,End\n"
)


def repairs(text, **options):
    return read_with(read_repairs, text, **options).data


@pytest.mark.parametrize("mark", [b"", b"\xef\xbb\xbf"])
def test_a_stray_byte_in_utf8_does_not_split_a_unit(mark):
    content = mark + "Unit,Hours\nSüd,1\n".encode() + b"S\xfcd,2\n" + "Süd,3\n".encode()
    table = read_table(content, ReadOptions())
    assert table.column("Unit").cells.to_pylist() == ["Süd"] * 3
    assert table.facts[0].startswith("UTF-8 and Western")


def test_subgroups_numbered_with_a_point():
    log = read_stress("Subgroup,Temp\n1.0,10\n1,12\n2.0,20\n2.0,22").logs[""]
    assert (log.labels.tolist(), log.means.tolist()) == ([1, 2], [[11], [21]])


def test_a_row_of_units_that_repeats_the_header():
    log = read_stress("Temp (°C),salt_pct\n°C,%\n10,1.5\n12,2.5").logs[""]
    assert [(one.name, one.unit) for one in log.stresses] == [("Temp", "°C"), ("Salt", "%")]


def test_stress_cells_with_units():
    found = read_stress("Temp,Flow,Volts\n60C,6 l/s,3\n61.5 C,7 l/s,4\n62C,6 l/s,5")
    log = found.logs[""]
    assert (log.stresses[0].unit, log.means[:, 0].tolist()) == ("°C", [60, 61.5, 62])
    assert any("Flow" in note and "6 l/s" in note for note in found.account.notes)


def test_a_unit_with_one_reading_is_named():
    found = read_worn("Unit,Hours,Wear\n**A**,0,0\nA,10,0.1\nA,20,0.3\nA,30,0.4")
    assert "“**A**” (row 2)" in found.account.notes[0]


def test_a_state_keeps_its_first_spelling():
    rows = [f"{10 * n},{n / 10},heat{'.' * n}" for n in range(12)]
    assert list(read_worn("\n".join(["Hours,Wear,State", *rows])).data.states) == ["heat"]


def test_gaps_among_columns_of_units_are_named():
    gap, empty = read_worn(
        "Hours,Wear 1,Wear 2,Wear 3\n0,0,0,\n10,n/a,0.2,\n20,0.3,0.4,\n30,0.5,,"
    ).account.notes
    assert gap.startswith("1 cell") and "row 3, column “Wear 1”" in gap
    assert "Wear 3" in empty


@pytest.mark.parametrize(
    "text",
    [
        "60 °C,80 °C\n" + LIVES,
        "60C,80C\n" + LIVES,
        "60 °C,80 °C\nh,h\n" + LIVES,
        "Oven test\n60 °C,80 °C\n" + LIVES,
        "Oven A,Oven B\n60 °C,80 °C\n" + LIVES,
        '"60 °C","80 °C"\n' + LIVES,
        '"60 °C","80 °C"\n"' + LIVES.strip().replace(",", '","').replace("\n", '"\n"') + '"',
    ],
)
def test_two_columns_of_whole_lives_are_not_one_of_decimals(text):
    study = read_test(text).study
    assert study.levels[study.level, 0].tolist() == [60] * 5 + [80] * 5
    assert study.data.time.tolist() == [900, 800, 850, 700, 750, 300, 200, 250, 260, 270]


@pytest.mark.parametrize(
    ("header", "low", "high", "unit"),
    [("Temp", "60C", "80 c", "°C"), ("Stress", "60 °C", "80C", "°C"), ("Temp", "60F", "80F", "°F")],
)
def test_degrees_in_the_cells_of_a_test(header, low, high, unit):
    found = read_test(f"Hours,{header}\n900F,{low}\n800S,{low}\n300F,{high}\n200F,{high}")
    assert (found.study.levels.tolist(), found.stresses[0].unit) == ([[60], [80]], unit)
    assert found.study.data.failures == 3


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("60 °C,70 °C,80 °C\n900.5,,300\n800,,200", "70 °C"),
        ("Hours,Status,Temp,Flow\n900,F,60,2 l/s\n800,S,60,4 l/s\n300,F,80,2 l/s", "2 l/s"),
    ],
)
def test_an_unused_column_of_a_test_is_named(text, word):
    assert any(word in note for note in read_test(text).account.notes)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("Hours,Temp\n900,60C\n800,60C\n300,176F", "Row 4, column “Temp”.*°C"),
        ("120 psi\n1\n2\n3", "two levels or more"),
        ("Temp,Status\n60,F\n80,F", r"among “Status”\."),
        ("Details,Values,\n60 °C,80 °C,90 °C\n900,300,100\n800,200,90\n700,250,", "--header-row 2"),
    ],
)
def test_a_refused_test_is_told_why(text, reason):
    with pytest.raises(DataError, match=reason):
        read_test(text)


def test_dated_repairs_with_a_start_and_an_end():
    data = repairs(DATED)
    assert (data.time.tolist(), data.end.tolist()) == ([10, 20], [30, 21])
    still_running = DATED.replace("B,2023-01-26,End\n", "")
    with pytest.raises(UntilQuestion):
        repairs(still_running)
    assert repairs(still_running, until="2023-02-04").end.tolist() == [30, 30]
    with pytest.raises(WordsQuestion, match="End cap"):
        repairs(DATED.replace("End", "End cap"))


@pytest.mark.parametrize("age", ["Days in service", "Hours running", "Current age"])
@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Status", ["Failed", "Running", "Failed"]),
        ("Failed", ["1", "0", "1"]),
        ("Failures", ["1", "0", "1"]),
        ("Failure date", ["2025-01-13", "", "2025-02-14"]),
    ],
)
def test_ages_in_service_are_no_suspensions_where_a_column_tells_the_failures(age, header, cells):
    rows = [f"{time},{cell}" for time, cell in zip((210, 340, 290), cells, strict=True)]
    data = read("\n".join([f"{age},{header}", *rows])).data
    assert (data.time[data.failed].tolist(), data.suspensions) == ([210, 290], 1)
