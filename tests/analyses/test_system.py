import pytest

from relia_core.examples import SYSTEM_EXAMPLE
from tests.analyses.driver import (
    ask,
    change,
    chosen,
    number,
    study_with,
    table,
    values,
    words,
)
from tests.support import EXAMPLES


def with_group(study, **cells):
    """The answer for one plain group, changed by these cells."""
    plain = {"Common cause (%)": 0.0, "Load exponent": 0.0, "β": "1.25", "η": "100"}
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
    study, risks = study_with(), []
    slider = chosen(ask(study, "system"), title).setting
    for end in (slider.least, slider.most):
        answer = change(study, "system", title, end)
        risks.append(number(answer, "Chance of failing"))
    assert (risks[1] < risks[0]) == helps
    importance = table(ask(study, "system", "Block diagram and importance"), "Importance")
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
    ],
)
def test_a_bad_row_is_named_and_the_table_stays_to_be_corrected(cells, message):
    answer = with_group(study_with(), **cells)
    assert "Row 1 of the table" in words(answer) and message in words(answer) and not answer.values
    assert chosen(answer, "The groups").place == "editor"


def test_a_slider_starts_afresh_when_a_typed_value_comes_back():
    study = study_with()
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
