"""Controls show the study's values, and write changes back."""

import datetime

import pytest

from pages.ui.grid import edited
from relia_core.examples import STRESS_EXAMPLES
from tests.analyses.driver import study_with
from tests.pages.driver import (
    go_to,
    in_tab,
    labelled,
    metrics,
    open_page,
    open_tab,
    run,
    study_of,
    text,
)
from tests.support import EXAMPLES


def test_a_choice_changes_the_answer_and_survives_a_switch_of_page():
    app = open_page("weibull", lives=EXAMPLES / "iec_annex_b.csv")
    assert metrics(app)["Shape β"] == "2.091" and "Wear-out" in text(app.markdown)
    run(labelled(app.radio, "Method").set_value("regression"))
    open_tab(app, "Rank table")
    go_to(go_to(app, "home"), "weibull")
    # Both are as IEC 61649 prints them.
    assert metrics(app)["Shape β"] == "1.423" and in_tab(app, "Rank table").dataframe


def test_a_refused_number_does_not_stay_beside_the_results():
    app = run(labelled(open_page("planner").number_input, "Cost of a planned").set_value(800))
    before = metrics(app)
    run(labelled(app.number_input, "Cost of a planned").set_value(0))
    assert "must be above 0, so it is unchanged" in text(app.error)
    assert labelled(app.number_input, "Cost of a planned").value == 800 and metrics(app) == before


@pytest.mark.parametrize(
    ("name", "value"),
    [("system.mission", -1), ("system.target", "high"), ("system.groups", {"Units": [1]})],
)
def test_a_value_that_its_control_cannot_take_is_reset_aloud(name, value):
    app = open_page("system", study_with({name: value, "system.mode": "mission"}))
    assert "was reset" in text(app.toast) and metrics(app)["Reliability"] == "94.7 %"
    assert list(study_of(app).settings) == [("system.mode",)]


def test_dates_and_the_slider_set_the_same_baseline_and_a_button_resets_it():
    app = open_page("monitor", stresses=STRESS_EXAMPLES[2])
    proposed = labelled(app.slider, "Samples in the baseline").value
    run(labelled(app.datetime_input, "Baseline from").set_value(datetime.datetime(2025, 2, 5)))
    assert labelled(app.slider, "Samples in the baseline").value == (31, proposed[1])
    run(labelled(app.button, "Reset the baseline").click())
    assert labelled(app.slider, "Samples in the baseline").value == proposed


def test_a_button_in_a_tab_changes_the_sidebar():
    app = open_page(
        "weibull",
        study_with({"life.model": "exponential", ("tab", "weibull"): "Compare distributions"}),
    )
    run(labelled(app.button, "Use the Weibull model").click())
    assert labelled(app.selectbox, "Distribution").value == "weibull" and "Shape β" in metrics(app)


def test_the_edits_of_a_table():
    base = {"State": ["a", "b", "c"], "For": [1.0, 2.0, 3.0]}
    edits = {"edited_rows": {2: {"For": None}}, "deleted_rows": [0], "added_rows": [{"State": "d"}]}
    assert edited(base, edits) == {"State": ["b", "c", "d"], "For": [2.0, None, None]}
    assert base["For"] == [1.0, 2.0, 3.0]
