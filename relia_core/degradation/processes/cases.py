"""What a process is asked to forecast."""

from __future__ import annotations

from dataclasses import dataclass, replace

from relia_core.arrays import Array


@dataclass(frozen=True, eq=False)
class Cases:
    """What to forecast: each case's ``gap`` to the threshold, its ``age`` and its future.

    In every ``interval`` the state is drawn afresh with the case's row of ``chances``. A
    ``schedule`` of (duration, state) takes their place; its last state lasts for good.
    """

    gap: Array
    age: Array
    chances: Array
    interval: float
    schedule: tuple[tuple[float, int], ...] = ()
    gap_error: float = 0.0

    def __len__(self) -> int:
        return len(self.gap)

    def select(self, rows: Array | slice) -> Cases:
        """Some of the cases."""
        return replace(self, gap=self.gap[rows], age=self.age[rows], chances=self.chances[rows])

    @property
    def is_random(self) -> bool:
        """Whether the future states are uncertain."""
        return not self.schedule and bool(self.chances.max(axis=1).min() < 1)
