"""Check a fitted process: do the states differ, is the wear steady, does it fit?"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.degradation.processes.gamma_fit import fit_gamma
from relia_core.degradation.processes.law import WearFit
from relia_core.errors import NoEstimateError
from relia_core.formatting import listing, p_value
from relia_core.life.checks.goodness_of_fit import anderson_darling
from relia_core.life.comparing.ratio_test import RatioTest, chi_square_test
from relia_core.notes import Note

FEW_STEPS = 5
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


def against(fit: WearFit, other: Callable[[], WearFit]) -> RatioTest | None:
    """The likelihood-ratio test against a neighbouring model; None if that cannot be fitted."""
    with suppress(NoEstimateError):
        small, large = sorted([fit, other()], key=lambda one: one.size)
        return chi_square_test(
            2 * (large.log_likelihood - small.log_likelihood), large.size - small.size
        )
    return None


def check_gamma(fit: WearFit) -> WearChecks:
    """Tests against the neighbouring gamma processes, and tests of the steps."""
    data, bends = fit.data, not fit.is_steady
    several, pooled = np.count_nonzero(data.steps_in_state) > 1, data.without_states()
    steps = data.steps
    change = data.highest[steps.row] - data.highest[steps.row - 1]
    mean, variance = _step_moments(fit)
    smallest = change[change > 0].min()
    below = special.gammainc(mean**2 / variance, np.maximum(change, smallest) * mean / variance)
    # A step below the resolution lies anywhere below it.
    below *= np.where(change > 0, 1, np.random.default_rng(0).random(len(change)))
    below = np.clip(np.sort(below), 1e-12, 1 - 1e-12)
    return WearChecks(
        against(fit, lambda: fit_gamma(pooled, accelerating=bends)) if several else None,
        against(fit, lambda: fit_gamma(data, separate=not fit.separate, accelerating=bends))
        if several
        else None,
        against(fit, lambda: fit_gamma(data, separate=fit.separate, accelerating=not bends)),
        units_test(fit, noisy_gauge=False),
        special.ndtri(below),
        float(anderson_darling(-np.log1p(-below), np.arange(len(below), 0.0, -1))),
    )


def wear_doubts(fit: WearFit, checks: WearChecks) -> Iterator[Note]:
    """What the fit did to the readings, and the reasons to doubt it."""
    yield from fit.notes
    counts, names = fit.data.steps_in_state, np.array(fit.data.states)
    if len(few := names[(counts > 0) & (counts < FEW_STEPS)]):
        where = f" in {listing(few)}" if len(names) > 1 else ""
        yield Note(
            "few-steps",
            f"There are under {FEW_STEPS} steps of wear{where}: such a rate is nearly a guess.",
        )
    if fit.is_steady and checks.acceleration and checks.acceleration.p_value < 0.01:
        yield (
            Note(
                "rate-changes",
                f"The wear rate changes with age ({p_value(checks.acceleration.p_value)}), so this"
                " steady forecast can be far off. The automatic model allows for that.",
            )
        )
    if checks.units and checks.units.p_value < 0.05:
        yield (
            Note(
                "units-differ",
                f"Some units wear faster than others ({p_value(checks.units.p_value)}), but all are"
                " forecast at the fleet's rate, so the interval is too narrow. The automatic model"
                " gives each its own rate.",
            )
        )
    if checks.scores is not None and checks.anderson_darling:
        size = len(checks.scores)
        departure = np.abs(special.ndtr(checks.scores) - (np.arange(size) + 0.5) / size).max()
        if checks.anderson_darling > POOR_FIT and departure > 0.03:
            yield Note(
                "poor-fit", "The steps scatter unlike a gamma process, so the interval is rough."
            )


def _step_moments(fit: WearFit) -> tuple[Array, Array]:
    steps = fit.data.steps
    load = fit.law.load(steps.start, steps.end - steps.start)[0]
    return fit.law.rate[0, steps.state] * load, fit.law.variance[0, steps.state] * load


def units_test(fit: WearFit, *, noisy_gauge: bool) -> RatioTest | None:
    """Each unit's total wear against what the fleet's rates give it."""
    data, steps = fit.data, fit.data.steps
    which = np.unique(data.unit[steps.row], return_inverse=True)[1]
    if which.max() < 2:
        return None
    mean, variance = _step_moments(fit)
    if noisy_gauge:
        # The gauge's errors cancel within a unit's total, but for the first and the last.
        noise = np.maximum(np.mean((steps.change - mean) ** 2 - variance), 0)
        variance = variance + noise / np.bincount(which)[which]
    excess = np.bincount(which, steps.change - mean) ** 2 / np.bincount(which, variance)
    return chi_square_test(float(excess.sum()), int(which.max()))
