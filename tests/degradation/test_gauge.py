"""Wild readings that are put into simulated series, and series that have none."""

import numpy as np
import pytest
from pytest import approx

from relia_core import DataError
from relia_core.degradation.data import WearData
from relia_core.degradation.fitting import fit_wear
from relia_core.degradation.gauge import resolution
from relia_core.degradation.outlook import ForecastTerms, fleet_outlook
from relia_core.degradation.scenarios import Scenario
from relia_core.degradation.threshold import Threshold
from tests.benchmarks.fleets import WEARS, simulate_wear

TIME = np.arange(20.0)
CLEAN = TIME / 10 + np.random.default_rng(1).normal(0, 0.02, 20)


def with_slips(places, size):
    readings = CLEAN.copy()
    readings[places] += size
    return WearData.from_arrays(TIME, readings)


def outlook_of(data):
    model = fit_wear(data, threshold=Threshold(4))
    return fleet_outlook(model, Threshold(4), Scenario(), ForecastTerms(0.9, 1))


@pytest.mark.parametrize("size", [1.0, -1.0, 50.0, -50.0])
@pytest.mark.parametrize("places", [[0], [1], [9], [18], [19], [9, 10], [4, 14]])
def test_a_wild_reading_is_found_and_does_not_move_the_forecast(places, size):
    data = with_slips(places, size)
    assert np.flatnonzero(data.wild).tolist() == places and not data.falling
    found, failed = outlook_of(data)
    assert found.median[0] == approx(21, rel=0.06) and not failed[0]
    # Only a leap in the last reading may be real, and so calls for another at once.
    assert (found.inspect_by[0] == 0) == (places == [19] and size > 0)


def test_clean_series_have_next_to_none():
    rng = np.random.default_rng(1)
    marks = [simulate_wear(wear, rng)[0].wild for wear in WEARS.values() for _ in range(5)]
    assert np.concatenate(marks).mean() < 0.001


def test_a_lasting_jump_is_wear():
    assert not with_slips(slice(10, None), 1.0).wild.any()


def test_a_process_chosen_by_name_refuses_a_reading_that_would_wreck_it():
    with pytest.raises(DataError, match="Row 11: the wear goes far back"):
        fit_wear(with_slips([9], 50.0), "gamma")


@pytest.mark.parametrize(
    ("readings", "step"), [([0, 0.1, 0.4], 0.1), ([200, 199.75, 199], 0.25), ([0, 1, np.pi], 0)]
)
def test_resolution(readings, step):
    assert resolution(np.array(readings)) == approx(step)
