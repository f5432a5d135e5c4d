"""The unit of time, the order of rows and the use of counts change no answer."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from relia_core import LifeData, fit_life

ROW = st.tuples(st.integers(1, 60), st.sampled_from("FFSI"), st.integers(1, 4))
ROWS = st.lists(ROW, max_size=10).map(lambda rows: [(7, "F", 1), (31, "F", 1), *rows])
MODEL = st.sampled_from(["weibull", "lognormal", "exponential"])
METHOD = st.sampled_from(["mle", "rrx", "rry"])
BOUNDS = st.sampled_from(["auto", "fisher", "lr"])


def answers(rows, model, method, bounds, factor=1.0):
    time, kind, count = map(np.array, zip(*rows, strict=True))
    end = np.select([kind == "F", kind == "I"], [time, time + 5], np.inf)
    fit = fit_life(LifeData.from_intervals(factor * time, factor * end, count=count), model, method)
    life, lasts = (
        fit.b_life(0.1, bounds=bounds),
        fit.reliability(9 * factor, age=factor, bounds=bounds),
    )
    in_time = np.array([life.estimate, life.lower, life.upper]) / factor
    log_likelihood = fit.log_likelihood + count[kind == "F"].sum() * np.log(factor)
    return [*in_time, lasts.estimate, lasts.lower, lasts.upper, log_likelihood]


@given(ROWS, MODEL, METHOD, BOUNDS, st.sampled_from([1e-9, 1 / 24, 3600, 1e12]))
def test_unit_of_time(rows, model, method, bounds, factor):
    expected = answers(rows, model, method, bounds)
    assert answers(rows, model, method, bounds, factor) == approx(expected, rel=1e-6)


@given(ROWS, MODEL, METHOD, BOUNDS, st.randoms())
def test_order_and_counts(rows, model, method, bounds, random):
    single = [(time, kind, 1) for time, kind, count in rows for _ in range(count)]
    random.shuffle(single)
    expected = answers(rows, model, method, bounds)
    assert answers(single, model, method, bounds) == approx(expected, rel=1e-6)
