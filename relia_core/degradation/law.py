"""A wear process with its parameters, and a fit of one to readings."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relia_core.arrays import Array, is_workable
from relia_core.degradation.data import WearData
from relia_core.errors import ReliaError

PROCESSES = {"gamma": "Gamma process", "wiener": "Wiener process"}


@dataclass(frozen=True, eq=False)
class WearLaw:
    """The mean and variance of wear per unit of load: a row for each set of parameters, and a
    column for each state. A state without data has NaN.

    The load by the age t is T (t/T)^power, which is t itself for steady wear. A gamma process has
    the scale variance/rate. ``noise`` is each set's draw of the error in the present level.
    """

    process: str
    rate: Array
    variance: Array
    power: Array
    time_scale: float = 1.0
    noise: Array | None = None

    @classmethod
    def gamma(cls, shape_rate: ArrayLike, scale: ArrayLike, power: float = 1.0) -> WearLaw:
        """Wear over (s, t] is Gamma(shape_rate · (t^power − s^power), scale), in each state."""
        shapes, scales = np.broadcast_arrays(np.atleast_2d(shape_rate), scale)
        if not (
            is_workable(np.array([shapes, scales])).all() and shapes.min() > 0 and scales.min() > 0
        ):
            raise ReliaError("Each state needs a shape and a scale above 0, of a sensible size.")
        return cls("gamma", shapes * scales, shapes * scales**2, np.array([power]))

    @cached_property
    def known(self) -> tuple[Array, Array]:
        """The rate and the variance, with 0 for a state without data."""
        return np.nan_to_num(self.rate), np.nan_to_num(self.variance)

    @cached_property
    @np.errstate(all="ignore")
    def scale(self) -> Array:
        """A gamma process's scale: a column for each state, or one for all where they share it."""
        scale = self.variance / self.rate
        first = np.fmax.reduce(scale, axis=1, keepdims=True)
        scale = np.where(np.isnan(scale), first, scale)
        return first if np.allclose(scale, first, rtol=1e-12, atol=0) else scale

    def load(self, age: Array, time: Array) -> Array:
        """The load from ``age`` to ``age + time``. The sets of parameters lie along axis −2."""
        power, scale = self.power[:, None], self.time_scale
        if (power == 1).all():
            return time + 0 * (age + power)
        return scale * (((age + time) / scale) ** power - (age / scale) ** power)


@dataclass(frozen=True, eq=False)
class WearFit:
    """``law`` is the estimate, and ``draws`` are sets of parameters spread as its uncertainty is.

    ``level`` is the best value of the true level at each reading, give or take ``level_error``.
    """

    data: WearData
    law: WearLaw
    draws: WearLaw
    log_likelihood: float
    size: int
    level: Array
    level_error: float = 0.0
    separate: bool = False
    notes: tuple[str, ...] = ()

    @property
    def steps_in_state(self) -> Array:
        """How many steps each state's rate rests on."""
        return np.bincount(self.data.steps.state, minlength=len(self.data.states))

    @property
    def is_steady(self) -> bool:
        """Whether the rate does not change with age."""
        return bool(self.law.power[0] == 1)


def even_normals(steps: int, dimensions: int) -> Array:
    """Seeded standard normal rows that are evenly spread and exactly uncorrelated.

    Few are needed once there are so many steps that the parameters are all but known.
    """
    count = max(64 if steps < 500 else 16, 4 * dimensions)
    rng, evenly = np.random.default_rng(1120), special.ndtri((np.arange(count) + 0.5) / count)
    normals = np.column_stack([rng.permutation(evenly) for _ in range(dimensions)])
    variances, axes = np.linalg.eigh(normals.T @ normals / count)
    return normals @ (axes / np.sqrt(variances)) @ axes.T
