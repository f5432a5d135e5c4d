import math

import pytest
from pytest import approx

from tests.analyses.driver import ask, change, codes, number, study_with, values, words
from tests.support import EXAMPLES


def question(study, name):
    return change(study, "planner", "Question", name)


def test_typed_parameters_by_scipy():
    study = study_with({"planner.life": "typed", "planner.failure cost": 2500})
    assert values(ask(study, "planner"))["Best age"] == "493.0 h"
    assert change(study, "planner", "Shape", 1).verdict == "run-to-failure"
    assert "expect 16.8 failures" in question(study, "spares").headline


@pytest.mark.parametrize(
    "model", ["weibull3", "normal", "limited-population", "bathtub", "loglogistic"]
)
def test_with_any_distribution_running_to_failure_costs_one_failure_per_mean_life(model):
    study = study_with({"life.model": model})
    # Some of a limited population never fail, so in the long run it costs nothing.
    mean = (
        math.inf
        if model == "limited-population"
        else number(ask(study, "weibull"), "Mean life (MTTF)")
    )
    assert number(ask(study, "planner"), "Running to failure costs") == approx(
        5000 / mean, rel=0.005
    )
    spares = question(study, "spares")
    assert number(spares, "Spares to stock") > number(spares, "Expected in the lead time") > 0


def test_the_plant():
    study = study_with(lives=EXAMPLES / "seals_simulated.csv")
    assert "A has the shortest B10" in question(study, "components").headline
    assert question(study, "repairs").verdict == "worsening"


def test_a_ranking_says_who_is_missing_from_it():
    rows = [*(f"Seal,{days},F" for days in (210, 340, 290, 410, 255)), "Belt,95,F", "Belt,120,S"]
    study = study_with(lives="\n".join(["Component,Days,Status", *rows]))
    answer = ask(study, "planner")
    assert (
        "groups-pooled" in codes(answer) and "per day" in values(answer)["Running to failure costs"]
    )
    answer = question(study, "components")
    assert "Only Seal has enough" in answer.headline and "rank Belt, which may be worse" in words(
        answer
    )


def test_too_long_a_lead_time_is_named():
    answer = change(study_with({"planner.question": "spares"}), "planner", "Lead time", 1e9)
    assert "The lead time spans" in words(answer) and not answer.values
