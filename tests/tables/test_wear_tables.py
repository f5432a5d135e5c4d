"""Layouts of wear readings. The expected steps are read off each table by eye."""

from functools import partial

import pytest

from relia_core import DataError
from relia_core.tables.options import ChoiceQuestion
from relia_core.tables.wear.reader import Purpose, read_wear
from tests.support import read_with, read_worn


@pytest.mark.parametrize(
    "content",
    [
        "Hours,Wear (mm)\n0,0\n10,0.1\n25,0.4\n30,0.6",
        "Hours,Wear (mm)\n30,0.6\n10,0.1\n25,0.4",
        "Hours,Wear increment (mm)\n10,0.1\n25,0.3\n30,0.2",
        "Interval (h),Wear since last (mm)\n10,0.1\n15,0.3\n5,0.2",
        "Stunden;Durchmesser\n100;200,0 mm\n110;199,9 mm\n125;199,6 mm\n130;199,4 mm",
        "Date,Crack length (mm)\n2025-01-01,0.9\n2025-01-11,1.0\n2025-01-26,1.3\n2025-01-31,1.5",
        "Date,Hours,Unit,Thickness (mm),Inspector\n"
        + "".join(
            f"2025-0{n}-01,{t},7,{w},x\n"
            for n, t, w in ((1, 0, 9), (2, 10, 8.9), (3, 25, 8.6), (4, 30, 8.4))
        ),
    ],
)
def test_layout(content):
    data = read_worn(content).data
    assert (data.steps.end - data.steps.start).tolist() == [10, 15, 5]
    assert (data.steps.change, data.wear_unit) == (pytest.approx([0.1, 0.3, 0.2]), "mm")


def test_a_column_for_each_unit_with_gaps():
    data = read_worn("Hours,Pump A,Pump B\n0,1,2\n10,2,\n20,4,7").data
    assert (data.names, data.steps.change.tolist()) == (("Pump A", "Pump B"), [1, 2, 5])


def test_states_in_any_spelling():
    rows = "0,0,\n1,1,Normal\n2,3,heat + salt\n3,4,Salt+Heat\n4,7,in control"
    data = read_worn("Hours,Wear,State\n" + rows).data
    assert (len(data.states), data.steps.state.tolist()) == (2, [0, 1, 1, 0])


@pytest.mark.parametrize(
    "content",
    [
        "Hours,Value\n" + "".join(f"{n},{0.3 + n % 2 / 10}\n" for n in range(12)),
        "Hours,Vibration,Temperature\n0,1,50\n1,2,51\n2,4,55",
        "Where,Hours,Wear\nx,0,0\nx,1,1\ny,0,0\ny,1,2",
    ],
)
def test_what_is_open_is_asked(content):
    with pytest.raises(ChoiceQuestion) as asked:
        read_worn(content)
    assert len(read_worn(content, **next(iter(asked.value.choices.values()))).data.steps.row) >= 2


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Hours,Wear\n0,0\n5,1\n5,2\n9,3", "Row 4: this unit already has a reading"),
        ("Hours,Wear\n0,0\n5,worn\n7,2\n9,3", "Row 3.*“worn”"),
        (
            "Hours,Wear\n" + "".join(f"{n},{n % 12 + 0.1 * (n % 3)}\n" for n in range(18)),
            "Row 14.*renewed",
        ),
    ],
)
def test_a_fault_is_named(content, message):
    with pytest.raises(DataError, match=message):
        read_worn(content)


def learnt(content, purpose=None, **options):
    reader = partial(read_wear, purpose=purpose or Purpose(no_threshold=True))
    return read_with(reader, content, **options)


def marked(header, *marks):
    rows = ("A,0,0", "A,1,1", "A,2,2.1", "B,0,0", "B,1,0.8")
    return f"Unit,Hours,Wear,{header}\n" + "".join(map("{},{}\n".format, rows, marks))


@pytest.mark.parametrize(
    "content",
    [
        marked("Status", "running", "running", "failed", "running", "running"),
        marked("Remark", "", "", "Failure", "", ""),
        marked("Failed", 0, 0, 1, 0, 0),
        marked("Failed", "yes", "yes", "yes", "no", "no"),
        marked("State", "ok", "ok", "failed", "ok", "ok"),
        marked("Zustand", "in Betrieb", "in Betrieb", "ausgefallen", "läuft", "läuft").replace(
            "Zustand", "Ergebnis"
        ),
    ],
)
def test_units_marked_as_failed(content):
    data = learnt(content).data
    assert data.ended.tolist() == [True, False] and len(data.states) == 1


def test_marks_that_may_mean_something_else_fail_no_unit():
    assert not learnt(marked("Status", 0, 0, 1, 0, 0), Purpose()).data.ended.any()
    assert len(learnt(marked("State", "ok", "ok", "fault", "ok", "ok")).data.states) == 2
    runs_on = marked("Result", "pass", "fail", "pass", "pass", "pass")
    read = learnt(runs_on)
    assert not read.data.ended.any() and "runs on in row 4" in read.account.notes[0]
    with pytest.raises(DataError, match="runs on in row 4"):
        learnt(runs_on, roles={"Result": "failed"})


def test_a_column_of_numbers_that_tells_repeated_times_apart_names_the_units():
    data = read_worn(
        "Rig,Cycle,Sensor 4\n7,1,1.5\n7,2,2.5\n7,3,3.6\n9,1,1.1\n9,2,2.2\n9,3,3.1"
    ).data
    assert (data.names, data.title) == (("7", "9"), "Sensor 4")
    assert read_worn("Hours,Engine A,Engine B\n0,1,2\n1,2,3.5").data.names == (
        "Engine A",
        "Engine B",
    )


def test_readings_take_the_indicators_of_their_histories():
    content = "Unit,Hours,Heat,Noise\nA,0,50,1\nA,1,,2\nA,3,56,4"
    past = learnt(content, Purpose(no_threshold=True, all_failed=True))
    assert past.data.indicators.values.tolist() == [[50, 1], [52, 2], [56, 4]]
    assert "1 empty cell (row 3) filled in" in past.account.notes[0]
    now = learnt("Hours,Noise,Speed,Heat\n0,1,900,49", Purpose(histories=past)).data
    assert now.indicators.values.tolist() == [[49, 1]] and not now.ended.any()
    with pytest.raises(DataError, match="no column “Noise”"):
        learnt("Hours,Heat\n0,49", Purpose(histories=past))
