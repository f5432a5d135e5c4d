"""A part of the sweep in extremes.py: each page's first screen on the hardest files."""

import pytest

from tests.pages.driver import go_to, in_tab, labelled, open_page, run, study_of, text
from tests.pages.extremes import HARD, SLOTS, at_the_ends, with_file
from tests.pages.test_system import with_group

CASES = ("one row", "all suspended", "all tied", "another page's", "times 1e-30", "times 1e+300")


@pytest.mark.parametrize("page", SLOTS)
def test_a_hard_file_gets_an_answer_or_a_reason(page):
    slot = SLOTS[page][-1]
    for content in ("", b"%PDF-1.7", *(HARD[slot][case] for case in CASES if case in HARD[slot])):
        assert with_file(page, slot, content, every_view=False) == []


def test_the_planner_s_controls_at_their_ends():
    assert at_the_ends("planner", {"planner.life": "typed"}) == []


def test_lives_that_differ_in_the_twelfth_digit_can_be_compared():
    app = open_page("home", lives=HARD["lives"]["nearly tied"])
    study_of(app).set(("tab", "weibull"), "Failure modes")
    assert in_tab(go_to(app, "weibull"), "Failure modes").dataframe


@pytest.mark.parametrize("case", ["times 1e-300", "wear 1e-300", "all tied"])
def test_wear_without_a_forecast_shows_no_figures(case):
    app = open_page("home", wear=HARD["wear"][case])
    study_of(app).set("wear.threshold", 2.0)
    assert go_to(app, "rul").error and not app.metric


def test_a_fit_that_is_withdrawn_is_missed_by_name():
    name = "Water filter, heat, at use stress"
    app = with_group(open_page("alt"), **{"Life from": name})
    run(labelled(go_to(app, "alt").selectbox, "Distribution").set_value("lognormal"))
    assert f"“{name}” is no longer on offer" in text(go_to(app, "system").error)
