import math

import numpy as np
import pytest
from pytest import approx

from tests.analyses.driver import ask, change, codes, number, study_with, table, values, words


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
    study = study_with({"life.model": model, "planner.with planned": False})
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


def own_lives(lives, settings=()):
    return study_with(settings, lives="\n".join(["Hours", *map(str, lives)]))


def test_own_data_gets_no_made_up_costs():
    study = own_lives([410, 520, 610, 700, 750, 880])
    assert "Type the whole cost of a planned replacement and of a failure" in words(
        ask(study, "planner")
    )
    change(study, "planner", "Cost of a planned", 100)
    assert change(study, "planner", "Cost of a failure", 900).verdict == "replace"
    assert "example-costs" in codes(ask(study_with({"planner.life": "typed"}), "planner"))


def test_small_samples_of_random_failures_seldom_get_an_age():
    rng, costs = (
        np.random.default_rng(0),
        {("lives.planned cost", ""): 1, ("lives.failure cost", ""): 10},
    )
    verdicts = [
        ask(own_lives(rng.exponential(100, 8), costs), "planner").verdict for _ in range(80)
    ]
    # The lower bound on β is exact, so 5 % are expected. 10 of 80 is 3 standard errors above that.
    assert verdicts.count("no-wear-out") >= 70


def test_every_policy_gives_its_independently_computed_interval():
    typed = {"planner.life": "typed", "planner.planned cost": 1, "planner.failure cost": 5}
    study = study_with(typed | {"planner.repair cost": 5})
    policies = table(question(study, "compare"), "Policies")
    assert policies["Every"] == ("493.0 h", "478.4 h", "446.7 h", "–")
    question(study, "replace")
    block = change(study, "planner", "Policy", "block")
    assert block.headline == "Replace all every 478 h."
    assert values(block)["Best interval"] == "478.4 h"
    # 1000 (−ln 0.95)^(1/2.5)
    assert change(study, "planner", "Policy", "reliability").headline == "Replace at 305 h."
    study.change({("planner.beta",): 1.0, ("planner.eta",): 50.0})
    assert question(study, "hidden").headline == "Test at least every 2.027 h."


def test_an_inspection_interval_from_the_warning_alone_and_from_costs():
    study = study_with(
        {"planner.life": "typed", "planner.question": "inspect", "planner.detection": 0.8}
    )
    assert "Type the P–F interval" in words(ask(study, "planner"))
    change(study, "planner", "P–F interval", 60.0)
    # One inspection within the interval misses 20 %.
    assert values(change(study, "planner", "Defects that", 0.2))["Longest interval"] == "60.00 h"
    study.change({("planner.beta",): 2.0, ("planner.eta",): 365.0, ("planner.detection",): 1.0})
    study.change({("planner.warning", "h"): 30.0, ("planner.defect age",): True})
    answer = change(study, "planner", "Cost of an inspection", 50.0)
    assert answer.headline == "Inspect every 18.5 h."
    assert values(answer)["Best interval"] == "18.53 h"


def test_too_long_a_lead_time_is_named():
    answer = change(study_with({"planner.question": "spares"}), "planner", "Lead time", 1e9)
    assert "The lead time spans" in words(answer) and not answer.values
