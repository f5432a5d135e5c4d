"""A fitted life, as the system designer and the planner take it."""

from collections.abc import Iterable, Mapping

import numpy as np

from relia_core.life.models.base import Distribution
from relia_core.life.result import LifeFit
from relia_core.maintenance.forecast import parameter_draws
from relia_core.maintenance.plant.records import Plant
from relia_core.tables.system_table import KnownLife

DRAWS, MOST_OFFERED = 99, 50


def known_lives(
    series: str, fits: Mapping[str, LifeFit], plant: Plant | None
) -> dict[str, KnownLife]:
    """Each two-parameter Weibull, named after its data and its group."""
    lives = {}
    for group, fit in fits.items():
        life = fit.solution.distribution
        if found := life.model.as_weibull(fit.parameters):
            thetas = parameter_draws(fit, DRAWS)
            draws = as_pairs(Distribution(life.model, theta, life.scale) for theta in thetas.T)
            repair = plant.history(group).failure.repair if plant else None
            name = f"{series}: {group}" if group else series
            lives[name] = KnownLife(*found, fit.data.unit, fit.data.failures, draws, repair)
    return lives


def as_pairs(lives: Iterable[Distribution]) -> tuple[tuple[float, float], ...]:
    """β and η of each, to the few digits that a study needs to keep."""
    pairs = filter(None, (life.model.as_weibull(life.parameters) for life in lives))
    held = np.clip(np.nan_to_num(list(pairs)), 1e-300, 1e300)
    return tuple((float(f"{beta:.4g}"), float(f"{eta:.5g}")) for beta, eta in held)
