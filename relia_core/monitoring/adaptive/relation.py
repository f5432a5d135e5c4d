"""The usual relation between the stresses, which can break while each stays in its own band."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.arrays import Array, thinned

_FOLDS, _MOST_USED, _AT_ONCE = 5, 10_000, 50_000
# Added to each variance, so that stresses that copy each other do not signal at a rounding error.
_RIDGE = 0.01


@dataclass(frozen=True, eq=False)
class StressRelation:
    """Each sample's T², and the scaled χ² that T² followed in held-out parts of the baseline."""

    distance: Array
    scale: float
    degrees: float

    @classmethod
    def of(cls, scores: Array, used: Array) -> StressRelation | None:
        """From standardised values. None where the baseline is too short for so many stresses."""
        own, count = thinned(scores[used], _MOST_USED).astype(float), scores.shape[1]
        if count < 2 or len(own) < max(4 * count, 30):
            return None
        own, held_out = np.clip(own, -5, 5), []
        for fold in np.array_split(np.arange(len(own)), _FOLDS):
            rest = np.delete(own, fold, axis=0)
            held_out.append(_distances(own[fold] - rest.mean(axis=0), rest - rest.mean(axis=0)))
        distances = np.concatenate(held_out)
        if not distances.any():
            return None
        mean = distances.mean()
        scale = max(distances.var() / (2 * mean), 1.0)
        parts = np.array_split(scores, -(-len(scores) // _AT_ONCE))
        distance = np.concatenate([_distances(part, own) for part in parts])
        return cls(distance, float(scale), float(max(mean / scale, 1)))

    def excess(self, alpha: float) -> Array:
        """Each sample's distance over its limit."""
        return np.sqrt(self.distance / (self.scale * special.chdtri(self.degrees, alpha)))


def _distances(scores: Array, baseline: Array) -> Array:
    covariance = baseline.T @ baseline / len(baseline) + _RIDGE * np.eye(baseline.shape[1])
    components = scores @ np.linalg.inv(np.linalg.cholesky(covariance)).T
    return np.einsum("ij,ij->i", components, components)
