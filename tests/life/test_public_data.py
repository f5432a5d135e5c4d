"""Fits of public data against R survival's survreg (SciPy for the truncated sets)."""

import numpy as np
import pytest
from pytest import approx

from relia_core import fit_life
from relia_core.life.empirical.nonparametric import kaplan_meier, risk_table
from tests.support import public, read

RIGHT_CENSORED = [
    f"life_{name}"
    for name in (
        [
            "aarset",
            "alloy_t7987",
            "ball_bearings",
            "bearing_cage",
            "device_g",
            "ic_lfp1370",
            "shock_absorber",
        ]
    )
]
OTHERS = [
    "interval_heat_exchanger",
    "trunc_transformers_hong",
    "trunc_relife_circuit_breaker_simulated",
    "trunc_relife_power_transformer_simulated",
]


def check(data, model, reference):
    fit = fit_life(data, model)
    assert fit.parameters == approx({name: reference[name] for name in fit.parameters}, rel=2e-6)
    assert fit.log_likelihood == approx(reference["loglik"], rel=1e-8)
    for name, fraction in (("B10", 0.1), ("median", 0.5)):
        if expected := reference.get(name):
            life = fit.b_life(fraction, bounds="fisher")
            assert [life.estimate, life.lower, life.upper] == approx(
                [expected["estimate"], expected["lower90"], expected["upper90"]], rel=1e-5
            )


@pytest.mark.parametrize("model", ["weibull", "lognormal"])
@pytest.mark.parametrize("name", RIGHT_CENSORED + OTHERS)
def test_fit(name, model):
    path, expected = public(name)
    data = read(path).data
    assert (data.units, data.failures) == (expected["units"], expected["failures"])
    check(data, model, expected["reference"][model])
    for mode, references in expected["reference"].get("by_mode", {}).items():
        check(data.for_mode(mode), model, references[model])


@pytest.mark.parametrize("name", RIGHT_CENSORED)
def test_kaplan_meier(name):
    path, expected = public(name)
    reference = expected["reference"]["nonparametric"]
    time, failures, at_risk = risk_table(read(path).data)
    assert np.array([time, at_risk]) == approx(np.array([reference["time"], reference["at_risk"]]))
    assert kaplan_meier(failures, at_risk) == approx(reference["kaplan_meier"], abs=1e-8)
