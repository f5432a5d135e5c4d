"""The running time that a part gives: the area under its reliability curve."""

import numpy as np

from relia_core.arrays import Array
from relia_core.life.models.base import Distribution

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
# Beyond a cumulative hazard of 40, too few parts are left to add anything.
_HAZARDS = np.geomspace(1e-14, 40, 500)


def area(life: Distribution, start: Array, end: Array) -> Array:
    """∫R over each of some short stretches. A life with many parameter sets gives a row each."""
    half = (end - start) / 2
    ages = start[:, None] + np.outer(half, _NODES + 1)
    works = life.reliability(ages.ravel())
    return half * (works.reshape(*works.shape[:-1], *ages.shape) @ _WEIGHTS)


class Service:
    """∫R from 0 to any age. ``ages`` follow the life's own shape, and ``areas`` go with them."""

    def __init__(self, life: Distribution) -> None:
        with np.errstate(all="ignore"):
            ages = life.life(life.model.at_hazard(life.theta, _HAZARDS))
        ages = ages[np.isfinite(ages) & (ages > 0)]
        # Even steps in ln t as well, for the stretches in which hardly any part fails.
        self.life = life
        self.ages = np.union1d(np.append(0, ages), np.geomspace(ages.min(), ages.max(), 500))
        self.areas = np.append(0, np.cumsum(area(life, self.ages[:-1], self.ages[1:])))

    def until(self, ages: Array) -> Array:
        """The mean running time of a part that is taken out at each of these positive ages."""
        below = np.searchsorted(self.ages, ages) - 1
        return self.areas[below] + area(self.life, self.ages[below], ages)


@np.errstate(all="ignore")
def mean_life(life: Distribution) -> float:
    """Where a model reaches below the age 0, such lives count as 0."""
    if life.model.life_link != "log":
        return float(Service(life).areas[-1])
    return life.life(life.model.mean(life.theta[:, None])).item()
