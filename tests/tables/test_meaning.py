"""Columns that could change the answer. The expected lives are read off each table by eye."""

import numpy as np
import pytest

from relia_core import DataError
from relia_core.tables.cells.units import unit_in_header
from relia_core.tables.options import ChoiceQuestion
from relia_core.units import factor
from tests.support import read, read_worn
from tests.tables.test_layouts import INTERVALS, TWO_AND_ONE, spans

INF = np.inf
FOUND = [(0, 5, 2), (0, 9, 7), (5, INF, 8), (9, INF, 3)]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("Hours,Type\n5,Failed\n7,Right\n9,Failed", TWO_AND_ONE),
        ("Hours,Censoring\n5,None\n7,Right\n9,None", TWO_AND_ONE),
        ("Hours,Side,Status\n5,Left,F\n7,Right,S\n9,Left,F", TWO_AND_ONE),
        ("Load (kN),Sets printed,Status\n300,5,F\n200,7,S\n250,9,F", TWO_AND_ONE),
        ("Year,Status\n5,F\n7,S\n9,F", TWO_AND_ONE),
        ("Year,Failures,Suspensions\n5,2,0\n7,1,4", [(5, 5, 2), (7, 7, 1), (7, INF, 4)]),
        ("Years,Censoring,Count\n5,Left,2\n5,Right,8\n9,Left,7\n9,Right,3", FOUND),
        ("Lower,Upper,Result,Count\n,5,Fail,2\n5,,Pass,8\n,9,Fail,7\n9,,Pass,3", FOUND),
        ("Lower,Upper,Censoring,Count\n5,5,Left,2\n5,5,Right,8\n9,,Left,7\n9,,Right,3", FOUND),
        ("From,To,Cracked\n0,4,1\n4,8,2\n8,,5", [one for one in INTERVALS if one[0] != 6]),
        ("From,To,Failures,Suspensions\n0,4,3,0\n4,8,2,5", [(0, 4, 3), (4, 8, 2), (8, INF, 5)]),
    ],
)
def test_what_the_cells_settle_needs_no_question(content, expected):
    assert spans(read(content).data) == expected


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("Thousands of Cycles", "thousand cycles"),
        ("Hundreds of Hours Lower", "hundred hours"),
        ("Cycles (x1000)", "thousand cycles"),
        ("Life, 10^6 revolutions", "million revolutions"),
        ("Millions of Sheets", "million sheets"),
        ("Hours at 100 C", "h"),
        ("Hours (T in K)", "h"),
    ],
)
def test_a_multiple_goes_into_the_unit(header, unit):
    assert unit_in_header(header) == unit


def test_a_multiple_converts():
    assert (factor("hundred hours", "h"), factor("days", "thousand hours")) == (100, 0.024)


@pytest.mark.parametrize(
    ("content", "role", "check"),
    [
        ("Hours,Status,Weight\n5,F,1\n7,S,40\n9,F,2", "count", lambda data: data.units == 43),
        ("Hours,Status,Seen\n50,F,20\n70,S,15\n90,F,60", "entry", lambda data: data.entry[2] == 60),
        ("Hours,Oven\n5,Op1\n7,Op1\n8,Op2\n9,Op2", "group", lambda data: len(data.group_rows) == 2),
        ("Age,lifeobs\n20,50\n15,70\n60,90", "time", lambda data: data.time[0] == 50),
        (
            "Hours,Status,Cause\n5,F,Running\n7,S,Running\n9,F,Failed",
            "status",
            lambda data: data.failures == 1,
        ),
    ],
)
def test_a_column_that_may_matter_is_named_with_its_option(content, role, check):
    account = read(content).account
    name, question = content.partition("\n")[0].split(",")[-1], account.questions[0]
    assert any(f'--column "{name}={role}"' in note for note in account.notes)
    answers = {answer["roles"][name]: answer for answer in question.choices.values()}
    assert check(read(content, **answers[role]).data)
    assert not read(content, **answers["ignore"]).account.questions


def test_units_inspected_once_are_found_failed():
    content = "Years,Number failed,Count\n5,2,10\n9,7,10"
    with pytest.raises(ChoiceQuestion, match="Count=inspected"):
        read(content)
    assert spans(read(content, roles={"Count": "inspected"}).data) == FOUND


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        ("Year,Status\n2015,F\n2019,S\n2021,F", "calendar years"),
        ("Failure year\n2015\n2019\n2021", "calendar years"),
        ("Hours,Truncation Hours,Truncation Indicator\n5,9,Right\n7,9,Right", "right truncation"),
        (
            "Hours,Status,Verdict\n5,F,Running\n7,S,Running\n9,F,Failed",
            "Which column gives the status",
        ),
        ("Run;Result\n5,F\n7,S\n9,F\n12,F", "looks like the header"),
        (
            "Hours;Status\n" + "5;F\n" * 9 + "17 | F\n18 | S\n19 | F\n20 | F",
            "not separated as the rows above",
        ),
    ],
)
def test_what_cannot_be_right_is_refused(content, reason):
    with pytest.raises(DataError, match=reason):
        read(content)


def test_years_that_are_lives_or_give_them():
    assert read("Hours\n1950\n1990\n2010").data.units == 3
    dated = "Built,Year,Status\n2010,2015,F\n2012,2019,S\n2012,2021,F"
    with pytest.raises(ChoiceQuestion) as asked:
        read(dated)
    assert (
        spans(read(dated, **asked.value.choices["The life is Year less Built"]).data) == TWO_AND_ONE
    )
    assert read_worn("Year,Wear\n1,0.1\n2,0.3\n3,0.4").data.time.tolist()[-3:] == [1, 2, 3]


def test_rows_are_filtered_by_a_column():
    content = "Hours,Status,Site\n5,F,North\n7,S,north\n8,F,South\n9,F,East"
    result = read(content, where={"site": ("North", "East")})
    assert (
        spans(result.data) == TWO_AND_ONE and "(row 4): not “North” or" in result.account.notes[0]
    )
    with pytest.raises(DataError, match="No row has “West” in “Site”"):
        read(content, where={"Site": ("West",)})


TABLE = [(0, 4, 3), (4, 8, 2), (8, 12, 4)]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("Hours,Uncensored\n5,1\n7,0\n9,1", TWO_AND_ONE),
        ("Install year,Age,Status\n1990,5,F\n1985,7,S\n1992,9,F", TWO_AND_ONE),
        ("Failure time,Censoring time\n5,8\n,7\n9,12", TWO_AND_ONE),
        ("Min,Max,Count\n0,4,3\n4,8,2\n8,12,4", TABLE),
        ("From,To,Cumulative failures\n0,4,3\n4,8,5\n8,12,9", TABLE),
        (
            "From,To,At risk,Failed\n0,4,20,3\n4,8,16,2\n8,12,14,4",
            sorted([*TABLE, (4, INF, 1), (12, INF, 10)]),
        ),
        (
            "Hours,Failures,Survivors\n1,3,17\n2,2,15\n3,4,11\n4,1,10",
            [(1, 1, 3), (2, 2, 2), (3, 3, 4), (4, 4, 1), (4, INF, 10)],
        ),
        ("From,To,Inspector\n0,4,1\n4,8,2\n8,12,1", [(0, 4, 1), (4, 8, 1), (8, 12, 1)]),
    ],
)
def test_tables_that_look_like_others(content, expected):
    assert spans(read(content).data) == expected


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("log10 cycles\n3.1\n3.4\n3.9", "logarithms"),
        ("Hours,Failures\n0-100,3\n100-200,7\n200-300,5", "holds intervals"),
        ("From,To,Percent failed\n0,4,5\n4,8,10\n8,12,20", "holds shares"),
        ("Hours,Failures\n1,3\n2,7\n3,5\n4,0", "Failures=failure-count"),
    ],
)
def test_what_cannot_be_lives_is_refused(content, said):
    with pytest.raises(DataError, match=said):
        read(content)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("From,To,Failed,Lost\n0,4,3,1\n4,8,2,0\n8,12,4,5", "Lost=suspension-count"),
        ("S,N\n300,510\n300,620\n320,240\n320,330", "N=time"),
        ("Hours,Failure mode\n5,1\n7,0\n9,2", "0=suspension"),
        ("Hours,Status,Mode\n5,F,Wear\n7,F,Censored\n9,F,Wear", "contradicts"),
        ("Hours,Status,Truncated\n5,F,1\n7,S,0\n9,F,1", "not at which age"),
    ],
)
def test_what_may_be_misread_is_said(content, said):
    assert any(said in note for note in read(content).account.notes)
