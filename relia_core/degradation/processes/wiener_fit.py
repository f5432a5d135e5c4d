"""The Wiener process, read through a noisy gauge."""

from typing import NamedTuple

import numpy as np
from scipy import linalg, special

from relia_core.arrays import Array
from relia_core.degradation.data import WearData
from relia_core.degradation.processes.cases import Cases
from relia_core.degradation.processes.law import WearFit, WearLaw, parameter_normals, wear_moments
from relia_core.errors import NoEstimateError
from relia_core.formatting import counted, number
from relia_core.notes import Note

# The gauge's share of the variance of a usual step, evenly spaced in the angle whose sine² it is.
_NOISE_SHARES = np.sin((np.arange(24) + 0.5) / 24 * np.pi / 2) ** 2


class WienerLaw(WearLaw):
    """A Wiener process, whose first passage is inverse Gaussian."""

    def _alive(self, cases: Cases, time: Array, exact: bool) -> Array:
        gap = cases.gap[:, None, None]
        mean, variance = wear_moments(self, cases, time)
        if self.noise is not None:
            gap = np.maximum(gap + cases.gap_error * self.noise[:, None], 1e-9 * gap)
        deviation = np.sqrt(variance)
        crossed_back = 2 * gap * mean / variance + special.log_ndtr(-(gap + mean) / deviation)
        return special.ndtr((gap - mean) / deviation) - np.exp(crossed_back)


class _Drift(NamedTuple):
    """Generalised least squares for one share of noise."""

    rates: Array
    covariance: Array
    scatter: float
    log_determinant: float
    pull: Array


def fit_wiener(data: WearData, *, trend: bool = False) -> WearFit:
    """Steps are normal with a drift for each state, and neighbours share a reading's error.

    ``trend`` lets the drift change with age, for testing that only.
    """
    steps = data.steps
    length = (steps.end - steps.start) / data.interval
    present, state = np.unique(steps.state, return_inverse=True)
    design = np.eye(len(present))[state] * length[:, None]
    if trend:
        design = np.column_stack([design, length * (steps.start + steps.end) / steps.end.max()])
    count, spare = len(length), len(length) - design.shape[1]
    if spare < 2 or np.linalg.matrix_rank(design) < design.shape[1]:
        raise NoEstimateError(f"{counted(count, 'step')} are too few for a Wiener process.")
    linked = np.append(np.diff(steps.row) == 1, False)
    fits = [_drift(steps.change, design, length, linked, share) for share in _NOISE_SHARES]
    if min(fit.scatter for fit in fits) <= 1e-18 * (steps.change**2).sum():
        raise NoEstimateError(
            "The readings lie exactly on a straight line, or show no wear at all."
        )
    # The restricted likelihood allows for the drifts having been estimated.
    support = np.array(
        [
            -0.5
            * (spare * np.log(f.scatter) + f.log_determinant - np.linalg.slogdet(f.covariance)[1])
            for f in fits
        ]
    )
    best = int(support.argmax())
    fit, share = fits[best], _NOISE_SHARES[best]
    if (design @ fit.rates).sum() <= 0:
        raise NoEstimateError("The readings show no trend of wear, so there is no end to forecast.")

    def law(rates: Array, variances: Array, noise: Array | None) -> WearLaw:
        rate, variance = np.full((2, len(rates), len(data.states)), np.nan)
        rate[:, present], variance[:, present] = rates[:, : len(present)], variances[:, None]
        return WienerLaw(
            rate / data.interval,
            variance / data.interval,
            np.ones(len(rates)),
            noise=noise,
        )

    normals = parameter_normals(count, design.shape[1] + 3)
    weights = np.cumsum(np.exp(support - support.max()))
    chosen = np.searchsorted(weights, special.ndtr(normals[:, 0]) * weights[-1])
    scales = np.array([fits[i].scatter for i in chosen]) / special.chdtri(
        spare, special.ndtr(normals[:, 1])
    )
    rates = np.array(
        [
            fits[i].rates + np.sqrt(scale) * np.linalg.cholesky(fits[i].covariance) @ normal
            for i, scale, normal in zip(chosen, scales, normals[:, 3:], strict=True)
        ]
    )
    draws = law(rates, scales * (1 - _NOISE_SHARES[chosen]), normals[:, 2])

    scale, gauge = fit.scatter / spare, share / 2
    level = data.level.copy()
    level[steps.row] -= gauge * fit.pull
    level[steps.row - 1] += gauge * fit.pull
    # The steady-state variance of a Kalman filter for this process.
    walk = 1 - share
    error = np.sqrt(
        scale * (np.sqrt(walk**2 + 4 * walk * gauge) - walk) / 2 + scale * gauge / count
    )
    value = max(
        -0.5 * (count * np.log(2 * np.pi * f.scatter / count) + count + f.log_determinant)
        for f in fits
    )
    note = Note(
        "gauge-scatter",
        "A Wiener process was fitted, which allows readings to go back. The gauge's own scatter is"
        f" about ±{number(np.sqrt(scale * gauge), 2)} {data.wear_unit}".strip()
        + ", and the present wear is smoothed for it.",
    )
    point = law(fit.rates[None], np.array([scale * walk]), None)
    return WearFit(
        data, point, draws, value, design.shape[1] + 2, level, float(error), notes=(note,)
    )


def _drift(change: Array, design: Array, length: Array, linked: Array, share: float) -> _Drift:
    bands = np.array([(1 - share) * length + share, -share / 2 * linked])
    factor = linalg.cholesky_banded(bands, lower=True)
    solved = linalg.cho_solve_banded((factor, True), np.column_stack([design, change]))
    covariance = np.linalg.inv(design.T @ solved[:, :-1])
    rates = covariance @ (design.T @ solved[:, -1])
    pull = solved[:, -1] - solved[:, :-1] @ rates
    return _Drift(
        rates,
        covariance,
        float((change - design @ rates) @ pull),
        2 * np.log(factor[0]).sum(),
        pull,
    )
