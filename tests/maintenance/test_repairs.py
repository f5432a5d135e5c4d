import numpy as np
import pytest
from pytest import approx

from relia_core import DataError, LifeData
from relia_core.maintenance.repairs import (
    Repairs,
    drift_of_lives,
    laplace,
    mean_cumulative,
    power_law,
)
from relia_core.tables.repairs.reader import read_repairs
from tests.support import public, read, read_with


def repairs(text, **options):
    return read_with(read_repairs, text, **options)


@pytest.mark.parametrize("name", ["rec_grampus", "rec_halfbeak"])
def test_public_data_by_scipy(name):
    path, entry = public(name)
    data, expected = repairs(path.read_text()).data, entry["reference"]
    law, growth = power_law(data), expected["power_law"]
    assert [law.beta, law.eta, law.log_likelihood, law.rate(growth["at_time"])] == approx(
        [growth[key] for key in ("beta", "eta", "loglik", "intensity")]
    )
    assert laplace(data) == approx(list(expected["laplace"].values()), rel=1e-6, abs=0)


def test_a_record_that_ends_at_a_failure_by_the_textbook_formulas():
    found = repairs("Time between failures\n10\n20\n30\n40\n")
    assert laplace(found.data)[0] == approx((100 / 3 - 50) / (100 * np.sqrt(1 / 36)))
    assert power_law(found.data).beta == approx(4 / np.log(100 / np.array([10, 30, 60])).sum())
    assert "No end of observation" in found.account.notes[0]


def test_the_mean_cumulative_failures_worked_out():
    text = (
        "Asset,Hours,Event\nA,5,Failure\nA,20,Failure\nA,30,End\nB,8,Failure\nB,10,End\nC,25,End\n"
    )
    assert mean_cumulative(repairs(text).data, 0.9)[1] == approx([1 / 3, 2 / 3, 2 / 3 + 1 / 2])


def test_bounds_hold_on_simulated_fleets_with_late_starts():
    rng, held = np.random.default_rng(1), []
    start, end = np.tile([0.0, 2], 5), np.linspace(4, 8, 10)
    for _ in range(400):
        asset = np.repeat(np.arange(10), rng.poisson((end / 2) ** 1.5 - (start / 2) ** 1.5))
        time = rng.uniform(start[asset] ** 1.5, end[asset] ** 1.5) ** (1 / 1.5)
        data = Repairs(time, asset, start, end, np.zeros(10, dtype=bool))
        law, (ages, _, lower, upper) = power_law(data), mean_cumulative(data, 0.9)
        at = np.searchsorted(ages, 5)
        held.append([law.lower < 1.5 < law.upper, lower[at] < (ages[at] / 2) ** 1.5 < upper[at]])
    assert np.mean(held, axis=0) == approx([0.9, 0.9], abs=0.045)


def test_parts_that_wear_out_and_are_renewed_show_no_drift():
    rng, alarms = np.random.default_rng(2), []
    for _ in range(300):
        ends = np.minimum(rng.weibull(3, (30, 12)).cumsum(axis=1), 3)
        lives = np.diff(ends, prepend=0)
        data = LifeData.from_arrays(lives[lives > 0], (ends < 3)[lives > 0])
        alarms.append(drift_of_lives(data, np.nonzero(lives)[0])[1] < 0.05)
    assert np.mean(alarms) == approx(0.05, abs=0.035)


def test_a_log_whose_lives_shrink():
    days = np.datetime64("2020-01-01") + np.cumsum([0, *range(150, 20, -10)])
    rows = [f"{asset},{day},Breakdown" for asset in "AB" for day in days]
    log, until = "\n".join(["Asset,Date,Type", *rows]), str(days[-1] + 5)
    assert any("later lives are shorter" in note for note in read(log, until=until).account.notes)
    data = repairs(log, until=until).data
    assert data.time[:2].tolist() == [150, 290] and data.end.tolist() == [1175, 1175]


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        ("A,5,Failure\nA,4,End", "Row 2: a failure after"),
        ("A,0,Failure\nA,4,End", "Row 2: a failure at or before"),
        ("A,5,End\nA,6,End", "Row 3: a second end"),
        ("A,5,Failure\nA,6,Painted\nA,7,End", "Row 3.*Painted"),
    ],
)
def test_impossible_histories(rows, reason):
    with pytest.raises(DataError, match=reason):
        repairs(f"Asset,Hours,Event\n{rows}\n")
