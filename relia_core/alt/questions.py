"""Questions that take many fits or many stresses: which law, and how much stress."""

import itertools
from contextlib import suppress
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from relia_core.alt.fitting import fit_alt
from relia_core.alt.laws import GENERAL, TEMPERATURES, Relation, StressLaw
from relia_core.alt.result import AltFit
from relia_core.arrays import Array
from relia_core.errors import ReliaError, require_positive
from relia_core.formatting import slider_range
from relia_core.life.result import Confidence


def candidates(fit: AltFit) -> list[AltFit]:
    """Each law that suits the stresses with each simple distribution, best by AICc first."""
    options = [
        [replace(stress, law=law) for law in _laws_for(stress)] for stress in fit.relation.stresses
    ]
    fits = [fit] if fit.model.name == "bathtub" else []
    for stresses, model in itertools.product(
        itertools.product(*options), ("weibull", "lognormal", "exponential")
    ):
        with suppress(ReliaError):
            fits.append(fit_alt(fit.study, Relation(stresses), model))
    return sorted(fits, key=lambda one: (one.aicc, -one.log_likelihood))


def _laws_for(stress: StressLaw) -> tuple[str, ...]:
    """A known coefficient belongs to its own law."""
    if stress.known is not None:
        return (stress.law,)
    if stress.unit in TEMPERATURES:
        return ("arrhenius", "eyring", GENERAL, "power", "exponential")
    return ("power", "exponential", "reciprocal")


def stress_range(fit: AltFit, use: ArrayLike, place: int) -> tuple[float, float, float]:
    """Round ends and a step for one stress, from below its use value to its highest level."""
    values = np.append(fit.study.levels[:, place], np.asarray(use)[place])
    least, stress = float(values.min()), fit.relation.stresses[place]
    # A test at one level may be asked about that very level.
    reach = np.ptp(values) or abs(least) or 1.0
    low, high, step = slider_range(least - reach / 4, float(values.max()))
    if low <= (nearest := (least + stress.floor) / 2):
        low = min(float(f"{step * np.ceil(nearest / step):.12g}"), least)
    if least >= 0 and stress.unit not in TEMPERATURES:
        low = max(low, 0.0)
    if stress.unit == "%" and values.max() <= 100:
        high = min(high, 100.0)
    return low, high, step


def along(use: ArrayLike, place: int, values: ArrayLike) -> Array:
    """The use condition with one stress set to each of these values."""
    conditions = np.tile(np.asarray(use, dtype=float), (np.size(values), 1))
    conditions[:, place] = values
    return conditions


def highest_stress(
    fit: AltFit,
    use: ArrayLike,
    place: int,
    fraction: float,
    life: float,
    confidence: Confidence | None = None,
) -> float:
    """The stress at which the B-life, or its lower bound, falls to ``life``.

    The search keeps within ``stress_range``. It gives ∞ where even the top of that will do, and −∞
    where none of it will.
    """
    from scipy import optimize

    require_positive("The required life", life)
    grid = np.linspace(*stress_range(fit, use, place)[:2], 5)
    if not (np.diff(fit.value(fit.b_life(along(use, place, grid), fraction))) < 0).all():
        raise ReliaError(
            f"The fitted life does not fall steadily as {fit.relation.stresses[place].name} rises,"
            " so there is no highest stress."
        )

    def margin(value: float) -> float:
        asked = fit.b_life(along(use, place, value), fraction)
        found = fit.value(asked) if confidence is None else fit.band(asked, confidence)[0]
        return float(np.log(np.clip(found[0] / life, 1e-300, 1e300)))

    for step in reversed(range(len(grid))):
        if margin(grid[step]) >= 0:
            if step == len(grid) - 1:
                return np.inf
            return float(optimize.brentq(margin, *grid[step : step + 2], xtol=1e-5 * np.ptp(grid)))
    return -np.inf


def state_factors(fit: AltFit, use: ArrayLike, high: ArrayLike) -> Array:
    """The factors in control, with the first stress high and, of two, the second and both."""
    pairs = np.column_stack([use, high])[::-1]
    return fit.factors(use, np.array(list(itertools.product(*pairs)))[:, ::-1])
