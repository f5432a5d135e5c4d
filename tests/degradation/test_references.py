"""Fits and forecasts against the shaft paper, SciPy, and the public data's references."""

import numpy as np
import pytest
from pytest import approx

from relia_core.degradation.fitting import fit_wear
from relia_core.degradation.outlook import ForecastTerms, fleet_outlook, life_at
from relia_core.degradation.processes.cases import Cases
from relia_core.degradation.processes.checks import check_gamma
from relia_core.degradation.processes.forecast import FirstPassage
from relia_core.degradation.processes.gamma_fit import fit_gamma
from relia_core.degradation.processes.gamma_law import GammaLaw
from relia_core.degradation.scenarios import Scenario
from relia_core.degradation.shocks import ShockModel, exponential_residual_life
from relia_core.degradation.states.stress_mix import normal_chances
from relia_core.degradation.threshold import Threshold
from relia_core.monitoring.states import Harm
from tests.support import WORKED, public, read_worn

SHAFTS = read_worn(WORKED / "shaft_wear_by_state.csv").data
PRINTED = np.array([[2.1706, 3.3434, 4.7131, 9.8460], [0.0919, 0.1224, 0.1153, 0.1048]])
MIX = (0.70, 0.15, 0.10, 0.05)


def cases(wear, chances):
    chances = np.atleast_2d(chances)
    return Cases(np.full(len(chances), 4 - wear), np.zeros(len(chances)), chances, 1120)


def shapes_and_scales(fit):
    scale = fit.law.variance[0] / fit.law.rate[0]
    return fit.law.rate[0] / scale * 1120, scale


def test_separate_scales_by_scipy():
    fit = fit_gamma(SHAFTS, separate=True)
    shapes, scales = shapes_and_scales(fit)
    assert shapes == approx([2.16767, 3.34635, 4.71970, 9.84694], abs=5e-6)
    assert scales == approx([0.092081, 0.122362, 0.115163, 0.104831], abs=5e-7)
    assert fit.log_likelihood == approx(10.5799, abs=5e-5)


def test_a_common_scale_by_scipy():
    fit = fit_gamma(SHAFTS)
    shapes, scales = shapes_and_scales(fit)
    assert shapes == approx([1.90372, 3.70447, 4.96753, 9.50556], abs=5e-6)
    assert (scales, fit.log_likelihood) == (approx(0.108801, abs=5e-7), approx(10.4229, abs=5e-5))
    checks = check_gamma(fit)
    assert (checks.scales.statistic, checks.scales.degrees) == (approx(2 * 0.157, abs=2e-4), 3)
    assert checks.states.p_value < 1e-6


def test_lives_at_the_printed_parameters_by_scipy():
    law = GammaLaw.from_shapes(PRINTED[0] / 1120, PRINTED[1])
    new, worn = (FirstPassage(law, cases(wear, np.eye(4))) for wear in (0, 2.426))
    assert new.mean() == approx([22716.6, 11114.8, 8362.9, 4398.5], abs=0.05)
    assert worn.mean() == approx([9095.5, 4475.3, 3362.9, 1765.3], abs=0.05)
    assert new.reliability([8960])[:, 0] == approx([1, 0.8719, 0.3265, 0], abs=5e-5)


def test_the_papers_table_with_its_factors():
    law = GammaLaw.from_shapes(PRINTED[0] / 1120 / [1, 1.0216, 1.0011, 1.0230], PRINTED[1])
    found = FirstPassage(law, cases(0, np.eye(4))).reliability(
        [[16800] * 2, [8960, 11200], [6720, 8960], [3360, 4480]]
    )
    assert found == approx(
        np.array([[0.963] * 2, [0.892, 0.519], [0.884, 0.329], [0.949, 0.499]]), abs=0.002
    )


@pytest.mark.parametrize(
    ("wear", "intervals", "expected"),
    [
        (0, [8, 12, 15], [0.95924, 0.64421, 0.28025]),
        (2.426, [3, 5, 8], [0.89968, 0.57396, 0.09746]),
    ],
)
def test_a_mix_of_states_against_the_multinomial_sum(wear, intervals, expected):
    forecast = FirstPassage(
        GammaLaw.from_shapes(np.array([1.90372, 3.70447, 4.96753, 9.50556]) / 1120, 0.108801),
        cases(wear, MIX),
    )
    assert forecast.reliability(1120 * np.array(intervals))[0] == approx(expected, abs=5e-6)


def test_chances_of_normal_stresses_by_scipy():
    deviations = np.sqrt([5.88985, 2.33301])
    scores, correlation = (
        ([28, 7] - np.array([25.39989, 5.18424])) / deviations,
        0.54668 / deviations.prod(),
    )
    found = normal_chances(
        [Harm(high=score) for score in scores], np.array([[1, correlation], [correlation, 1]])
    )
    assert found == approx(dict(enumerate([0.7645, 0.1182, 0.0935, 0.0238])), abs=5e-5)


def test_the_shock_model_against_its_integral_and_a_simulation():
    plain = ShockModel(2, 10, 0.01, 0.001)
    assert plain.reliability[[5, 10, 15, 20]] == approx(
        [0.914539, 0.719682, 0.455673, 0.181550], abs=5e-7
    )
    stressed = ShockModel(2, 10, 0.01, 0.001, factors=(1, 1.7, 1.9, 2.6), chances=MIX)
    assert stressed.reliability[[5, 10, 15, 20]] == approx(
        [0.8927, 0.6603, 0.3814, 0.1370], abs=0.001
    )
    assert exponential_residual_life(9000, 1.5) == 6000


@pytest.mark.parametrize("steps", [3, 900])
def test_without_shocks_the_life_is_one_step_more_than_a_poisson_count(steps):
    assert ShockModel(steps / 10, 10, 0, 0, step=2).mean_residual_life(0) == approx(
        2 * (steps + 1), rel=1e-6
    )


@pytest.mark.parametrize("model", ["stationary", "power_time"])
@pytest.mark.parametrize("name", ["deg_gaas_laser", "deg_alloy_a"])
def test_public_data_by_scipy(name, model):
    path, expected = public(name)
    reference, threshold = expected["reference"][model], expected["threshold"]
    data = read_worn(path).data
    fitted = fit_wear(data, "gamma", accelerating=model == "power_time")
    fit, threshold = fitted.fit, Threshold(threshold)
    law = fit.law
    scale, power = law.variance[0, 0] / law.rate[0, 0], law.power[0]
    found = [
        law.rate[0, 0] / scale * law.time_scale ** (1 - power),
        power,
        scale,
        fit.log_likelihood,
    ]
    assert found == approx([reference[key] for key in ("a", "b", "scale", "loglik")], rel=2e-6)

    new = FirstPassage(law, life_at(fitted, np.array([0]), threshold, Scenario()).cases)
    lives = [reference[f"life_{key}"] for key in ("B10", "median", "mean")]
    assert [*new.quantiles([0.1, 0.5])[0], *new.mean()] == approx(lives, rel=2e-6)
    units = [reference["rul_from_last_reading"][unit] for unit in data.names]
    fleet, failed = fleet_outlook(fitted, threshold, Scenario(), ForecastTerms(0.9, data.interval))
    assert failed.tolist() == [unit.get("already_failed", False) for unit in units]
    running = FirstPassage(law, life_at(fitted, data.last[~failed], threshold, Scenario()).cases)
    found = np.column_stack(
        [fleet.mean[~failed], fleet.median[~failed], running.quantiles([0.05, 0.95])]
    )
    lives = [
        [unit[key] for key in ("mean", "median", "q05", "q95")] for unit in units if "mean" in unit
    ]
    assert found == approx(np.array(lives), rel=5e-6)


@pytest.mark.parametrize(
    ("name", "doubt"),
    [("deg_alloy_a", "changes with age"), ("deg_gaas_laser", "Some units wear faster")],
)
def test_the_known_faults_of_the_public_data_are_found(name, doubt):
    assert doubt in " ".join(fit_wear(read_worn(public(name)[0]).data, "gamma").doubts())
