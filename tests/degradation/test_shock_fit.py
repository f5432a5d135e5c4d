"""Expected values are the parameters of a simulation, or come from SciPy's optimiser."""

import numpy as np
import pytest
from pytest import approx
from scipy import optimize

from relia_core.degradation.data import WearData
from relia_core.degradation.shock_fit import fit_shocks
from relia_core.degradation.shocks import ShockModel
from relia_core.degradation.threshold import Threshold
from relia_core.errors import NoEstimateError
from tests.analyses.driver import ask, change, codes, faults, number, study_with, table, words

STATES = ["in control", "heat", "salt", "heat+salt"]
TRUE = ShockModel(2, 10, 0.01, 0.001, 1, (1, 1.7, 1.9, 2.6), (0.7, 0.15, 0.1, 0.05))


def simulated(units, seed, model=TRUE, shape=1):
    """Rows of age, wear, unit, state and failed. Each unit is watched for at most 22 steps."""
    rng, rows = np.random.default_rng(seed), []
    for unit in range(units):
        rows.append((0, 0.0, unit, STATES[0], False))
        wear = np.cumsum(rng.gamma(shape, 1 / (shape * model.alpha), 22))
        states, ages = rng.choice(4, 22, p=model.chances), np.arange(1, 23)
        rate = np.take(model.factors, states) * (
            model.wear_effect * wear + model.stress_effect * ages
        )
        failed = (wear >= model.limit) | (rng.exponential(size=22) < rate)
        for step in range(failed.argmax() + 1 if failed.any() else 22):
            rows.append((step + 1, wear[step], unit, STATES[states[step]], failed[step]))
    return rows


def fitted(rows, hours=1, confidence=0.9):
    age, wear, unit, state, failed = zip(*rows, strict=True)
    data = WearData.from_arrays(hours * np.array(age), wear, unit, state, failed=failed)
    return fit_shocks(data, Threshold(10), confidence)


def held(fit):
    estimates = [fit.alpha, fit.wear_effect, fit.stress_effect, *map(fit.factors.get, STATES[1:])]
    truths = [TRUE.alpha, TRUE.wear_effect, TRUE.stress_effect, *TRUE.factors[1:]]
    return [one.lower <= true <= one.upper for one, true in zip(estimates, truths, strict=True)]


def test_simulated_parameters_are_recovered():
    fit = fitted(simulated(2000, 1), confidence=0.99)
    assert all(held(fit)) and fit.has_exponential_steps
    assert fit.wear_effect.estimate == approx(0.01, rel=0.2)
    assert [fit.factors[name].estimate for name in STATES[1:]] == approx([1.7, 1.9, 2.6], rel=0.15)
    assert fit.model.reliability[:20] == approx(TRUE.reliability[:20], abs=0.025)


def test_the_bounds_hold_about_nine_times_in_ten():
    shares = np.mean([held(fitted(simulated(100, seed))) for seed in range(40)], axis=0)
    assert shares.min() >= 0.78 and shares.mean() <= 0.96


def test_the_maximum_is_that_of_a_general_optimiser():
    model = ShockModel(2, 10, 0.005, 0.003, 1, TRUE.factors, TRUE.chances)
    rows = simulated(400, 2, model)
    age, wear, _, state, failed = map(
        np.array, zip(*(r for r in rows if 0 < r[1] < 10), strict=True)
    )
    place = [STATES.index(name) for name in state]

    def misfit(logs):
        rate = np.exp(np.append(0, logs[2:]))[place] * (np.exp(logs[:2]) @ [wear, age])
        return rate[~failed].sum() - np.log(-np.expm1(-rate[failed])).sum()

    best = np.exp(optimize.minimize(misfit, [-5, -6, 0, 0, 0]).x)
    fit = fitted(rows, hours=100)
    found = [fit.wear_effect.estimate, 100 * fit.stress_effect.estimate]
    assert found + [fit.factors[name].estimate for name in STATES[1:]] == approx(best, rel=0.02)


def test_too_few_shocks_are_refused():
    with pytest.raises(NoEstimateError, match="at least 5 units that failed before"):
        fitted(simulated(4, 3))


def tab_for(rows):
    lines = [f"{a},{w:.4f},F{u},{s},{'yes' if f else 'no'}" for a, w, u, s, f in rows]
    study = study_with(
        {"wear.threshold": 10}, wear="\n".join(["Days,Wear,Unit,State,Failed", *lines])
    )
    assert not ask(study, "rul").problem
    return change(study, "rul", "Fit it", True, "Shock model")


def test_the_page_says_what_the_data_cannot_tell_apart():
    answer = tab_for(simulated(20, 4))
    assert "cannot tell a from b + c" in words(answer) and "only their sum" in words(answer)
    assert number(answer, "Mean life of a new unit") == approx(TRUE.mean_residual_life(0), rel=0.3)
    assert table(answer, "Fitted factors")["State"][0] == "in control" and not faults(answer)
    assert "steps-not-exponential" not in codes(answer)


def test_steady_wear_is_not_passed_off_as_the_shock_model():
    assert "steps-not-exponential" in codes(tab_for(simulated(20, 4, shape=10)))
