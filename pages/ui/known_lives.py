"""The fits that a visitor has made, for use on other pages."""

import numpy as np
import streamlit as st

from relia_core.alt.result import AltFit
from relia_core.arrays import Array
from relia_core.life.result import LifeFit
from relia_core.tables.system_table import KnownLife


def known_lives() -> dict[str, KnownLife]:
    """By name, in the order in which they were made."""
    return st.session_state.setdefault("known lives", {})


def keep_life(name: str, fit: LifeFit) -> None:
    """Offer a two-parameter Weibull or an exponential, in place of the last fit of that data."""
    if fit.model in ("weibull", "exponential"):
        found = fit.parameters
        known_lives()[name] = KnownLife(
            found.get("beta", 1.0), found["eta"], fit.data.unit, fit.data.failures
        )


def known_study() -> tuple[AltFit, Array] | None:
    """The last accelerated test, and its use condition."""
    return st.session_state.get("known study")


def keep_study(name: str, fit: AltFit, use: Array) -> None:
    """Offer a study's factors and, if it is a Weibull or an exponential, its life at use."""
    life = fit.at(use)
    st.session_state["known study"] = fit, use
    name = f"{name}, at use stress"
    if fit.model.name in ("weibull", "exponential"):
        beta = fit.value(fit.parameter("beta"))[0] if fit.model.name == "weibull" else 1
        eta, data = life.quantile(-np.expm1(-1)), fit.study.data
        known_lives()[name] = KnownLife(float(beta), float(eta), data.unit, data.failures)
    else:
        known_lives().pop(name, None)
