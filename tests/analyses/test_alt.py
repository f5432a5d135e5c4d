import re

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from relia_core.errors import Unanswered
from relia_core.examples import ALT_EXAMPLES
from tests.alt.helpers import FILTER
from tests.analyses.driver import (
    ask,
    change,
    checked_tabs,
    chosen,
    codes,
    faults,
    number,
    study_with,
    table,
    values,
    words,
)
from tests.analyses.test_system import with_group


@pytest.mark.parametrize("example", ALT_EXAMPLES, ids=lambda example: example.file)
def test_every_tab_with_the_slider_at_its_ends(example):
    study = study_with(accelerated=example)
    start = ask(study, "alt")
    assert values(ask(study, "alt", "At an age"))["B10 life"] == values(start)["B10 life"]
    slider = chosen(start, "What if").setting
    low, high = (change(study, "alt", "What if", end) for end in (slider.least, slider.most))
    assert number(high, "B10 life") < number(start, "B10 life")
    assert high.headline.startswith("What if:") and not high.actions[0].disabled
    assert values(low) != values(start)
    factors = table(checked_tabs(study, "alt")["Acceleration factors"], "Acceleration factors")
    # Each level's factor is the median at use over its own.
    medians = next(cells for name, cells in factors.items() if name.startswith("Median"))
    product = float(factors["Acceleration factor"][-1].replace(",", "")) * float(
        medians[-1].replace(",", "")
    )
    assert product == approx(number(high, "Median life"), rel=0.01)


def test_an_upload_asks_for_the_use_stress():
    study = study_with(accelerated="60 °C,80 °C\n900,300\n700,200\n950+,260\n")
    assert isinstance(ask(study, "alt").problem, Unanswered)
    answer = change(study, "alt", "Temperature in use", 40)
    assert "B10 life" in values(answer) and "law-untestable" in codes(answer)


def test_one_level_is_explained():
    study = study_with(accelerated="Hours,Load\n900,3\n700,3\n500,3\n")
    question = ask(study, "alt").problem
    assert isinstance(question, Unanswered) and "known exponent for Load" in str(question)


def test_a_given_coefficient_stays_in_view_and_is_judged_by_the_levels():
    study = filter_study()
    assert chosen(ask(study, "alt"), "Known").place == "expert"
    answer = change(study, "alt", "Known", 3.0)
    assert chosen(answer, "Known").place == "top" and answer.verdict == "law-fails"
    assert "the coefficient that you gave" in answer.advice


def equation_constants(answer, start):
    """The numbers of an equation, as the page writes them, with their signs."""
    text = next(one for one in answer.findings if one.startswith(start))
    found = re.findall(r"(?:= |([+−]) )(−?[\d.,]+\d)", text.replace(",", ""))
    return [float((sign + digits).replace("−", "-")) for sign, digits in found]


def test_the_equation_of_the_bourdon_tubes_as_in_the_reference():
    study = study_with(accelerated=ALT_EXAMPLES[2])
    answer = change(study, "alt", "Law for", "reciprocal", None)
    assert "law-fails" in codes(answer)
    numbers = equation_constants(ask(study, "alt", "Equation"), "Fitted to every life: ln(η)")
    assert numbers == approx([1.716744, 776.3071], rel=1e-5)


def test_the_written_generalised_eyring_equation_gives_the_reference_life():
    answer = ask(study_with(accelerated=ALT_EXAMPLES[1]), "alt", "Equation")
    kelvin, salt = 298.15, 5
    terms = [1, 11604.518 / kelvin, salt, np.log(kelvin), salt / kelvin]
    assert np.exp(np.dot(equation_constants(answer, "Fitted"), terms)) == approx(14634.3, rel=1e-4)


def test_the_analysis_of_variance_of_the_filter_as_in_the_reference():
    study = study_with({"alt.least squares": True}, accelerated=ALT_EXAMPLES[1])
    answer = ask(study, "alt", "Equation")
    rows = table(answer, "Analysis of variance")
    assert rows["Degrees of freedom"] == ["4", "625", "4", "621", "629"]
    assert rows["Sum of squares"][1] == "956.93" and rows["F"][2] == "0.6975, p = 0.59"
    # Independently: one less the residual's share of the squares about the mean.
    log_life = np.log(np.loadtxt(FILTER, delimiter=",", skiprows=1, usecols=0))
    assert number(answer, "R²") == approx(1 - 956.93 / (630 * log_life.var()), abs=6e-4)


def test_the_law_through_the_printed_bourdon_medians():
    study = study_with(accelerated="Hours,Pressure (psi)\n9761,100\n5061,120\n883,140\n")
    change(study, "alt", "Law for", "reciprocal")
    for use, over_observed, by_law in ((80, "9.35", "7.62"), (90, "3.03", "2.47")):
        change(study, "alt", "Pressure in use", use)
        answer = ask(study, "alt", "Equation")
        rows = table(answer, "Law through medians")
        assert (rows["Its life in use ÷ observed"][0], rows["Its factor"][0]) == (
            over_observed,
            by_law,
        )
    constant, slope = equation_constants(answer, "Through")
    assert (np.exp(constant), slope) == approx((3.554, 812.289), rel=2e-4)


def test_the_observed_factors_of_the_filter_as_printed():
    study = study_with(accelerated=ALT_EXAMPLES[1])
    rows = table(ask(study, "alt", "Acceleration factors"), "Acceleration factors")
    # The paper divides its nominal median, where the page divides the law's median in use.
    to_printed = 9420.08 / number(ask(study, "alt"), "Median life")
    factors = to_printed * np.array(rows["Observed factor"], dtype=float)
    assert factors[[0, 4, 8]] == approx([1.21, 2.60, 8.55], abs=0.01)


def test_a_level_that_was_stopped_early_has_no_observed_median():
    study = study_with(accelerated="60 °C,80 °C\n900,300\n700,200\n" + "950+,260\n" * 8)
    change(study, "alt", "Temperature in use", 40)
    rows = table(ask(study, "alt", "Acceleration factors"), "Acceleration factors")
    assert rows["Observed factor"][0] == "–" != rows["Observed factor"][1]
    assert len(ask(study, "alt", "Equation").findings) == 1


@pytest.mark.parametrize(
    ("stress", "tested", "use", "known", "factor"),
    [
        ("Temperature (°C)", 125, 55, 0.7, np.exp(0.7 * 11604.518 * (1 / 328.15 - 1 / 398.15))),
        ("Voltage (V)", 20, 10, 3.0, 8.0),
        ("Voltage (V)", 20, 20, 3.0, 1.0),
    ],
)
@pytest.mark.parametrize("least_squares", [False, True])
def test_one_level_and_a_known_coefficient(stress, tested, use, known, factor, least_squares):
    """Independently: the lognormal median of a complete sample is its geometric mean."""
    hours = [410, 520, 640, 700, 930, 1210]
    study = study_with(
        {"accelerated.model": "lognormal", "alt.least squares": least_squares},
        accelerated=f"Hours,{stress}\n" + "".join(f"{one},{tested}\n" for one in hours),
    )
    assert chosen(ask(study, "alt"), "Known").place == "top"
    change(study, "alt", "Known", known)
    answer = change(study, "alt", stress.split()[0] + " in use", use)
    assert number(answer, "Median life") == approx(factor * stats.gmean(hours), rel=1e-3)
    assert "given-coefficient" in codes(answer) and not faults(answer)
    laws = table(checked_tabs(study, "alt")["Compare laws"], "Laws compared")["Law"]
    assert len(set(laws)) == 1


def filter_study():
    study = study_with({"accelerated.model": "exponential"})
    ask(study, "alt")
    return study


def test_the_life_at_use_in_the_system_designer_until_it_is_withdrawn():
    study, name = filter_study(), "Water filter, heat, at use stress"
    # The reference mean life at 25 °C is 16798.7 h.
    assert (
        values(with_group(study, **{"Units": 1, "Life from": name}))["Mean life (MTTF)"]
        == "16,800 h"
    )
    change(study, "alt", "Distribution", "lognormal")
    assert f"“{name}” is no longer on offer" in words(ask(study, "system"))


def test_the_factors_in_the_shock_model():
    states = chosen(
        change(filter_study(), "rul", "Take the factors", True, "Shock model"), "States"
    )
    # Arrhenius from 25 to 45 °C, with the reference activation energy.
    factor = np.exp(0.323044 * 11604.518 * (1 / 298.15 - 1 / 318.15))
    assert states.value["Acceleration factor"] == approx([1, factor], rel=1e-5)
