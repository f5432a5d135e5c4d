"""What every method of bounds offers."""

from abc import ABC, abstractmethod

import numpy as np

from relia_core.arrays import Array
from relia_core.life.engine.quantities import Quantity
from relia_core.life.engine.solution import Solution

# The confidence levels that the pages offer.
LEVELS = (0.6, 0.632, 0.7, 0.8, 0.9, 0.95, 0.99)
_TAILS = tuple((1 - level) / sides for level in LEVELS for sides in (1, 2))
_MOST_KEPT = 8


class Bounds(ABC):
    """A way to bound any quantity of one fit. ``title`` is its name in a report."""

    title: str

    def __init__(self, solution: Solution) -> None:
        self.solution = solution

    def covers(self, quantity: Quantity) -> bool:
        """Whether the method defines bounds on this quantity."""
        return True

    @abstractmethod
    def limits(self, quantity: Quantity, tail: float) -> tuple[Array, Array]:
        """Lower and upper limits on the working scale, each wrong with probability ``tail``."""

    def draws(self, count: int, rng: np.random.Generator) -> Array:
        """Parameter sets, as columns, that are spread as the uncertainty of the fit is."""
        theta = self.solution.distribution.theta
        root = covariance_root(self.solution.maximum.covariance)
        return theta[:, None] + root @ rng.standard_normal((len(theta), count))


class Cloud(Bounds):
    """Bounds as quantiles over many weighted parameter sets, the columns of ``thetas``."""

    thetas: Array
    weight: Array

    def __init__(self, solution: Solution) -> None:
        super().__init__(solution)
        self._curves: dict[object, dict[float, Array]] = {}
        self._values: dict[object, dict[float, Array]] = {}

    def limits(self, quantity: Quantity, tail: float) -> tuple[Array, Array]:
        at_estimate = quantity(self.solution.distribution.theta[:, None])
        key = quantity.kind, quantity.at.tobytes(), at_estimate.tobytes()
        # Single values are kept apart, so that they cannot push out the curves, which cost more.
        kept = self._curves if len(quantity.at) > 1 else self._values
        if tail not in kept.get(key, {}):
            # The sorting takes all the time, so one pass serves every level of the slider.
            tails = np.array([tail, *_TAILS])
            found = self._quantiles(quantity, np.array([tails, 1 - tails]).T)
            kept[key] = dict(zip(tails.tolist(), found.transpose(1, 2, 0), strict=True))
        lower, upper = kept[key][tail].copy()
        if len(kept) > _MOST_KEPT:
            del kept[next(iter(kept))]
        return lower, upper

    def _quantiles(self, quantity: Quantity, shares: Array) -> Array:
        found = []
        for values in np.ascontiguousarray(quantity(self.thetas).T):
            order = np.argsort(values)
            weight = self.weight[order]
            below = (np.cumsum(weight) - weight / 2) / weight.sum()
            found.append(np.interp(shares, below, values[order]))
        return np.array(found)

    def draws(self, count: int, rng: np.random.Generator) -> Array:
        """Even steps through the weights give each part of the cloud just its share."""
        totals = np.cumsum(self.weight)
        steps = (np.arange(count) + rng.random()) / count * totals[-1]
        return self.thetas[:, np.searchsorted(totals, steps)[rng.permutation(count)]]


def from_straightened(solution: Solution, offsets: Array) -> Array:
    """(μ, ln σ) at offsets from the maximum, measured in standard errors of (μ/σ, 1/σ).

    The log-likelihood of a straight-line model is concave in those two, so its contours are
    convex. A column whose slope would be 0 or less comes back as NaN.
    """
    location, log_sigma = solution.maximum.theta
    sigma = np.exp(log_sigma)
    # To first order, shift = Δμ/σ and the relative change of slope = −Δ ln σ.
    jacobian = np.diag([1 / sigma, -1.0])
    root = np.linalg.cholesky(jacobian @ solution.maximum.covariance @ jacobian)
    shift, change = root @ offsets
    slope = np.where(change > -1, 1 + change, np.nan)
    return np.array([location + sigma * shift / slope, log_sigma - np.log(slope)])


def covariance_root(covariance: Array) -> Array:
    """A matrix whose columns are independent steps of one standard error."""
    errors = np.sqrt(np.diag(covariance))
    errors = np.where(errors > 0, errors, 1)
    variances, axes = np.linalg.eigh(covariance / np.outer(errors, errors))
    return errors[:, None] * axes * np.sqrt(np.maximum(variances, 0))
