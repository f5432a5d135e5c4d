"""The bathtub model from parameters that come from elsewhere, and its acceleration."""

from dataclasses import dataclass

import numpy as np

from relia_core.errors import ReliaError
from relia_core.life.models.base import Distribution
from relia_core.life.models.hazard_sum import BATHTUB


@dataclass(frozen=True)
class TypedBathtub:
    """H(t) = λ1 t^β1 + λ2 t^β2 exp(kt), with no parameter negative."""

    lambda1: float
    beta1: float
    lambda2: float
    beta2: float
    k: float

    def __post_init__(self) -> None:
        first_rises = self.lambda1 > 0 and self.beta1 > 0
        second_rises = self.lambda2 > 0 and (self.beta2 > 0 or self.k > 0)
        if not (first_rises or second_rises):
            raise ReliaError(
                "With these values no unit ever fails. Give λ1 and β1, or λ2 with β2 or k."
            )

    @np.errstate(all="ignore")
    def slowed(self, factor: float) -> tuple[float, ...]:
        """The five parameters where units age this many times as slowly."""
        first, second = np.power(factor, [-self.beta1, -self.beta2])
        return self.lambda1 * first, self.beta1, self.lambda2 * second, self.beta2, self.k / factor

    @np.errstate(divide="ignore")
    def distribution(self, factor: float = 1.0) -> Distribution:
        """The lives where units age this many times as slowly."""
        theta = [
            np.log(self.lambda1),
            np.log1p(self.beta1),
            np.log(self.lambda2) + self.k,
            np.log1p(self.beta2),
            np.log1p(self.k),
        ]
        return Distribution(BATHTUB, np.array(theta), factor)
