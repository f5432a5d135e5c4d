import numpy as np
import pytest

from relia_core import LifeData, fit_life
from relia_core.analyses.weibull.words import summarise
from relia_core.formatting import number, percent
from relia_core.life.result import Confidence


def ideal(beta, size):
    """Lives that lie exactly on a Weibull line."""
    return LifeData.from_arrays((-np.log1p(-(np.arange(size) + 0.5) / size)) ** (1 / beta))


@pytest.mark.parametrize(
    ("beta", "size", "start"),
    [(2.5, 20, "Wear-out"), (0.5, 20, "Early"), (1, 200, "Random"), (1.5, 4, "Consistent with")],
)
def test_the_verdict_follows_the_bounds_of_beta(beta, size, start):
    assert summarise(fit_life(ideal(beta, size)), Confidence()).headline.startswith(start)


def test_an_exponential_fit_of_wear_out_is_called_unsuitable():
    assert "does not suit" in summarise(fit_life(ideal(3, 30), "exponential"), Confidence()).advice


@pytest.mark.parametrize(
    ("value", "text"),
    [(2.090646, "2.091"), (27718.7, "27,720"), (9.9999, "10.00"), (9.476e13, "9.48 × 10¹³")],
)
def test_numbers(value, text):
    assert number(value) == text


def test_a_chance_is_never_rounded_to_certainty():
    assert [percent(p) for p in (0.5, 0.99996, 1, 0)] == [
        "50.0 %",
        "99.9960 %",
        "> 99.9999 %",
        "< 0.0001 %",
    ]
