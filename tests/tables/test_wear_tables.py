"""Layouts of wear readings. The expected steps are read off each table by eye."""

import pytest

from relia_core import DataError
from relia_core.tables.options import ChoiceQuestion
from tests.support import read_worn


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
        ("Hours,Wear\n0,0\n5,1", "at least three readings"),
    ],
)
def test_a_fault_is_named(content, message):
    with pytest.raises(DataError, match=message):
        read_worn(content)
