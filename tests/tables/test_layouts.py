"""The layouts of life data. The expected lives are read off each table by eye."""

import datetime

import numpy as np
import pytest

from relia_core import DataError
from relia_core.figures.render.export import table_csv
from relia_core.tables.cells.dates import date_readings, iso_date
from relia_core.tables.options import ChoiceQuestion, Question, UntilQuestion
from tests.support import EXAMPLES, INPUTS, SAME_FAILED, SAME_TIMES, read

INF = np.inf
TWO_AND_ONE = [(5, 5, 1), (7, INF, 1), (9, 9, 1)]
INTERVALS = [(0, 4, 1), (4, 8, 2), (6, 6, 1), (8, INF, 5)]


def spans(data):
    return sorted(zip(data.lower.tolist(), data.upper.tolist(), data.count.tolist(), strict=True))


@pytest.mark.parametrize("path", sorted(INPUTS.glob("same_*")), ids=lambda path: path.name)
def test_the_same_lives_in_every_layout(path):
    data = read(path, until="2025-06-30").data
    assert sorted(zip(data.time, data.failed, strict=True)) == list(
        zip(SAME_TIMES, SAME_FAILED, strict=True)
    )


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("Age,Event\n5,1\n7,0\n9,1", TWO_AND_ONE),
        ("Age,Censored\n5,F\n7,T\n9,F", TWO_AND_ONE),
        ("Age,Still running?\n5,no\n7,yes\n9,no", TWO_AND_ONE),
        ("Horas,Fallo\n5,S\n7,N\n9,S", TWO_AND_ONE),
        ("Age,Failed\n5,x\n7,\n9,x", TWO_AND_ONE),
        ("Age,Status\n5,failed\n7,not failed\n9,FAILED.", TWO_AND_ONE),
        ("Failed,Hours\n1,5\n0,7\n1,9", TWO_AND_ONE),
        ("Time to failure,Censor\n5,F\n7,C\n9,F", TWO_AND_ONE),
        ("No,Life,Repair time,Status\n1,5,2,F\n2,7,3,S\n3,9,1,F", TWO_AND_ONE),
        ("Age,Failure mode\n5,crack\n7,censored\n9,wear", TWO_AND_ONE),
        (
            "Hours,Installed,Failed"
            " on\n5,2020-01-01,2020-02-01\n7,2020-01-01,\n9,2020-01-01,2021-01-01",
            TWO_AND_ONE,
        ),
        ("5\n>7\n9", TWO_AND_ONE),
        ("5F\n7S\n9F", TWO_AND_ONE),
        ("5\n7 (S)\n9", TWO_AND_ONE),
        ("Age;Failure free\n5;no\n7;yes\n9;no", TWO_AND_ONE),
        ("Horas;Sin falla\n5;no\n7;sí\n9;no", TWO_AND_ONE),
        ("Heures;Censuré\n5;FAUX\n7;VRAI\n9;FAUX", TWO_AND_ONE),
        ("Age;Status (1=censored, 0=failed)\n5;0\n7;1\n9;0", TWO_AND_ONE),
        ("Key: 0 = failed / 1 = running\nAge,Event\n5,0\n7,1\n9,0", TWO_AND_ONE),
        ("Life,UoM,Status\n5,days,F\n168,h,S\n9,days,F", TWO_AND_ONE),
        ("Hours at install,Hours at removal,Status\n10,15,F\n20,27,S\n0,9,F", TWO_AND_ONE),
        ("Hours at failure,Current hours\n5,\n,7\n9,", TWO_AND_ONE),
        ("Frequency,Hours,Status\n50,5,F\n60,7,S\n50,9,F", TWO_AND_ONE),
        ("Failure No.,Hours\n1,5\n2,6\n3,7\n4,8", [(t, t, 1) for t in (5, 6, 7, 8)]),
        ("Pump,Hours\na,5\nb,6\nc,7\nMTBF,6\nStd dev,1", [(t, t, 1) for t in (5, 6, 7)]),
        ("Hours;Status;Nb de pièces\n5;F;2\n7;S;9", [(5, 5, 2), (7, INF, 9)]),
        ("Failures    Suspensions\n5\n            7\n9\n", TWO_AND_ONE),
        ("Hours,Failures,Suspensions\n5,2,0\n7,1,4", [(5, 5, 2), (7, 7, 1), (7, INF, 4)]),
        ("Time,Status,Qty\n5,F,1\n7,S,1000000000", [(5, 5, 1), (7, INF, 1e9)]),
        ("<4\n6\n8+", [(0, 4, 1), (6, 6, 1), (8, INF, 1)]),
        ("Start\tEnd\tFrequency\n*\t4\t1\n4\t8\t2\n6\t6\t1\n8\t*\t5", INTERVALS),
        ("lower,upper,n\n0,4,1\n4,8,2\n6,6,1\n8,inf,5", INTERVALS),
        (
            "Number in State,Last Inspected (h),State F or S,State End Time (h),Subset ID\n"
            "1,0,F,4,\n2,4,F,8,\n1,6,F,6,\n5,8,S,8,",
            INTERVALS,
        ),
    ],
)
def test_layout(content, expected):
    assert spans(read(content).data) == expected


def test_entry_groups_modes_and_units():
    data = read(
        "Supplier,Life (days),Entry (h),Status,Cause\nA,5,24,F,x\na ,7,,S,\nB,9,48,F,y"
    ).data
    assert (data.unit, data.entry.tolist()) == ("days", [1, 0, 2])
    assert (list(data.group_rows), list(data.mode_rows)) == (["A", "B"], ["x", "y"])
    assert read("Life (1000 h)\n5\n7").data.unit == "1000 h"


@pytest.mark.parametrize(
    "content",
    [
        (INPUTS / "ask_unnamed_flag.csv").read_text(),
        "time,status\n5,1\n7,0\n9,1",
        "time,censor\n5,1\n7,0\n9,1",
        "time,status\n5,2\n7,1\n9,2",
        "5\t1\n7\t0\n9\t1",
        "czas,stan\n5,awaria\n7,działa\n9,awaria",
        "time,status\n5,failed\n7,replaced\n9,failed",
        "time,status\n5,failed\n7,not running\n9,failed",
        "time,status\n5,F\n7,\n9,F",
        "time,status\n5,\n7,\n9,",
        "time,mode\n5,crack\n7,\n9,wear",
        "hours,cycles,status\n5,50,F\n7,60,S",
        "5,F,3\n7,S,20\n9,F,4",
        "Age,Censored (0=yes)\n5,1\n7,0\n9,1",
        "Hours,Cause\n5,Wear\n7,PM\n9,Wear",
        "Hours,Status,No. of bearings\n5,F,2\n7,S,9",
        "Cumulative hours\n5\n12\n21",
        "Pump,Start hours,End hours,Status\na,10,15,F\nb,20,27,S",
        "Machine,Failure date,Duration (h)\nA,2020-01-01,2\nA,2021-01-01,9\nA,2022-01-01,4",
        "Machine,Start,End,Type\n"
        + "".join(f"A,202{n}-01-01,202{n}-01-03,Failure\n" for n in range(3)),
        "Asset,Type,Hour meter\nA,Breakdown,100\nA,Breakdown,250\nA,Breakdown,420",
        "نصب,تاریخ خرابی\n98/10/24,99/01/17\n98/11/24,99/03/17",
        "Start,End\n45000,45100\n45010,45300",
        "Installed,Removed\n2020-01-01,2021-01-01\n2020-01-01,2022-01-01",
    ],
)
def test_what_is_open_is_asked(content):
    with pytest.raises(Question, match="Settle it with --"):
        read(content)


def test_answers_settle_a_flag():
    with pytest.raises(ChoiceQuestion, match="“x”") as asked:
        read(INPUTS / "ask_unnamed_flag.csv")
    failures = [
        read(INPUTS / "ask_unnamed_flag.csv", **a).data.failures
        for a in asked.value.choices.values()
    ]
    assert failures == [6, 5, 11]
    assert (
        spans(read("time,status\n5,0\n7,1\n9,0", meanings={"1": "suspension"}).data) == TWO_AND_ONE
    )


def test_a_column_for_each_group():
    data = read("A,B\n5,6\n7+,8\n9,", roles={"A": "time", "B": "time"}).data
    assert spans(data.select(data.group_rows["A"])) == TWO_AND_ONE


def test_a_gap_in_a_list_is_reported():
    assert "no value in row 3" in read("Failures,Suspensions\n5,1\nn/a,2\n9,3").account.notes[0]


def test_zero_and_negative_times():
    result = read(INPUTS / "hard_zero_time.csv")
    assert result.data.units == 4
    assert "(row 2): a failure at time 0" in result.account.notes[0]
    with pytest.raises(DataError, match=r"Row 2: the time is negative.*wrong way round"):
        read(INPUTS / "hard_negative_time.csv")


@pytest.mark.parametrize(
    "text",
    [
        "2025-03-21",
        "2025/3/21 14:30",
        "2025-03-21T23:00:00.5+01:00",
        "21 March 2025",
        "Mar 21st, 2025 2:30 PM",
        "21-Mar-25",
        "21. März 2025",
        "21 de marzo de 2025",
        "20250321",
        "45737",
        # Nowruz, the first day of 1404.
        "1404/01/01",
        "۱۴۰۴/۰۱/۰۱",
        "۱ فروردین ۱۴۰۴",
    ],
)
def test_date_spellings(text):
    assert iso_date(date_readings(text)[""]) == "2025-03-21"


def test_day_and_month_order():
    content = "Installed,Failed\n03/04/2024,05/04/2024\n01/01/2024,{}"
    with pytest.raises(ChoiceQuestion, match=r"Row 2.*--dates dmy or --dates mdy"):
        read(content.format("02/01/2024"))
    assert read(content.format("02/01/2024"), dates="mdy").data.time.tolist() == [61, 31]
    assert read(content.format("13/01/2024")).data.time.tolist() == [2, 12]
    with pytest.raises(DataError, match="is not a date"):
        read(content.format("13/01/2024") + "\n01/02/2024,01/14/2024\n14/01/2024,15/01/2024")


def test_running_units_need_an_observation_date():
    with pytest.raises(UntilQuestion, match=r"--until.*2025-06-27"):
        read(INPUTS / "same_dates.csv")
    earlier = read(INPUTS / "same_dates.csv", until="2025-06-20")
    assert (earlier.data.time[0], earlier.data.failures) == (5, 5)


def test_dates_with_serial_numbers_words_and_a_reversed_pair():
    start = (datetime.date(2024, 1, 1) - datetime.date(1899, 12, 30)).days
    content = f"Installed,Failed\n{start},{start + 5}\n{start},running\n{start},{start + 9}"
    assert spans(read(content, until="2024-01-08").data) == [(5, 5, 1), (7, INF, 1), (7, INF, 1)]
    with pytest.raises(DataError, match="Row 2: the life ends before"):
        read("Installed,Failed\n2024-02-01,2024-01-01\n2024-02-01,2024-03-01")


@pytest.mark.parametrize("name", ["work_orders_simulated", "inspections_simulated", "iec_annex_b"])
def test_the_downloaded_lives_read_back_the_same(name):
    first = read(EXAMPLES / f"{name}.csv", until="2025-12-31")
    assert spans(read(table_csv(first.lives_table())).data) == spans(first.data)


@pytest.mark.parametrize("never", ["00000000", "00.00.0000", "31.12.9999", "9999-12-31 00:00:00"])
def test_a_database_s_empty_date_means_still_running(never):
    content = f"Installed;Failed\n20240101;20240106\n20240103;{never}\n20240101;20240110"
    assert spans(read(content, until="2024-01-10").data) == TWO_AND_ONE


def test_jalali_years_of_two_digits():
    assert read(
        "نصب,تاریخ خرابی\n99/12/25,00/01/05\n02/01/01,02/02/01", dates="jalali"
    ).data.time.tolist() == [10, 31]


def test_a_list_below_a_list_is_not_skipped_as_a_bad_row():
    with pytest.raises(DataError, match="Row 5 starts a second list"):
        read("Failures\n5\n6\n9\nSuspensions\n7\n8\n9", skip_bad_rows=True)
