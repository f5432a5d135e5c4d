"""The designs that no other beats on both cost and hazard, in any diagram."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array, spread_indices
from relia_core.systems.design import Designs, Options, frontier
from relia_core.systems.diagram import Diagram
from relia_core.systems.system import combined_hazard

# Designs times the diagram's size, in one evaluation.
_MOST_WORK = 4_000_000
_MOST_ROUNDS = 60


@dataclass(frozen=True, eq=False)
class Front:
    """The cheapest first. It ``is_complete`` unless a local search had to do."""

    designs: Designs
    is_complete: bool


def front_of(diagram: Diagram, options: Sequence[Options], weight_limit: float = np.inf) -> Front:
    """A series keeps designs that are too heavy, since its allocation deals with those."""
    if diagram.is_series:
        return Front(frontier(options), is_complete=True)
    counts = np.array([len(one.sizes) for one in options])
    most = _MOST_WORK // (diagram.width + len(options))
    if math.prod(counts.tolist()) <= most:
        every = np.indices(counts.tolist()).reshape(len(counts), -1).T
        return Front(_unbeaten(diagram, options, every, weight_limit)[0], is_complete=True)
    # The search starts from the same number of spares everywhere, and moves one unit at a time.
    choices = np.minimum(np.arange(counts.max())[:, None], counts - 1)
    steps = np.vstack([np.eye(len(counts), dtype=int), -np.eye(len(counts), dtype=int)])
    designs, choices = _unbeaten(diagram, options, choices, weight_limit)
    for _ in range(_MOST_ROUNDS):
        some = choices[spread_indices(len(choices), max(most // len(steps) // 4, 8))]
        near = np.clip(some[:, None] + steps, 0, counts - 1).reshape(-1, len(counts))
        earlier = designs.hazard
        designs, choices = _unbeaten(diagram, options, np.vstack([choices, near]), weight_limit)
        if np.array_equal(earlier, designs.hazard):
            break
    return Front(designs, is_complete=False)


def _unbeaten(
    diagram: Diagram, options: Sequence[Options], choices: Array, weight_limit: float
) -> tuple[Designs, Array]:
    """Each row of ``choices`` has a place among each group's options. The first is the smallest."""

    def picked(name: str) -> Array:
        return np.array(
            [getattr(one, name)[own] for one, own in zip(options, choices.T, strict=True)]
        )

    cost, weight = picked("cost").sum(axis=0), picked("weight").sum(axis=0)
    hazard = np.minimum(combined_hazard(diagram, picked("hazard")), 700)
    order = np.lexsort((hazard, cost))
    order = order[weight[order] <= max(weight_limit * (1 + 1e-12), weight[0])]
    order = order[hazard[order] < np.append(np.inf, np.minimum.accumulate(hazard[order])[:-1])]
    return Designs(picked("sizes").T[order], hazard[order], cost[order], weight[order]), choices[
        order
    ]
