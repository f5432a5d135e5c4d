"""A part of the sweep in extremes.py: each page's first screen on the hardest files."""

import pytest

from tests.analyses.driver import ask, study_with, table
from tests.analyses.extremes import HARD, SLOTS, at_the_ends, with_file

CASES = ("one row", "all suspended", "all tied", "another page's", "times 1e-30", "times 1e+300")


@pytest.mark.parametrize("page", SLOTS)
def test_a_hard_file_gets_an_answer_or_a_reason(page):
    slot = SLOTS[page][-1]
    for content in ("", b"%PDF-1.7", *(HARD[slot][case] for case in CASES if case in HARD[slot])):
        assert with_file(page, slot, content, every_view=False) == []


def test_the_planner_s_controls_at_their_ends():
    assert at_the_ends("planner", {"planner.life": "typed"}) == []


def test_lives_that_differ_in_the_twelfth_digit_can_be_compared():
    answer = ask(study_with(lives=HARD["lives"]["nearly tied"]), "weibull", "Failure modes")
    assert "Weibull" in table(answer, "Distributions compared")["Model"]


@pytest.mark.parametrize("case", ["times 1e-300", "wear 1e-300", "wear 1e-30", "all tied"])
def test_wear_without_a_forecast_shows_no_figures(case):
    answer = ask(study_with({"wear.threshold": 2.0}, wear=HARD["wear"][case]), "rul")
    assert answer.problem and not answer.values
