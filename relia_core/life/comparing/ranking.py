"""Rank several models of the same data by AICc and BIC."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from relia_core.errors import NoEstimateError
from relia_core.life.data import LifeData
from relia_core.life.engine.solution import Solution
from relia_core.life.fitting import solve
from relia_core.life.models.base import Model
from relia_core.life.models.hazard_sum import ADDITIVE, BATHTUB, EXTREME, LINEAR, MODIFIED
from relia_core.life.models.log_location_scale import Exponential, Rayleigh, Weibull
from relia_core.life.models.registry import MODELS
from relia_core.life.result import LifeFit

HAZARD_MODELS = (BATHTUB, ADDITIVE, MODIFIED, LINEAR, EXTREME, Weibull(), Rayleigh(), Exponential())
LIFE_MODELS = tuple(model for model in MODELS.values() if model not in HAZARD_MODELS[:3])
SEVERAL_PARTS = (Weibull(), *(model for model in MODELS.values() if model.has_parts))
# Models whose AICc differ by less than this have about equal support.
CLOSE = 2.0


def aicc(log_likelihood: float, parameters: int, sample: int) -> float:
    """−2 ln L + 2k + 2k(k + 1)/(n − k − 1); infinite with too small a sample."""
    k, spare = parameters, sample - parameters - 1
    return -2 * log_likelihood + 2 * k + (2 * k * (k + 1) / spare if spare > 0 else np.inf)


@dataclass(frozen=True, eq=False)
class Candidate:
    """A fit with its scores, of which lower is better. The sample size is the number of units."""

    fit: LifeFit

    @property
    def title(self) -> str:
        """The model's name for people."""
        return self.fit.solution.model.title

    @property
    def size(self) -> int:
        """The number of parameters."""
        return len(self.fit.solution.maximum.theta)

    @property
    def aicc(self) -> float:
        """Lower is better. The sample size is the number of units."""
        return aicc(self.fit.log_likelihood, self.size, self.fit.data.units)

    @property
    def bic(self) -> float:
        """−2 ln L + k ln n."""
        return -2 * self.fit.log_likelihood + self.size * float(np.log(self.fit.data.units))


@dataclass(frozen=True, eq=False)
class Comparison:
    """``ranked`` is best first. A fit on a spike, or no better than its sub-model, is set aside."""

    ranked: tuple[Candidate, ...]
    set_aside: tuple[Candidate, ...]
    refused: dict[str, str]

    @property
    def close(self) -> list[Candidate]:
        """The best model, and those that the data cannot tell from it."""
        return [one for one in self.ranked if one.aicc <= self.ranked[0].aicc + CLOSE]


def compare(data: LifeData, models: Iterable[Model]) -> Comparison:
    """Fit each model by maximum likelihood."""
    solved: dict[str, Solution] = {}
    candidates, refused = [], {}
    for model in models:
        try:
            candidates.append(Candidate(LifeFit(solve(data, model, solved))))
        except NoEstimateError as error:
            refused[model.title] = str(error)
    candidates.sort(key=lambda one: (one.aicc, one.size))
    ranked = tuple(one for one in candidates if not one.fit.solution.degenerate)
    if not ranked:
        raise NoEstimateError(next(iter(refused.values())))
    return Comparison(ranked, tuple(one for one in candidates if one not in ranked), refused)
