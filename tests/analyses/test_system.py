import pytest

from relia_core.analyses.system.settings import table_from
from relia_core.errors import DataError
from relia_core.examples import SYSTEM_EXAMPLE
from relia_core.figures.render.export import table_csv
from tests.analyses.driver import (
    ask,
    change,
    checked_tabs,
    chosen,
    codes,
    number,
    study_with,
    table,
    values,
    words,
)
from tests.support import EXAMPLES, INPUTS


def with_group(study, **cells):
    """The answer for one plain group, changed by these cells."""
    plain = {
        "Common cause (%)": 0.0,
        "Load exponent": 0.0,
        "β": "1.25",
        "η": "100",
        "Repair time": None,
    }
    row = {name: column[0] for name, column in SYSTEM_EXAMPLE.items()} | plain | cells
    study.change(
        {
            ("system.groups",): {name: [cell] for name, cell in row.items()},
            ("system.mission",): 100.0,
        }
    )
    return ask(study, "system")


@pytest.mark.parametrize(
    ("title", "helps"),
    [("Units", True), ("Needed", False), ("Load", False), ("What if: mission", False)],
)
def test_each_slider_matters_the_right_way_and_the_tabs_follow(title, helps):
    study, risks = study_with({"system.mode": "mission"}), []
    slider = chosen(ask(study, "system"), title).setting
    for end in (slider.least, slider.most):
        answer = change(study, "system", title, end)
        risks.append(number(answer, "Chance of failing"))
    assert (risks[1] < risks[0]) == helps
    importance = table(ask(study, "system", "Importance"), "Importance")
    assert importance["Group"] == SYSTEM_EXAMPLE["Group"]


def test_a_typed_group_by_scipy_and_its_simulation():
    study = study_with({"system.simulate": True})
    answer = with_group(study)
    assert (values(answer)["Reliability"], values(answer)["Mean life (MTTF)"]) == (
        "74.7 %",
        "157.6 h",
    )
    assert "inside that band" in words(answer) and not answer.example
    answer = change(study, "system", "Load sharing", 1.0)
    # The simulation agrees again, so the changed group was simulated anew.
    assert values(answer)["Reliability"] == "42.3 %" and "inside that band" in words(answer)


def test_a_fit_from_the_weibull_page():
    study = study_with(lives=EXAMPLES / "iec_annex_b.csv")
    ask(study, "weibull")
    answer = with_group(study, **{"Life from": "upload.csv", "Units": 1})
    assert values(answer)["B10 life"] == "28.56 h"  # As the standard prints it.


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"β": "1; 2"}, "one for each of the 3"),
        ({"η": "1,200"}, "without a comma"),
        ({"Needed": 4}, "from 1 to 3"),
        ({"η": "x"}, "not a number"),
        ({"Mode": "Warm"}, "“Mode”, “Warm” is none of"),
        ({"Repair is": "0"}, "“Repair is”, “0” is none of"),
    ],
)
def test_a_bad_row_is_named_and_the_table_stays_to_be_corrected(cells, message):
    answer = with_group(study_with(), **cells)
    assert "Row 1 of the table" in words(answer) and message in words(answer) and not answer.values
    assert chosen(answer, "The groups").place == "editor"


def test_a_slider_starts_afresh_when_a_typed_value_comes_back():
    study = study_with({"system.mode": "mission"})
    change(study, "system", "What if: mission", 5000.0)
    change(study, "system", "Mission time", 3000.0)
    assert chosen(change(study, "system", "Mission time", 4000.0), "What if: mission").value == 4000


def test_the_number_needed_stays_while_the_number_of_units_moves():
    study = study_with()
    change(study, "system", "Needed", 3)
    answers = [change(study, "system", "Units", size) for size in (5, 4, 2, 1)]
    footnotes = [answer.plots[0].figure.footnote for answer in answers]
    assert [text[:13] for text in footnotes] == [
        f"Pumps ({one}" for one in ("3 of 5", "3 of 4", "2 of 2", "1 of 1")
    ]


def with_table(text, settings=()):
    study = study_with(settings)
    study.change(table_from(text.encode())[0])
    return study


def test_the_bridge_file_by_enumeration_and_as_a_mission():
    study = with_table((INPUTS / "bridge.csv").read_text())
    assert values(ask(study, "system"))["Down a year"] == "2.91 h"  # 8760 × 3.32098758e-4
    assert "exact, by formula" in ask(study, "system").method
    assert "exact, by a Markov chain" in change(study, "system", "Repair crews", 1).method
    assert change(study, "system", "Question", "mission").headline.startswith(
        "With nothing repaired"
    )


@pytest.mark.parametrize(("title", "helps"), [("Repair time", False), ("What if: crews", True)])
def test_the_sliders_for_repair_matter_the_right_way_and_reset(title, helps):
    study = with_table("Group,Units,Needed,MTBF (h),MTTR (h)\nPumps,4,3,1000,50")
    before, slider = values(ask(study, "system")), chosen(ask(study, "system"), title).setting
    ends = [change(study, "system", title, end) for end in (slider.most, slider.least)]
    assert (number(ends[0], "Down a year") < number(ends[1], "Down a year")) == helps
    assert ends[1].headline.startswith("What if:") and before["Down a year"] in ends[1].advice
    study.change(ends[1].actions[0].changes)
    assert values(ask(study, "system")) == before


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("a,c,100\nb,,100\nc,,100\nd,,100", "loop: a after c after b after a. That cuts off d"),
        ("a,,100\nb,pump,100", "b comes after “pump”"),
        ("a,,100\nb,start; a,100", "a can be bypassed"),
    ],
)
def test_a_fault_in_the_diagram_is_named(rows, message):
    assert message in words(ask(with_table(f"Group,After,MTBF\n{rows}"), "system"))


def test_a_file_s_times_are_converted_and_what_is_not_used_is_named():
    text = (
        "Name;Qty;k;Beta;Eta (days);MTTR (h);Repair is;Mode;Notes\n"
        "Pump;2;1;1,5;400;12;fixed;standby;x"
    )
    changes, notes = table_from(text.encode())
    row = {name: cells[0] for name, cells in changes["system.groups",].items()}
    assert (row["β"], row["Repair time"], row["Mode"], row["Repair is"]) == (
        "1.5",
        0.5,
        "Cold standby",
        "Fixed",
    )
    assert changes["system.unit",] == "days" and "Notes" in notes[0]
    with pytest.raises(DataError, match="is in h, and the life in km"):
        table_from(b"Group,Beta,Eta (km),MTTR (h)\nTyre,2,50000,1")


@pytest.mark.parametrize(
    "text",
    [
        "Equipment,Qty installed,Qty required,MTBF (hrs),MTTR (hrs)\nPumps,3,2,900,100",
        "Item,No. of units,Min running,Mean time between failures (h),Mean repair time (h)\n"
        "Pumps,3,2,900,100",
        "Tag,Voting,MTBF (h),MTTR (h)\nPumps,2oo3,900,100",
        "Service,Configuration,MTBF (h),MTTR (h)\nPumps,3 x 50%,900,100",
    ],
)
def test_redundancy_is_read_in_a_plant_s_own_words(text):
    # By hand: a unit is up 0.9 of the time, and 2 of 3 are with 3 × 0.9² − 2 × 0.9³ = 0.972.
    answer = ask(with_table(text), "system")
    assert values(answer)["Availability"] == "97.2 %"
    assert chosen(answer, "What if: change").value == "Pumps"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Name,Anzahl,Nötig,MTBF\nPumps,3,2,900", "“Anzahl” and “Nötig” may count units"),
        ("Name,Duty,Standby,MTBF\nPumps,2,1,900", "“Standby” may count units"),
        ("Name,Qty,MTBF\nPumps,3,900", "how many of the units in “Qty” must work"),
        ("Name,Voting,MTBF\nPumps,2oo3,900\nFans,both,900", "Row 3, column “Voting”"),
    ],
)
def test_redundancy_that_is_left_open_is_refused(text, message):
    with pytest.raises(DataError, match=message):
        table_from(text.encode())


def test_a_downloaded_table_reads_back_as_the_same_system():
    again = with_table(table_csv(SYSTEM_EXAMPLE).decode())
    assert values(ask(again, "system")) == values(ask(study_with(), "system")) != {}


def test_a_group_takes_its_life_its_repair_and_its_uncertainty_from_a_log():
    study = with_table(
        "Group,Units,Beta,Eta (days),Cost,Life from\nSeal,1,1,1,900,upload.csv: Mechanical seal"
    )
    study.use("lives", study_with(lives=INPUTS / "pump_orders.xlsx").sources["lives"])
    study.correct("lives", {"until": "2026-11-30", "commissioned": "2022-01-01"})
    ask(study, "plant")
    life, answer = number(ask(study, "weibull"), "Mean life (MTTF)"), ask(study, "system")
    # By pandas, the seal's failures took 9.482 h on average.
    assert number(answer, "Down a year") == pytest.approx(
        8760 * 9.482 / (24 * life + 9.482), rel=0.005
    )
    assert "90 % bounds" in answer.values[0].bounds and checked_tabs(study, "system")
    assert "90 % bounds" in change(study, "system", "Question", "mission").values[0].bounds


def test_stops_that_are_too_rare_to_simulate_are_given_as_a_bound():
    answer = ask(
        with_table("Group,Units,k,Beta,Eta (h),MTTR (h),Mode\nPumps,4,1,2,9000,4,standby"), "system"
    )
    assert "too-rare" in codes(answer) and values(answer)["Availability"].startswith("at least")


def test_the_example_s_tabs():
    study = study_with({("system.downtime price", "per h"): 5000.0, "system.aim": "cost"})
    assert checked_tabs(study, "system")["Best design"].verdict == "design-found"
