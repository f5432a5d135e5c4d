"""The log-logistic, against SciPy's Fisk distribution."""

import re

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from relia_core import LifeData, fit_life
from relia_core.analyses.weibull.words import summarise
from relia_core.figures.axes import place
from relia_core.figures.probability import probability_plot
from relia_core.life.result import Confidence


def sample(shape, size=60, seed=1):
    lives = stats.fisk.rvs(shape, scale=100, size=size, random_state=seed)
    return np.minimum(lives, 180), lives < 180


def test_the_fit_and_what_follows_from_it():
    time, failed = sample(3)
    fit = fit_life(LifeData.from_arrays(time, failed), "loglogistic")
    shape, _, scale = stats.fisk.fit(stats.CensoredData.right_censored(time, ~failed), floc=0)
    life = stats.fisk(shape, scale=scale)
    assert fit.parameters == approx({"shape": shape, "scale": scale}, rel=1e-4)
    assert (fit.b_life(0.1).estimate, fit.mttf().estimate) == approx(
        (life.ppf(0.1), life.mean()), rel=1e-4
    )
    ages = np.linspace(1, 400, 4000)
    peak = ages[np.argmax(life.pdf(ages) / life.sf(ages))]
    answer = summarise(fit, Confidence())
    said = float(re.search(r"rises until ([\d.]+),", answer.advice)[1])
    assert answer.verdict == "hump" and said == approx(peak, abs=0.2)


def test_it_is_straight_on_its_own_paper():
    figure = probability_plot(
        fit_life(LifeData.from_arrays(*sample(3)), "loglogistic"), Confidence()
    )
    line = next(series for series in figure.series if series.kind == "line")
    slopes = np.diff(place(figure.y, line.y)) / np.diff(np.log(line.x))
    assert figure.title == "Log-logistic probability plot" and slopes == approx(slopes[0])


@pytest.mark.parametrize("method", ["mle", "rrx"])
def test_a_long_tail_has_no_mean(method):
    answer = summarise(
        fit_life(LifeData.from_arrays(*sample(0.6)), "loglogistic", method), Confidence()
    )
    assert answer.verdict == "falling" and answer.values[-1].text == "never reached"


def test_simulated_coverage():
    fits = (
        fit_life(LifeData.from_arrays(*sample(3, 15, seed)), "loglogistic") for seed in range(200)
    )
    truth = stats.fisk.ppf(0.1, 3, scale=100)
    held = [(b10 := fit.b_life(0.1)).lower < truth < b10.upper for fit in fits]
    assert 0.85 <= np.mean(held) <= 0.95
