"""How operating conditions change the pace of wear: by state, or by the stresses themselves."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array
from relia_core.degradation.blocks import Blocks
from relia_core.degradation.data import WearData
from relia_core.degradation.scenarios import Scenario, future_states


@dataclass(frozen=True, eq=False)
class Stretches:
    """The future in stretches of constant pace, of which the last has no end.

    ``starts`` is by stretch and case, and ``factor`` by stretch, draw and case. ``variation`` is
    the squared coefficient of variation of the factor between usual intervals.
    """

    starts: Array
    factor: Array
    variation: Array


class Pace(ABC):
    """Factors on the wear rate. ``effects`` have a row for each draw and ``size`` columns.

    Before the readings are seen, the effects are standard normal.
    """

    size: int

    @abstractmethod
    def past(self, blocks: Blocks) -> Callable[[Array], Array]:
        """The function from effects to factors, by step between the blocks, draw and case."""

    @abstractmethod
    def future(self, rows: Array, scenario: Scenario, effects: Array) -> Stretches:
        """The factors from each of these readings on."""

    def state_factors(self, effects: Array) -> Array:
        """Each state's factor, for each draw."""
        return np.ones((len(effects), 1))


class StatePace(Pace):
    """A factor for each state. With only one state, there is nothing to estimate."""

    def __init__(self, data: WearData) -> None:
        self.data = data
        self.size = len(data.states) if len(data.states) > 1 else 0

    def state_factors(self, effects: Array) -> Array:
        return np.exp(effects) if self.size else super().state_factors(effects)

    def past(self, blocks: Blocks) -> Callable[[Array], Array]:
        if not self.size:
            return lambda effects: np.ones((1, len(effects), 1))
        shares = blocks.step_means(np.eye(self.size)[self.data.steps.state])
        return lambda effects: self.state_factors(effects) @ shares.transpose(0, 2, 1)

    def future(self, rows: Array, scenario: Scenario, effects: Array) -> Stretches:
        chances, schedule = future_states(self.data, rows, scenario)
        factors = self.state_factors(effects)
        if schedule:
            durations, states = zip(*schedule, strict=True)
            starts = np.cumsum([0, *durations[:-1]])[:, None] + np.zeros(len(rows))
            planned = factors.T[list(states), :, None] + np.zeros(len(rows))
            return Stretches(starts, planned, np.zeros_like(planned[0]))
        mean = factors @ chances.T
        variation = np.maximum(factors**2 @ chances.T / mean**2 - 1, 0)
        return Stretches(np.zeros((1, len(rows))), mean[None], variation)
