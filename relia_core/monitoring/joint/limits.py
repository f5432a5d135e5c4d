"""The distribution of a squared, standardised distance from an estimated baseline."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.arrays import Array


@dataclass(frozen=True)
class DistanceLaw:
    """d' S⁻¹ d for a standard normal d in some dimensions, S having ``degrees`` of freedom.

    That is a multiple of F where d is independent of S, and of Beta where d is ``part_of_scatter``,
    as a baseline's own sample is of a covariance taken between the samples.
    """

    degrees: int
    part_of_scatter: bool = False

    def limit(self, alpha: float, dimensions: int) -> float:
        """The distance that is exceeded with probability ``alpha``."""
        p, v = dimensions, self.degrees
        if self.part_of_scatter:
            return float(v * special.betainccinv(p / 2, (v - p) / 2, alpha))
        return float(v * (1 / special.betaincinv((v - p + 1) / 2, p / 2, alpha) - 1))

    def chance(self, distance: Array, dimensions: int) -> Array:
        """The probability of a distance this large."""
        p, v = dimensions, self.degrees
        if self.part_of_scatter:
            return special.betainc((v - p) / 2, p / 2, np.maximum(1 - distance / v, 0))
        return special.betainc((v - p + 1) / 2, p / 2, v / (v + distance))

    def given_chance(self, term: Array, others: Array, dimensions: int) -> Array:
        """The same for one stress's term, given the distance of the others (Mason and Young)."""
        left = self.degrees - dimensions
        if self.part_of_scatter:
            share = term / np.maximum(self.degrees - others, 1e-300)
            return special.betainc(left / 2, 0.5, np.maximum(1 - share, 0))
        return special.betainc((left + 1) / 2, 0.5, 1 / (1 + term / (self.degrees + others)))
