"""Labelled failure modes: each fitted with the others suspended, then put in series."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array
from relia_core.life.comparing.groups import Fitter, Parts, fit_parts
from relia_core.life.data import LifeData
from relia_core.life.engine import quantities
from relia_core.life.fitting import fit_life
from relia_core.life.models.base import Distribution, Model, Parameter
from relia_core.life.result import Confidence, Estimate, LifeFit

_DRAWS = 6000


@dataclass(frozen=True)
class _InSeries(Model):
    """R = Π R_i. theta is the parts' thetas end to end."""

    parts: tuple[Distribution, ...]
    scale: float
    name = "modes"
    title = "All modes together"

    def _each(self, theta: Array) -> list[tuple[Model, Array, float]]:
        thetas = np.split(theta, np.cumsum([len(part.theta) for part in self.parts])[:-1])
        return [
            (p.model, own, self.scale / p.scale) for p, own in zip(self.parts, thetas, strict=True)
        ]

    def cumulative_hazard(self, theta: Array, time: Array) -> Array:
        hazards = [
            model.cumulative_hazard(own, time * size) for model, own, size in self._each(theta)
        ]
        return np.sum(hazards, axis=0)

    def log_hazard(self, theta: Array, time: Array) -> Array:
        logs = [
            model.log_hazard(own, time * size) + np.log(size)
            for model, own, size in self._each(theta)
        ]
        return np.logaddexp.reduce(logs)

    def parameters(self, theta: Array, scale: float) -> dict[str, Parameter]:
        return {}


def fit_modes(data: LifeData, fit: Fitter) -> Parts:
    """Each mode by itself."""
    return fit_parts({name: data.for_mode(name) for name in data.mode_rows}, fit)


def mode_fits(modes: Parts) -> dict[str, LifeFit]:
    """A fit for every mode. One with no slope of its own counts at a constant rate."""
    return {
        name: modes.fits.get(name) or fit_life(data, "exponential")
        for name, data in modes.data.items()
    }


def in_series(fits: Sequence[LifeFit]) -> Distribution:
    """The life of a unit that is open to all of these independent modes."""
    parts = tuple(fit.solution.distribution for fit in fits)
    theta = np.concatenate([part.theta for part in parts])
    return Distribution(_InSeries(parts, parts[0].scale), theta, parts[0].scale)


def series_estimates(fits: Sequence[LifeFit], confidence: Confidence) -> dict[str, Estimate]:
    """B10 and the mean life of the modes together, with each mode's uncertainty drawn at random."""
    fitted, rng = in_series(fits), np.random.default_rng(61649)
    thetas = np.vstack([fit.bounds_method("auto").draws(_DRAWS, rng) for fit in fits])
    found = {}
    for name, asked in (
        ("b10", quantities.b_life(fitted, np.array([0.1]))),
        ("mttf", quantities.mttf(fitted)),
    ):
        limits = np.nanquantile(
            asked(thetas), [confidence.tail, 1 - confidence.tail], method="nearest"
        )
        values = (asked(fitted.theta[:, None]), *confidence.opened(*limits))
        centre, lower, upper = (asked.restore(value).item() for value in values)
        found[name] = Estimate(
            centre, lower, upper, confidence.level, confidence.sides, "simulation"
        )
    return found
