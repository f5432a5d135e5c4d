"""Fit every component of a plant at once, and rank them by B10 life."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.life.comparing.groups import fit_parts
from relia_core.life.data import LifeData
from relia_core.life.fitting import fit_life

LEAST_FAILURES = 5


@dataclass(frozen=True, eq=False)
class Ranking:
    """Shortest B10 first. ``unranked`` gives the reason for each component without a place."""

    names: list[str]
    failures: Array
    beta: Array
    eta: Array
    b10: Array
    lower: Array
    upper: Array
    unranked: dict[str, str]


def rank_components(data: LifeData, confidence: float) -> Ranking:
    """A Weibull for each group, with Fisher's bounds, which are quick enough for thousands."""
    parts = {name: data.select(rows) for name, rows in data.group_rows.items()}
    few = {
        name: f"{part.failures} of the {LEAST_FAILURES} failures needed."
        for name, part in parts.items()
        if part.failures < LEAST_FAILURES
    }
    found = fit_parts({name: part for name, part in parts.items() if name not in few}, fit_life)
    solutions = [fit.solution for fit in found.fits.values()]
    location, log_sigma = np.reshape([one.maximum.theta for one in solutions], (-1, 2)).T
    covariance = np.reshape([one.maximum.covariance for one in solutions], (-1, 2, 2))
    eta = np.array([one.distribution.scale for one in solutions]) * np.exp(location)
    drop = np.exp(log_sigma) * np.log(-np.log(0.9))
    variance = covariance[:, 0, 0] + 2 * drop * covariance[:, 0, 1] + drop**2 * covariance[:, 1, 1]
    b10, factor = (
        eta * np.exp(drop),
        np.exp(special.ndtri((1 + confidence) / 2) * np.sqrt(variance)),
    )
    failures, order = np.array([one.data.failures for one in solutions]), np.argsort(b10)
    names = list(found.fits)
    failures, beta, eta, b10, lower, upper = (
        values[order]
        for values in (failures, np.exp(-log_sigma), eta, b10, b10 / factor, b10 * factor)
    )
    return Ranking(
        [names[at] for at in order], failures, beta, eta, b10, lower, upper, few | found.refused
    )
