"""Fit a wear process, and check it: do the states differ, is the wear steady, does it fit?"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.degradation.data import WearData
from relia_core.degradation.gamma_fit import fit_gamma
from relia_core.degradation.law import PROCESSES, WearFit
from relia_core.errors import NoEstimateError, ReliaError, require_choice
from relia_core.formatting import listing, p_value
from relia_core.life.fit_checks import anderson_darling
from relia_core.life.ratio_test import RatioTest, chi_square_test

FEW_STEPS = 5
# Above this share of backward steps the readings are too noisy for a gamma process.
_NOISY = 0.1
# About the 1 % point of A² for a gamma distribution with estimated parameters.
POOR_FIT = 1.1


@dataclass(frozen=True, eq=False)
class WearChecks:
    """Each test is None where it does not apply. ``scores`` are the steps as normal deviates."""

    states: RatioTest | None
    scales: RatioTest | None
    acceleration: RatioTest | None
    units: RatioTest | None
    scores: Array | None
    anderson_darling: float | None


def fit_wear(
    data: WearData, process: str = "auto", *, separate: bool = False, accelerating: bool = False
) -> WearFit:
    """'auto' takes the gamma process, unless over a tenth of the readings go back."""
    require_choice("process", process, ("auto", *PROCESSES))
    noisy = (data.steps.change < 0).mean() > _NOISY and not (separate or accelerating)
    if process == "gamma" or (process == "auto" and not noisy):
        return fit_gamma(data, separate=separate, accelerating=accelerating)
    if separate or accelerating:
        raise ReliaError("Separate scales and accelerating wear are for the gamma process only.")
    return _wiener(data)


def _wiener(data: WearData, *, trend: bool = False) -> WearFit:
    # scipy.linalg is slow to import, and most readings never need it.
    from relia_core.degradation.wiener_fit import fit_wiener

    return fit_wiener(data, trend=trend)


def check_wear(fit: WearFit) -> WearChecks:
    """Likelihood-ratio tests against the neighbouring models, and tests of the steps."""
    data, is_gamma = fit.data, fit.law.process == "gamma"
    several = np.count_nonzero(fit.steps_in_state) > 1
    pooled = data.without_states()

    def against(other: Callable[[], WearFit]) -> RatioTest | None:
        with suppress(NoEstimateError):
            small, large = sorted([fit, other()], key=lambda one: one.size)
            return chi_square_test(
                2 * (large.log_likelihood - small.log_likelihood), large.size - small.size
            )
        return None

    if not is_gamma:
        states = against(lambda: _wiener(pooled)) if several else None
        return WearChecks(
            states, None, against(lambda: _wiener(data, trend=True)), _units_test(fit), None, None
        )
    bends = not fit.is_steady
    steps = data.steps
    change = data.highest[steps.row] - data.highest[steps.row - 1]
    mean, variance = _step_moments(fit)
    smallest = change[change > 0].min()
    below = special.gammainc(mean**2 / variance, np.maximum(change, smallest) * mean / variance)
    # A step below the resolution lies anywhere below it.
    below *= np.where(change > 0, 1, np.random.default_rng(0).random(len(change)))
    below = np.clip(np.sort(below), 1e-12, 1 - 1e-12)
    return WearChecks(
        against(lambda: fit_gamma(pooled, accelerating=bends)) if several else None,
        against(lambda: fit_gamma(data, separate=not fit.separate, accelerating=bends))
        if several
        else None,
        against(lambda: fit_gamma(data, separate=fit.separate, accelerating=not bends)),
        _units_test(fit),
        special.ndtri(below),
        float(anderson_darling(-np.log1p(-below), np.arange(len(below), 0.0, -1))),
    )


def wear_doubts(fit: WearFit, checks: WearChecks) -> Iterator[str]:
    """What the fit did to the readings, and the reasons to doubt it."""
    yield from fit.notes
    counts, names = fit.steps_in_state, np.array(fit.data.states)
    if len(few := names[(counts > 0) & (counts < FEW_STEPS)]):
        where = f" in {listing(few)}" * (len(names) > 1)
        yield f"There are under {FEW_STEPS} steps of wear{where}: such a rate is nearly a guess."
    if fit.is_steady and checks.acceleration and checks.acceleration.p_value < 0.01:
        yield (
            f"The wear rate changes with age ({p_value(checks.acceleration.p_value)}), so this"
            " steady forecast can be far off. Fit accelerating wear."
        )
    if checks.units and checks.units.p_value < 0.05:
        yield (
            f"Some units wear faster than others ({p_value(checks.units.p_value)}), but all are"
            " forecast at the fleet's rate, so the interval is too narrow. For a unit with many"
            " readings, fit it by itself."
        )
    if checks.scores is not None and checks.anderson_darling:
        size = len(checks.scores)
        departure = np.abs(special.ndtr(checks.scores) - (np.arange(size) + 0.5) / size).max()
        if checks.anderson_darling > POOR_FIT and departure > 0.03:
            yield "The steps scatter unlike a gamma process, so the interval is rough."


def _step_moments(fit: WearFit) -> tuple[Array, Array]:
    steps = fit.data.steps
    load = fit.law.load(steps.start, steps.end - steps.start)[0]
    return fit.law.rate[0, steps.state] * load, fit.law.variance[0, steps.state] * load


def _units_test(fit: WearFit) -> RatioTest | None:
    """Each unit's total wear against what the fleet's rates give it."""
    data, steps = fit.data, fit.data.steps
    which = np.unique(data.unit[steps.row], return_inverse=True)[1]
    if which.max() < 2:
        return None
    mean, variance = _step_moments(fit)
    if fit.law.process == "wiener":
        # The gauge's errors cancel within a unit's total, but for the first and the last.
        noise = np.maximum(np.mean((steps.change - mean) ** 2 - variance), 0)
        variance = variance + noise / np.bincount(which)[which]
    excess = np.bincount(which, steps.change - mean) ** 2 / np.bincount(which, variance)
    return chi_square_test(float(excess.sum()), int(which.max()))
