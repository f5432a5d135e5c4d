"""A fitted distribution together with what is needed to put bounds on it."""

from dataclasses import dataclass
from functools import cached_property

from relia_core.arrays import Array
from relia_core.life.data import LifeData
from relia_core.life.empirical.ranks import Positions, plotting_positions
from relia_core.life.engine.likelihood import Observations, log_likelihood
from relia_core.life.engine.newton import Maximum
from relia_core.life.models.base import Distribution, Model
from relia_core.notes import Note

METHODS = {
    "mle": "maximum likelihood",
    "rrx": "rank regression (X on Y)",
    "rry": "rank regression (Y on X)",
}


@dataclass(frozen=True, eq=False)
class Solution:
    """``distribution`` is the estimate by ``method``; ``maximum`` is always the likelihood's.

    A model fitted by search has ``limits``, the least and greatest theta allowed. It is
    ``degenerate`` where it ended on a spike or collapsed into a model that it contains.
    """

    data: LifeData
    distribution: Distribution
    maximum: Maximum
    method: str = "mle"
    ranks: str = "benard"
    notes: tuple[Note, ...] = ()
    limits: Array | None = None
    degenerate: bool = False

    @property
    def model(self) -> Model:
        """The model that was fitted."""
        return self.distribution.model

    @property
    def on_spike(self) -> bool:
        """Whether a part of the model has collapsed onto one failure or a tie."""
        return any(note.code == "spike" for note in self.notes)

    @cached_property
    def observed(self) -> Observations:
        """The data, in the model's scale of time."""
        return Observations.of(self.data, self.distribution.scale)

    @cached_property
    def positions(self) -> Positions:
        """The points of the probability plot."""
        return plotting_positions(self.data, self.ranks)

    def drop(self, thetas: Array) -> Array:
        """How far the log-likelihood of each column of ``thetas`` lies below the maximum."""
        return self._top - log_likelihood(self.model, thetas, self.observed.condensed)

    @cached_property
    def _top(self) -> Array:
        return log_likelihood(self.model, self.maximum.theta[:, None], self.observed.condensed)
