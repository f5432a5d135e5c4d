"""The hazard plot against IEC 61649, and the verdict against simulated shapes."""

import numpy as np
import pytest
from pytest import approx
from scipy import optimize

from relia_core import LifeData, fit_life
from relia_core.life.empirical.hazard import (
    band_rates,
    cumulative_hazard,
    hazard_by_mode,
    time_on_test,
)
from relia_core.life.empirical.step_rates import Inspections
from relia_core.life.models.phases import Phases, life_phases
from tests.support import EXAMPLES, lives, read


def test_printed_hazards():
    plot = cumulative_hazard(lives("12 20+ 34+ 65 91 134+ 178 246+ 378 450 512+"))
    assert plot.hazard == approx([0.091, 0.216, 0.359, 0.559, 0.892, 1.392], abs=5e-4)
    # The standard prints η as 384, and r² with two digits swapped.
    assert [plot.line.beta, plot.line.r_squared] == approx([0.729, 0.973], abs=5e-4)
    assert plot.line.eta == approx(383.4, abs=0.05)


def test_relay_modes_by_numpy():
    modes = hazard_by_mode(read(EXAMPLES / "relay_modes.csv").data)
    assert modes["welding"].hazard[-1] == approx(1.066, abs=5e-4)  # As printed.
    for name, beta, eta in (("welding", 2.9807, 2_312_043), ("erosion", 5.7000, 1_705_971)):
        assert (modes[name].line.beta, modes[name].line.eta) == (
            approx(beta, abs=5e-5),
            approx(eta, abs=0.5),
        )


def test_counts_and_late_entry():
    data = LifeData.from_arrays([2, 5, 9], [1, 1, 0], count=[2, 1, 3], entry=[0, 0, 4])
    assert cumulative_hazard(data).hazard == approx(np.cumsum([1 / 3, 1 / 2, 1 / 4]))
    rates = band_rates(data, 0.9)
    assert rates.edges.tolist() == [0, 3.5, 9]
    assert rates.rate == approx([2 / (2 * 2 + 3.5), 1 / (1.5 + 3 * 5)])


def test_total_time_on_test_by_its_definition():
    assert time_on_test(lives("1 2 4")).running == approx([3 / 7, 5 / 7, 1])


@pytest.mark.parametrize(
    ("shape", "draw", "least"),
    [
        ("constant", lambda rng: rng.exponential(1, 150), 0.8),
        ("rising", lambda rng: rng.weibull(2.5, 150), 0.9),
        ("falling", lambda rng: rng.weibull(0.6, 150), 0.9),
        ("bathtub", lambda rng: np.minimum(6 * rng.weibull(0.45, 150), rng.weibull(5, 150)), 0.9),
        ("hump", lambda rng: np.where(rng.random(150) < 0.6, 0.5 * rng.weibull(4, 150), 9), 0.9),
    ],
)
def test_the_verdict_on_simulated_shapes(shape, draw, least):
    rng, verdicts = np.random.default_rng(1), []
    for _ in range(30):
        life, end = draw(rng), rng.uniform(0.5, 3, 150)
        verdicts.append(time_on_test(LifeData.from_arrays(np.minimum(life, end), life < end)).shape)
    assert verdicts.count(shape) / 30 >= least


def inspected(life, step, last=40):
    """Each unit is inspected ``last`` times at its own step, or until it is found failed."""
    passed = np.floor(life / step)
    found = np.where(passed < last, (passed + 1) * step, np.inf)
    return LifeData.from_intervals(np.minimum(passed, last) * step, found)


@pytest.mark.parametrize(
    ("shape", "step", "draw"),
    [
        ("constant", 0.5, lambda rng: rng.exponential(1, 200)),
        ("constant", np.tile([0.3, 0.5, 0.8, 1.1], 50), lambda rng: rng.exponential(1, 200)),
        ("rising", 0.5, lambda rng: rng.weibull(1.5, 200)),
        ("rising", np.tile([0.2, 0.3, 0.5, 0.8], 50), lambda rng: rng.weibull(3, 200)),
        ("falling", 0.5, lambda rng: rng.weibull(0.6, 200)),
        ("bathtub", 0.1, lambda rng: np.minimum(6 * rng.weibull(0.45, 200), rng.weibull(5, 200))),
        ("hump", 0.2, lambda rng: np.where(rng.random(200) < 0.6, 0.7 * rng.weibull(4, 200), 9)),
    ],
)
def test_the_verdict_on_simulated_inspections(shape, step, draw):
    rng = np.random.default_rng(1)
    verdicts = [time_on_test(inspected(draw(rng), step)).shape for _ in range(20)]
    assert verdicts.count(shape) >= 17


def test_the_rates_between_common_inspections_are_those_of_a_life_table():
    data = LifeData.from_intervals([0, 2, 5, 6], [2, 5, 6, None], count=[5, 5, 5, 35])
    rates = band_rates(data, 0.9)
    assert rates.edges.tolist() == [0, 2, 5, 6]
    assert rates.rate == approx(-np.log([45 / 50, 40 / 45, 35 / 40]) / [2, 3, 1], rel=1e-5)


def test_very_short_intervals_give_the_rates_of_exact_times():
    time, entry = np.array([2.0, 3, 5, 6, 8, 9, 12, 14, 20]), [0, 0, 0, 1, 4, 4, 7, 0, 2]
    steps = Inspections(LifeData.from_intervals(time - 1e-6, time, entry=entry)).fit(np.array([7]))
    running = [np.minimum(time, 7).sum() - sum(entry), np.maximum(time - 7, 0).sum()]
    assert steps.rate == approx(np.divide([4, 5], running), rel=1e-4)
    assert steps.worth == approx([4, 5], rel=1e-4)


def test_phases_against_a_scipy_search():
    data = read(EXAMPLES / "drives_simulated.csv").data
    fitted = fit_life(data, "additive-weibull").solution.distribution
    lowest = optimize.minimize_scalar(fitted.hazard, bounds=(10, 20_000))
    ends = [
        optimize.brentq(lambda t: fitted.hazard(t) / lowest.fun - 1.5, lowest.x, far)
        for far in (1, 25_000)
    ]
    phases = life_phases(fitted, data.time.max(), 0.5)
    assert [phases.early_life_ends, phases.wear_out_starts] == approx(ends, rel=1e-4)


@pytest.mark.parametrize(("beta", "expected"), [(0.5, (None, None)), (1, (0, None)), (3, (0, 0))])
def test_a_weibull_has_one_phase(beta, expected):
    fitted = fit_life(lives("3 5 9"), beta=beta).solution.distribution
    assert life_phases(fitted, 9, 0.5) == Phases(*expected)
