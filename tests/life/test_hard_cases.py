"""Data that is impossible, has no estimate, or troubles an optimiser."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from relia_core import DataError, LifeData, NoEstimateError, fit_life
from relia_core.analyses.weibull.words import summarise
from relia_core.life.result import Confidence
from tests.support import INPUTS, lives, read


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"time": [3, -1]}, "Row 2: the time is negative"),
        ({"time": [3, 0]}, "Row 2: a failure at time 0"),
        ({"time": [np.nan, 1, np.inf]}, r"Row 1 \(and 1 more\): the time is missing"),
        ({"time": []}, "no lives"),
        ({"time": ["a"]}, "numbers only"),
        ({"time": np.array([1], "timedelta64[D]")}, "durations"),
        ({"time": [1, 2], "failed": [1, 2]}, "Row 2: 'failed' must be"),
        ({"time": [1, 2], "failed": [1]}, "1 values, but there are 2"),
        ({"time": [1, 2], "count": [1, 1.5]}, "Row 2: the count"),
        ({"time": [1, 2], "entry": [0, 2]}, "Row 2: the life ends before"),
    ],
)
def test_impossible_data_names_its_row(arguments, message):
    with pytest.raises(DataError, match=message):
        LifeData.from_arrays(**arguments)


@pytest.mark.parametrize("model", ["weibull", "lognormal"])
@pytest.mark.parametrize(
    ("data", "message"),
    [
        (lives("5+ 9+"), "No unit has failed"),
        (lives("7"), "only failure"),
        (lives("7 7 7 3+"), "same age"),
        (lives("100 100.01+ 20+"), "barely later"),
        (read(INPUTS / "hard_only_failure_is_longest.csv").data, "longest time.*Weibayes"),
        (LifeData.from_intervals([0, 0], [4, 9]), "first inspection"),
        (LifeData.from_intervals([1, 2, 3], [5, 6, None]), "same age"),
        (LifeData.from_intervals([0, 0, 5, 9], [2, 6, None, None]), "no older"),
        (LifeData.from_arrays([10.1, 10.2, 10.4, 900], entry=[10] * 4), "no finite maximum"),
    ],
)
def test_no_estimate_is_explained(data, message, model):
    with pytest.raises(NoEstimateError, match=message):
        fit_life(data, model)


@pytest.mark.parametrize("factor", [1, 1e-4, 1e9])
def test_heavy_censoring_by_r(factor):
    data = read(INPUTS / "hard_heavy_censoring.csv").data
    fit = fit_life(LifeData.from_arrays(data.time * factor, data.failed, count=data.count))
    assert fit.parameters == approx({"beta": 1.215545, "eta": 71.8322 * factor}, rel=1e-6)
    assert any("extrapolation" in note for note in fit.notes)


def test_ties_by_r():
    fit = fit_life(read(INPUTS / "hard_ties.csv").data)
    assert fit.parameters == approx({"beta": 1.809364, "eta": 40.07245}, rel=1e-6)
    assert fit.log_likelihood == approx(-128.27424, abs=1e-5)


@pytest.mark.parametrize("method", ["mle", "rrx"])
def test_billions_fit_like_the_same_proportions_in_thousands(method):
    fits = [
        fit_life(
            LifeData.from_arrays([1, 2, 3, 4], [1, 1, 1, 0], count=np.array([1, 3, 2, 4]) * n),
            method=method,
        )
        for n in (10**5, 10**9)
    ]
    assert fits[1].parameters == approx(fits[0].parameters, rel=1e-3)
    life = fits[1].b_life(0.1)
    assert bounds_width(life) < 1e-3


def bounds_width(estimate):
    return (estimate.upper - estimate.lower) / estimate.estimate


def test_a_suspension_at_age_zero_changes_nothing():
    assert fit_life(lives("0+ 3 8 9+")).parameters == approx(fit_life(lives("3 8 9+")).parameters)


TIME = st.one_of(st.integers(1, 6).map(float), st.floats(1e-6, 1e9))
ROW = st.tuples(TIME, st.sampled_from("FSLI"), st.sampled_from([1, 1, 3, 10**9]), st.booleans())


@settings(max_examples=150)
@given(
    st.lists(ROW, min_size=1, max_size=6),
    st.sampled_from(["weibull", "lognormal", "exponential"]),
    st.sampled_from(["auto", "fisher", "lr"]),
)
def test_any_valid_data_gives_ordered_bounds_or_a_reason(rows, model, bounds):
    time, kind, count, late = map(np.array, zip(*rows, strict=True))
    data = LifeData.from_intervals(
        np.where(kind == "L", 0, time),
        np.select([kind == "S", kind == "I"], [np.inf, 2 * time], time),
        count=np.minimum(count, np.where(kind == "S", count, 1000)),
        entry=np.where(late, time / 2, 0),
    )
    try:
        fit = fit_life(data, model)
    except NoEstimateError:
        return
    life = fit.b_life(0.1, bounds=bounds)
    assert 0 <= life.lower <= life.upper
    assert np.isfinite(fit.log_likelihood)
    assert "nan" not in summarise(fit, Confidence(bounds=bounds)).as_text().split()
