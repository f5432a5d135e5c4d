import numpy as np
import pytest
from pytest import approx

from relia_core.errors import Unanswered
from relia_core.examples import ALT_EXAMPLES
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
from tests.analyses.test_system import with_group


@pytest.mark.parametrize("example", ALT_EXAMPLES, ids=lambda example: example.file)
def test_every_tab_with_the_slider_at_its_ends(example):
    study = study_with(accelerated=example)
    start = ask(study, "alt")
    assert values(ask(study, "alt", "At an age"))["B10 life"] == values(start)["B10 life"]
    slider = chosen(start, "What if").setting
    low, high = (change(study, "alt", "What if", end) for end in (slider.least, slider.most))
    assert number(high, "B10 life") < number(start, "B10 life") and "what-if" in codes(high)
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
    assert "Only one level of Load" in words(ask(study, "alt"))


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
