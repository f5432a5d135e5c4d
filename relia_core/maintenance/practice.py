"""How a part is replaced today, as its history shows, and what that costs."""

from dataclasses import dataclass, field

import numpy as np

from relia_core.arrays import Array
from relia_core.life.models.base import Distribution
from relia_core.life.models.service import area

_MOST_AGES = 6


@dataclass(frozen=True, eq=False)
class Practice:
    """The ``shares`` of parts that are due at each of the ``ages``. The rest run to failure."""

    ages: Array = field(default_factory=lambda: np.empty(0))
    shares: Array = field(default_factory=lambda: np.empty(0))

    @classmethod
    def at_age(cls, age: float) -> "Practice":
        """Every part is due at one age."""
        return cls(np.array([age]), np.ones(1))

    @classmethod
    def seen(cls, lives: Array, was_planned: Array) -> "Practice":
        """Kaplan and Meier's estimate, in which any other end hides the age that was planned."""
        order = np.lexsort((~was_planned, lives))
        ages, planned = lives[order], was_planned[order] & (lives[order] > 0)
        if not planned.any():
            return cls()
        left = np.cumprod(1 - planned / np.arange(len(ages), 0, -1))
        shares, ages = -np.diff(left, prepend=1)[planned], ages[planned]
        starts = np.unique(np.arange(_MOST_AGES) * len(ages) // _MOST_AGES)
        totals = np.add.reduceat(shares, starts)
        return cls(np.add.reduceat(shares * ages, starts) / totals, totals)

    @property
    def usual_age(self) -> float | None:
        """The age by which half of the parts are due, if that many ever are."""
        reached = np.flatnonzero(np.cumsum(self.shares) >= 0.5)
        return float(self.ages[reached[0]]) if len(reached) else None

    @np.errstate(all="ignore")
    def rates(self, life: Distribution, thetas: Array, planned: float, failure: float) -> Array:
        """The long-run cost rate, if the life has the parameters of each column of ``thetas``."""
        lives, rest = (
            Distribution(life.model, thetas[:, :, None], life.scale),
            1 - self.shares.sum(),
        )
        cost, service = np.full(thetas.shape[1], rest * failure), np.zeros(thetas.shape[1])
        if rest > 1e-9:
            service += rest * lives.life(life.model.mean(lives.theta))[:, 0]
        if len(self.ages):
            edges = np.append([0, self.ages[0] / 2], self.ages)
            served = area(lives, edges[:-1], edges[1:]).cumsum(axis=1)[:, 1:]
            service += served @ self.shares
            cost += (planned + (failure - planned) * lives.unreliability(self.ages)) @ self.shares
        return cost / service
