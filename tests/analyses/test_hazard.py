import numpy as np
import pytest
from pytest import approx
from scipy import integrate

from relia_core.examples import LIFE_EXAMPLES
from relia_core.life.comparing.ranking import HAZARD_MODELS
from tests.analyses.driver import ask, change, checked_tabs, number, study_with, table, values
from tests.support import EXAMPLES, INPUTS, read


def test_a_bathtub_is_recognised_and_every_model_can_be_chosen():
    study = study_with(lives=EXAMPLES / "drives_simulated.csv")
    assert ask(study, "hazard").verdict == "bathtub"
    for model in HAZARD_MODELS:
        answer = change(study, "hazard", "Model", model.name)
        assert f"{model.title}, maximum likelihood" in answer.method
    # The exponential, chosen last, has no memory.
    assert values(answer)["Life left at 8,000 h"] == values(answer)["Mean life (MTTF)"]


@pytest.mark.parametrize("example", LIFE_EXAMPLES, ids=lambda example: example.file)
def test_every_tab_of_every_example(example):
    study = study_with({"hazard.model": "exponential", "lives.group": ""}, lives=example)
    data, tabs = (
        read(example.content, **vars(example.options)).data,
        checked_tabs(study, "hazard"),
    )
    assert set(table(tabs["Models"], "Hazard models compared")["Model"]) <= {
        one.title for one in HAZARD_MODELS
    }
    if not data.has_intervals:
        # The exponential's mean is the total time over the failures.
        mean = np.dot(data.time, data.count) / data.failures
        assert number(ask(study, "hazard"), "Mean life (MTTF)") == approx(mean, rel=1e-3)
        assert len(table(tabs["Worksheet"], "Hazard worksheet")["Mode"]) == data.failures


@pytest.mark.parametrize(
    "data", [*sorted(INPUTS.glob("hard_*")), "5", "5+\n6+", "7\n7\n7", "<4\n9+"]
)
def test_hard_data_gets_an_answer_or_a_reason(data):
    answer = ask(study_with(lives=data), "hazard")
    assert bool(answer.values) != bool(answer.problem)


@pytest.mark.parametrize("data", [LIFE_EXAMPLES[0], EXAMPLES / "iec_annex_b.csv"])
def test_it_opens_on_the_weibull_with_the_bounds_of_the_weibull_page(data):
    study = study_with(lives=data)
    hazard, weibull = ask(study, "hazard"), ask(study, "weibull")
    assert "Weibull, maximum likelihood" in hazard.method
    assert hazard.notes == weibull.notes
    assert hazard.values[2].bounds == weibull.values[-1].bounds


def test_a_clear_bathtub_gets_a_model_with_both_phases():
    answer = ask(study_with(lives=EXAMPLES / "drives_simulated.csv"), "hazard")
    assert 0 < number(answer, "Early life ends") < number(answer, "Wear-out starts")


@pytest.mark.parametrize(("factor", "printed"), [(9.35, 85156), (3.03, 27588)])
def test_typed_parameters_give_the_printed_lives_of_the_bourdon_tubes(factor, printed):
    answer = change(study_with(), "hazard", "Acceleration factor", factor, "Typed bathtub")
    assert number(answer, "Mean life (MTTF) in use") == approx(printed, rel=1e-3)
    # The parameters that the table gives for use have that mean life too, by SciPy's integral.
    rows = table(answer, "Parameters")
    first, shape1, second, shape2 = (float(rows[name][1]) for name in ("λ1", "β1", "λ2", "β2"))

    def reliability(t):
        return np.exp(-first * t**shape1 - second * t**shape2 * np.exp(2.72e-4 / factor * t))

    assert integrate.quad(reliability, 0, 5 * printed)[0] == approx(printed, rel=1e-3)


def test_typed_parameters_with_one_term_or_none():
    study = study_with({"bathtub.lambda1": 1e-6, "bathtub.beta1": 2, "bathtub.lambda2": 0})
    answer = change(study, "hazard", "Acceleration factor", 1, "Typed bathtub")
    assert number(answer, "Mean life (MTTF) in use") == approx(1000 * np.sqrt(np.pi) / 2, rel=1e-4)
    assert "no unit ever fails" in str(change(study, "hazard", "λ1", 0, "Typed bathtub").problem)
