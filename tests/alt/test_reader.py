import numpy as np
import pytest

from relia_core import DataError
from tests.alt.helpers import read

STEPS = "Hours,Count,Voltage (V),Step start\n0,0,10,0\n130,1,20,100\n150,2,20,100\n220,1,30,200\n"


@pytest.mark.parametrize(
    "text",
    [
        "Hours,Status,Temperature (°C)\n900,F,60\n950,S,60\n300,F,80\n",
        "Temperatur;Stunden;Status\n60 °C;900,0;F\n60 °C;950,0;S\n80 °C;300,0;F\n",
        "60 °C,80 °C\n900,300\n950+,\n",
        "Life at 60C (h),Life at 80C (h)\n900,300\n950+,\n",
        "T=60°C\tT=80°C\n900\t300\n950+\t\n",
    ],
)
def test_layouts(text):
    found = read(text)
    study = found.study
    assert found.stresses[0].unit == "°C" and found.stresses[0].usual_law == "arrhenius"
    assert study.levels[study.level, 0].tolist() == [60, 60, 80]
    assert (study.data.time.tolist(), study.data.failures) == ([900, 950, 300], 2)


def test_two_stresses_in_the_names():
    found = read('"85 °C, 60 %","60 °C, 85 %"\n100,300\n120,\n')
    assert found.study.levels[found.study.level].tolist() == [[85, 60], [85, 60], [60, 85]]


def test_a_bad_row_is_named_and_leaves_the_others_their_stresses():
    text = "Hours,Load\n10,1\n20,x\n0,3\n40,4\n50,5\n60,5\n70,5\n"
    with pytest.raises(DataError, match=r"Row 3, column .Load."):
        read(text)
    found = read(text, skip_bad_rows=True)
    assert found.study.levels[found.study.level, 0].tolist() == [1, 4, 5, 5, 5]
    assert len(found.account.left_out) == 2


def test_a_step_without_failures_stays_in_the_schedule():
    study = read(STEPS).study
    assert (study.steps.tolist(), study.failures.tolist()) == ([0, 100, 200], [0, 3, 1])


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (STEPS.replace("220", "20"), "Row 5.*outside its step"),
        (STEPS.replace("2,20", "2,25"), "Row 4.*one schedule"),
        (STEPS.replace("0,0,10,0\n", ""), "must start at 0"),
        ("Hours\n1\n2\n", "No stress"),
        ("60 °C,180 °F\n900,300\n800,200\n", "same units"),
        ("Hours,Load,Speed,Volts\n1,2,3,4\n5,6,7,8\n", "one or two stresses"),
    ],
)
def test_refusals(text, reason):
    with pytest.raises(DataError, match=reason):
        read(text)


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        *((name, "°F") for name in ("Temp (\u00baF)", "Temp (deg. F)", "TempF", "Oven \u02daF")),
        *((name, "°C") for name in ("Tj (C)", "T (C)", "Heat\uff08°C\uff09", "Prüftemperatur C")),
        *((name, "K") for name in ("TempK", "Kelvin", "temperature_k")),
        *((name, "") for name in ("Tj", "Oven", "Temp (degrees)")),
    ],
)
def test_temperatures_as_people_name_them(header, unit):
    (stress,) = read(f"Hours,{header}\n900,60\n800,60\n300,80\n200,80\n").stresses
    assert (stress.unit, stress.usual_law) == (unit, "arrhenius")


def test_columns_that_only_look_like_stresses():
    rows = ["900,60,85,21,2.1", "800,60,85,22,2.3", "300,80,85,22,2.2", "200,80,85,21,2.4"]
    found = read("\n".join(["Hours,Temp (°C),RH (%),Ambient (°C),Thickness (mm)", *rows]))
    assert [stress.name for stress in found.stresses] == ["Temp"]
    assert any("Not taken" in note and "Thickness" in note for note in found.account.notes)


def test_numbered_ovens_and_a_column_of_labels():
    for head in ("No,Oven 1 (60 °C),Oven 2 (80 °C)", "Specimen,60 °C,80 °C"):
        assert read(f"{head}\n1,900,300\n2,800,200\n3,850,260\n4,700,\n").study.levels.tolist() == [
            [60],
            [80],
        ]


@pytest.mark.parametrize("header", ["ΔT (°C)", "Delta T (K)", "Temperature range"])
def test_a_swing_of_temperature_is_not_moved_to_kelvin(header):
    (stress,) = read(f"Cycles,{header}\n900,60\n800,60\n300,80\n200,80\n").stresses
    assert stress.with_law(stress.usual_law).absolute(np.array([60.0])) == 60
