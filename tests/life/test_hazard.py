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
