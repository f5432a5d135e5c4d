"""Rank several models of the same data, by their fit less a price for each parameter."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from relia_core.errors import NoEstimateError
from relia_core.life.data import LifeData
from relia_core.life.engine.solution import Solution
from relia_core.life.fitting import solve
from relia_core.life.models.base import Model
from relia_core.life.models.hazard_sum import (
    ADDITIVE,
    BATHTUB,
    EXTREME,
    LINEAR,
    MODIFIED,
    RANDOM_AND_WEIBULL,
)
from relia_core.life.models.log_location_scale import Exponential, Rayleigh, Weibull
from relia_core.life.models.registry import MODELS
from relia_core.life.result import LifeFit

BATHTUB_SHAPED = (BATHTUB, ADDITIVE, MODIFIED)
HAZARD_MODELS = (
    *BATHTUB_SHAPED,
    RANDOM_AND_WEIBULL,
    LINEAR,
    EXTREME,
    Weibull(),
    Rayleigh(),
    Exponential(),
)
LIFE_MODELS = tuple(model for model in MODELS.values() if model not in BATHTUB_SHAPED)
SEVERAL_PARTS = (Weibull(), *(model for model in MODELS.values() if model.has_parts))
# Models whose scores differ by less than this have about equal support.
CLOSE = 2.0
# A lead of this much in BIC is strong evidence (Kass and Raftery, 1995).
CLEAR_LEAD = 6.0


def aicc(log_likelihood: float, parameters: int, sample: int) -> float:
    """−2 ln L + 2k + 2k(k + 1)/(n − k − 1); infinite with too small a sample."""
    k, spare = parameters, sample - parameters - 1
    return -2 * log_likelihood + 2 * k + (2 * k * (k + 1) / spare if spare > 0 else np.inf)


@dataclass(frozen=True, eq=False)
class Candidate:
    """A fit with its scores, of which lower is better."""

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
    def score(self) -> float:
        """What the ranking goes by: BIC on the number of failures, corrected for few units.

        A model of several parts gains much by chance, since it can place a part anywhere. AICc's
        price of 2 for a parameter does not cover that, so it is only the least price here.
        """
        data = self.fit.data
        spare = data.units - self.size - 1
        if spare <= 0:
            return np.inf
        price = max(float(np.log(data.failures)), 2) * data.units / spare
        return -2 * self.fit.log_likelihood + self.size * price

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
        return [one for one in self.ranked if one.score <= self.ranked[0].score + CLOSE]

    def weibull_unless_rejected(self, *, bathtub_seen: bool) -> Candidate:
        """The Weibull, unless another model leads clearly, or has the bathtub that was seen.

        A model that assumes its slope would give bounds that are too narrow, so it comes last.
        """
        free = [one for one in self.ranked if one.size > 1] or list(self.ranked)
        weibull = next((one for one in free if one.fit.solution.model == Weibull()), None)
        if weibull is None:
            return free[0]
        ahead = free[: free.index(weibull)]
        bathtubs = [one for one in ahead if one.fit.solution.model in BATHTUB_SHAPED]
        if bathtub_seen and bathtubs:
            return bathtubs[0]
        return free[0] if free[0].score < weibull.score - CLEAR_LEAD else weibull


def compare(data: LifeData, models: Iterable[Model]) -> Comparison:
    """Fit each model by maximum likelihood."""
    solved: dict[str, Solution] = {}
    candidates, refused = [], {}
    for model in models:
        try:
            candidates.append(Candidate(LifeFit(solve(data, model, solved))))
        except NoEstimateError as error:
            refused[model.title] = str(error)
    candidates.sort(key=lambda one: (one.score, one.size))
    ranked = tuple(one for one in candidates if not one.fit.solution.degenerate)
    if not ranked:
        raise NoEstimateError(next(iter(refused.values())))
    return Comparison(ranked, tuple(one for one in candidates if one not in ranked), refused)
