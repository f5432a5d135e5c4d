"""The chance that gamma wear stays below the threshold, under a plan for the future states."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relia_core.arrays import Array, is_workable
from relia_core.degradation.processes.cases import Cases
from relia_core.degradation.processes.law import (
    WearLaw,
    interval_loads,
    scheduled_loads,
    wear_moments,
)
from relia_core.errors import ReliaError

# Abate and Whitt's Euler inversion: e^−19 is its error, and 12 partial sums are averaged.
_DAMPING, _AVERAGED = 19.0, 12
# Beyond this many scales in the gap, the wear is so nearly normal that two moments describe it.
_MOST_SCALES = 3000


class GammaLaw(WearLaw):
    """A gamma process, whose scale is variance/rate."""

    @classmethod
    def from_shapes(cls, shape_rate: ArrayLike, scale: ArrayLike, power: float = 1.0) -> "GammaLaw":
        """Wear over (s, t] is Gamma(shape_rate · (t^power − s^power), scale), in each state."""
        shapes, scales = np.broadcast_arrays(np.atleast_2d(shape_rate), scale)
        if not (
            is_workable(np.array([shapes, scales])).all() and shapes.min() > 0 and scales.min() > 0
        ):
            raise ReliaError("Each state needs a shape and a scale above 0, of a sensible size.")
        return cls(shapes * scales, shapes * scales**2, np.array([power]))

    @cached_property
    @np.errstate(all="ignore")
    def scale(self) -> Array:
        """The scale: a column for each state, or one for all where they share it."""
        scale = self.variance / self.rate
        first = np.fmax.reduce(scale, axis=1, keepdims=True)
        scale = np.where(np.isnan(scale), first, scale)
        return first if np.allclose(scale, first, rtol=1e-12, atol=0) else scale

    def _alive(self, cases: Cases, time: Array, exact: bool) -> Array:
        mixed = cases.is_random or (cases.schedule and self.scale.shape[1] > 1)
        if exact and mixed and (sharpness := cases.gap.max() / self.scale[0].min()) < _MOST_SCALES:
            return _inverted(self, cases, time, 8 + int(2.5 * np.sqrt(sharpness)))
        mean, variance = wear_moments(self, cases, time)
        return special.gammainc(mean**2 / variance, cases.gap[:, None, None] * mean / variance)


def _inverted(law: GammaLaw, cases: Cases, time: Array, terms: int) -> Array:
    """P(wear < gap), from the product over the intervals of Σ p (1 + θu)^(−shape)."""
    order = np.arange(terms + _AVERAGED)
    nodes = _DAMPING / 2 + np.pi * 1j * order
    share_of_sums = np.minimum(special.bdtrc(np.maximum(order - terms, -1), _AVERAGED, 0.5), 1)
    weights = np.exp(_DAMPING / 2) * (-1.0) ** order * share_of_sums / nodes
    weights[0] /= 2
    # By case, set, state and node: the logarithm of the transform for one unit of load.
    arguments = law.scale[None, :, :, None] * nodes / cases.gap[:, None, None, None]
    exponent = -(law.known[0] / law.scale)[None, :, :, None] * np.log1p(arguments)
    if cases.schedule:
        return (np.exp(scheduled_loads(law, cases, time) @ exponent) @ weights).real
    load, whole, chunk = interval_loads(law, cases, time)
    if (law.power == 1).all():
        chunk = np.full((1, 1, 1), cases.interval)

    def one_interval(loads: Array) -> Array:
        used = np.flatnonzero(cases.chances.any(axis=0))
        parts = (
            cases.chances[:, state, None, None, None]
            * np.exp(loads[..., None] * exponent[:, :, None, state])
            for state in used
        )
        return sum(parts, np.array(1e-300))

    transform = np.exp(whole[..., None] * np.log(one_interval(chunk))) * one_interval(
        load - whole * chunk
    )
    return (transform @ weights).real
