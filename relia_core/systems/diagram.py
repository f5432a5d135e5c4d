"""Which groups feed which, and the exact chance that a path of working groups leads through.

The groups are taken one by one. All that matters of those already taken is which later ones they
feed, so cases that agree in that are merged. That is a binary decision diagram, and it stays small.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import ReliaError
from relia_core.formatting import listing

START = -1
MOST_CASES = 50_000
# The first two cases of every level are those that are settled.
_FAILED, _WORKS = 0, 1


class _Level(NamedTuple):
    """For each case before this group, the case after it."""

    group: int
    if_works: Array
    if_fails: Array


@dataclass(frozen=True)
class Diagram:
    """``feeders`` has, for each group, the places of those that feed it, or START."""

    feeders: tuple[tuple[int, ...], ...]

    @classmethod
    def series(cls, size: int) -> "Diagram":
        """Each group after the one before."""
        return cls(tuple((place - 1,) for place in range(size)))

    @classmethod
    def named(cls, names: Sequence[str], after: Sequence[Sequence[str]]) -> "Diagram":
        """A group with nothing ``after`` follows the one before. Letter case does not matter."""
        places = {"start": START} | {name.casefold(): place for place, name in enumerate(names)}
        places |= {name: place for place, name in enumerate(names)}
        feeders = []
        for place, (name, own) in enumerate(zip(names, after, strict=True)):
            found = [places.get(one, places.get(one.casefold())) for one in own]
            if None in found:
                raise ReliaError(
                    f"{name} comes after “{own[found.index(None)]}”, but no group has that name."
                    f" There are: {listing(['start', *names], 12)}. Put ; between names."
                )
            feeders.append(tuple(sorted({one for one in found if one is not None})) or (place - 1,))
        diagram = cls(tuple(feeders))
        diagram._refuse_loops(names)
        return diagram

    @cached_property
    def fed(self) -> dict[int, list[int]]:
        """The groups that each one feeds, and those that START feeds."""
        fed: dict[int, list[int]] = {place: [] for place in range(START, len(self.feeders))}
        for place, feeders in enumerate(self.feeders):
            for feeder in feeders:
                fed[feeder].append(place)
        return fed

    @cached_property
    def order(self) -> list[int]:
        """Each group after its feeders. A train is followed to its end, which keeps cases few."""
        waiting, ready, order = [len(one) for one in self.feeders], [START], []
        while ready:
            order.append(ready.pop())
            for place in reversed(self.fed[order[-1]]):
                waiting[place] -= 1
                ready += [] if waiting[place] else [place]
        return order[1:]

    @cached_property
    def depths(self) -> dict[int, int]:
        """For each group, the most groups that lie before it on any path."""
        depths = {START: -1}
        for place in self.order:
            depths[place] = 1 + max(depths[one] for one in self.feeders[place])
        return depths

    @cached_property
    def ends(self) -> list[int]:
        """The groups that feed no other."""
        return [place for place in range(len(self.feeders)) if not self.fed[place]]

    @cached_property
    def is_series(self) -> bool:
        """Whether the system needs every group."""
        return all(len(one) == 1 for one in self.feeders) and len(self.ends) == 1

    @property
    def width(self) -> int:
        """The most cases at any level."""
        return max(len(level.if_works) for level in self._levels)

    def bypassed(self) -> list[int]:
        """The groups that make no difference to the system."""
        half = np.full(len(self.feeders), 0.5)
        return np.flatnonzero(self.importance(1 - half / 8, half / 8) == 0).tolist()

    def chances(self, works: Array, fails: Array) -> tuple[Array, Array]:
        """Those of the system, from a row for each group. Each keeps its relative precision."""
        settled = np.multiply.outer(np.array([[0.0, 1], [1, 0]]), np.ones(works.shape[1:]))
        for group, if_works, if_fails in reversed(self._levels):
            settled = works[group] * settled[if_works] + fails[group] * settled[if_fails]
        return settled[-1, 0], settled[-1, 1]

    def importance(self, works: Array, fails: Array) -> Array:
        """Birnbaum's: the system's chance of failing if a group fails, less that if it works."""
        failing, changes = np.array([1.0, 0]), []
        for group, if_works, if_fails in reversed(self._levels):
            better, worse = failing[if_works], failing[if_fails]
            changes.append(worse - better)
            failing = works[group] * better + fails[group] * worse
        reached, found = np.array([0, 0, 1.0]), np.zeros(len(works))
        for (group, if_works, if_fails), change in zip(self._levels, changes[::-1], strict=True):
            found[group] = reached @ change
            shares = np.concatenate([works[group] * reached, fails[group] * reached])
            reached = np.bincount(np.concatenate([if_works, if_fails]), shares)
        return np.maximum(found, 0)

    def through(self, values: Array) -> Array:
        """The best path's weakest value. Of lives that is the system's, and of flags its state."""
        reached: dict[int, Array] = {}
        for place in self.order:
            reached[place] = values[place]
            if START not in self.feeders[place]:
                reached[place] = np.minimum(values[place], _best(reached, self.feeders[place]))
        return _best(reached, self.ends)

    def works_with(self, is_up: Sequence[bool]) -> bool:
        """As ``through`` for a single state, for which plain Python is quicker."""
        reached = {START}
        for place in self.order:
            if is_up[place] and not reached.isdisjoint(self.feeders[place]):
                reached.add(place)
        return not reached.isdisjoint(self.ends)

    def would_restore(self, is_up: Array) -> Array:
        """For states in which the system is down, marks each group whose repair would do."""
        is_fed, leads_on = np.ones((2, *is_up.shape), dtype=bool)
        for place in self.order:
            if START not in (feeders := list(self.feeders[place])):
                is_fed[place] = (is_fed[feeders] & is_up[feeders]).any(axis=0)
        for place in reversed(self.order):
            if fed := self.fed[place]:
                leads_on[place] = (leads_on[fed] & is_up[fed]).any(axis=0)
        return is_fed & leads_on & ~is_up

    @cached_property
    def _levels(self) -> list[_Level]:
        """A case is the set of later groups that are fed, as the bits of a number."""
        bits = {place: sum(1 << one for one in fed) for place, fed in self.fed.items()}
        cases, levels, count = [bits[START]], [], 0
        for group in self.order:
            following = {0: _FAILED, -1: _WORKS}
            if_works, if_fails = [_FAILED, _WORKS], [_FAILED, _WORKS]
            for case in cases:
                rest = onward = case & ~(1 << group)
                if rest != case:
                    onward = rest | bits[group] if bits[group] else -1
                if_works.append(following.setdefault(onward, len(following)))
                if_fails.append(following.setdefault(rest, len(following)))
            levels.append(_Level(group, np.array(if_works), np.array(if_fails)))
            cases, count = list(following)[2:], count + len(following)
            if count > MOST_CASES:
                raise ReliaError(
                    "This diagram has too many cross-connections to be solved. Merge units that"
                    " stand side by side into one group."
                )
        return levels

    def _refuse_loops(self, names: Sequence[str]) -> None:
        stuck = set(range(len(names))) - set(self.order)
        if not stuck:
            return
        path = [min(stuck)]
        while path[-1] not in path[:-1]:
            path.append(min(stuck.intersection(self.feeders[path[-1]])))
        loop = path[path.index(path[-1]) :]
        others = [names[place] for place in sorted(stuck - set(loop))]
        cut_off = f" That cuts off {listing(others)} as well." if others else ""
        raise ReliaError(
            f"These groups form a loop: {' after '.join(names[place] for place in loop)}.{cut_off}"
            " Correct the After column; an empty cell means the row above."
        )


def _best(values: dict[int, Array], places: Sequence[int]) -> Array:
    return reduce(np.maximum, (values[place] for place in places))
