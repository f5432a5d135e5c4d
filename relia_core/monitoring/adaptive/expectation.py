"""The part of a stress that its regime, the time of day and the named conditions explain."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from relia_core.arrays import Array, robust_deviation, rough_quantile, smoothed, thinned

# A term is taken in where chance would give so good a fit this seldom.
_CLEAR = 1e-4
_MOST_FITTED = 20_000
# The weights of a condition's newest value, for a stress that follows it with a delay.
_DELAYS = (0.3, 0.1, 0.03)
# Beyond the conditions of the baseline, this share of the predicted change is in doubt.
_DOUBT_BEYOND = 0.3


@dataclass(frozen=True, eq=False)
class Terms:
    """What may explain a stress, with a row for each sample.

    ``regime`` numbers the regimes from 0. ``conditions`` are centred, and scaled to the baseline.
    An unknown time passed before the sample ``join``, unless that is 0.
    """

    regime: Array
    days: Array | None
    conditions: Array
    used: Array
    join: int

    @cached_property
    def levels(self) -> Array:
        """A column for each regime."""
        return np.eye(self.regime.max() + 1)[self.regime]

    @cached_property
    def changes(self) -> Array:
        """How often the regime has changed up to each sample."""
        return np.cumsum(np.diff(self.regime, prepend=self.regime[0]) != 0)

    @cached_property
    def pauses(self) -> Array:
        """The usual intervals to add to each sample's position, for what blurs the past.

        The regimes' levels are estimates, so a change of regime does so as a short gap does.
        """
        return 10 * self.changes + 1000 * (np.arange(len(self.regime)) >= self.join)

    @cached_property
    def waves(self) -> Array:
        """Pairs of waves with one, two and three cycles a day, as far as the baseline can show."""
        if self.days is None or np.ptp(days := self.days[self.used]) < 1.9:
            return np.empty((len(self.used), 0))
        hours = len(np.unique(np.floor(days % 1 * 24 + 1e-6)))
        angles = 2 * np.pi * np.outer(self.days % 1, 1 + np.arange(min(hours // 4, 3)))
        return np.stack([np.cos(angles), np.sin(angles)], axis=-1).reshape(len(angles), -1)

    @cached_property
    def inside(self) -> Array:
        """The conditions, drawn in to the range that the baseline has."""
        own = self.conditions[self.used]
        return np.clip(self.conditions, own.min(axis=0), own.max(axis=0))

    @cached_property
    def delayed(self) -> list[Array]:
        """For each condition, a column for each delay. All start from its first value."""
        return [
            np.column_stack([smoothed(one - one[0], weight) + one[0] for weight in _DELAYS])
            for one in self.conditions.T
        ]

    def block(self, name: tuple[str, int]) -> Array:
        """The columns of one term."""
        kind, which = name
        if kind == "cycle":
            return self.waves[:, : 2 * which + 2]
        if kind == "delay":
            return self.delayed[which]
        condition, inside = self.conditions[:, [which]], self.inside[:, [which]]
        # Outside the baseline's range, a curve runs straight on.
        return condition if kind == "slope" else inside * (2 * condition - inside)


@dataclass(frozen=True, eq=False)
class Expectation:
    """A level for each regime, and the coefficients of the terms that the baseline shows."""

    levels: Array
    effects: dict[tuple[str, int], Array]

    @classmethod
    def of(cls, terms: Terms, rows: Array, values: Array) -> Expectation:
        """From a stress's ``values`` at these rows of the baseline."""
        rows, values = thinned(rows, _MOST_FITTED), thinned(values, _MOST_FITTED)
        count = terms.conditions.shape[1]
        chosen = [("slope", which) for which in range(count)]
        best = _Fit(terms, rows, values, chosen)
        trials = [(kind, which) for kind in ("delay", "curve") for which in range(count)]
        for name in trials + [("cycle", which) for which in range(terms.waves.shape[1] // 2)]:
            rest = [one for one in chosen if not one[0] == name[0] == "cycle"]
            wider = _Fit(terms, rows, values, [*rest, name])
            if wider.is_clearly_better_than(best):
                best, chosen = wider, [*rest, name]
        levels, *effects = np.split(best.coefficients, np.cumsum(best.widths)[:-1])
        # A regime in which this stress was never read gets its usual level.
        seen = terms.levels[rows].any(axis=0)
        return cls(
            np.where(seen, levels, levels[seen].mean()), dict(zip(chosen, effects, strict=True))
        )

    @property
    def has_cycle(self) -> bool:
        return any(kind == "cycle" for kind, _ in self.effects)

    def at(self, terms: Terms) -> Array:
        """The expected value of every sample."""
        expected = self.levels[terms.regime]
        for name, coefficients in self.effects.items():
            expected += terms.block(name) @ coefficients
        return expected

    def doubt(self, terms: Terms) -> Array | float:
        """How far the expected values may be off: where the conditions are new, and at the start,
        where what came before is not known."""
        if not terms.conditions.size:
            return 0.0
        slopes, delays = np.zeros(terms.conditions.shape[1]), np.zeros(len(_DELAYS))
        for (kind, which), coefficients in self.effects.items():
            if kind in ("slope", "delay"):
                slopes[which] += coefficients.sum()
            if kind == "delay":
                delays += np.abs(coefficients)
        doubt = _DOUBT_BEYOND * np.abs(terms.conditions - terms.inside) @ np.abs(slopes)
        ages = np.arange(min(len(doubt), 200))[:, None]
        doubt[: len(ages)] += (1 - np.array(_DELAYS)) ** ages @ delays
        return doubt


class _Fit:
    """Least squares, done again with wild values drawn in."""

    def __init__(
        self, terms: Terms, rows: Array, values: Array, names: list[tuple[str, int]]
    ) -> None:
        blocks = [terms.levels[rows], *(terms.block(name)[rows] for name in names)]
        self.widths, self.design = [block.shape[1] for block in blocks], np.hstack(blocks)
        inverse = np.linalg.pinv(self.design.T @ self.design, 1e-10, hermitian=True)
        centre = rough_quantile(values)
        self.values = values = values - centre
        for _ in range(3):
            self.coefficients = inverse @ (self.values @ self.design)
            fitted = self.design @ self.coefficients
            self.left = values - fitted
            middle, reach = rough_quantile(self.left), 6 * robust_deviation(self.left)
            if not 0 < reach < np.abs(self.left - middle).max():
                break
            self.left = np.clip(self.left, middle - reach, middle + reach)
            self.values = fitted + self.left
        self.coefficients[: self.widths[0]] += centre

    def is_clearly_better_than(self, narrower: _Fit) -> bool:
        """An F test, after taking out what each value shares with the one before."""
        extra = self.design.shape[1] - narrower.design.shape[1]
        freedom = len(self.left) - self.design.shape[1] - 2
        if freedom < 10 or not narrower.left.any():
            return False
        lagged = np.clip(self.left[1:] @ self.left[:-1] / (self.left @ self.left + 1e-300), 0, 1)
        fresh, squares = self.values[1:] - lagged * self.values[:-1], []
        for design in (narrower.design, self.design):
            design = design[1:] - lagged * design[:-1]
            fitted = (
                design @ np.linalg.pinv(design.T @ design, 1e-10, hermitian=True) @ (fresh @ design)
            )
            squares.append(np.sum((fresh - fitted) ** 2))
        unexplained = squares[1] / max(squares[0], squares[1], 1e-300)
        return bool(special.betainc(freedom / 2, extra / 2, unexplained) < _CLEAR)
