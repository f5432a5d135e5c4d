"""The likelihood of a study, as a function of the life model's parameters and the law's slopes."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from relia_core.alt.data import AltData
from relia_core.alt.laws import Relation
from relia_core.arrays import Array
from relia_core.errors import NoEstimateError
from relia_core.life.engine.likelihood import Observations, ObservedRows, log_terms
from relia_core.life.models.base import Model

_BLOCK = 200_000


@dataclass(frozen=True, eq=False)
class LawTerms:
    """The law's terms, turned so that over the tested levels they are centred and uncorrelated.

    That keeps nearly collinear terms accurate, and makes a fit blind to the stresses' units.
    """

    relation: Relation
    centre: Array
    turn: Array
    mean_offset: float

    @classmethod
    def of(cls, study: AltData, relation: Relation) -> "LawTerms":
        """Raises NoEstimateError, with the reason, where the levels cannot determine the law."""
        terms, offset = relation.terms(study.levels)
        _require_spread(study.levels, relation, "was tested")
        if study.steps is None:
            _require_spread(study.levels[study.failures > 0], relation, "has failures")
        centre, size = terms.mean(axis=0), terms.std(axis=0)
        _, values, axes = np.linalg.svd((terms - centre) / size, full_matrices=False)
        turn = axes.T / values * np.sqrt(len(terms)) / size[:, None]
        return cls(relation, centre, turn, float(offset.mean()))

    @property
    def size(self) -> int:
        """The number of slopes."""
        return len(self.centre)

    def at(self, conditions: ArrayLike) -> tuple[Array, Array]:
        """The turned terms and the offset of each condition."""
        terms, offset = self.relation.terms(conditions)
        return (terms - self.centre) @ self.turn, offset - self.mean_offset

    def shift(self, theta: Array, conditions: ArrayLike) -> Array:
        """ln of life at each condition over life at the centre. The slopes end ``theta``."""
        terms, offset = self.at(conditions)
        return theta[len(theta) - self.size :].T @ terms.T + offset


@dataclass(frozen=True, eq=False)
class Surface:
    """The log-likelihood of each column of parameters, by cumulative exposure."""

    study: AltData
    design: LawTerms
    model: Model
    scale: float

    @cached_property
    def _observed(self) -> Observations:
        return Observations.of(self.study.data, 1.0)

    def __call__(self, thetas: Array) -> Array:
        blocks = -(-thetas.shape[1] * len(self.study.level) // _BLOCK)
        parts = np.array_split(thetas, min(blocks, thetas.shape[1]), axis=1)
        return np.concatenate([self._block(part) for part in parts])

    @np.errstate(all="ignore")
    def _block(self, thetas: Array) -> Array:
        study, observed = self.study, self._observed
        log_rates = -self.design.shift(thetas, study.levels) - np.log(self.scale)
        rates = np.exp(log_rates)

        def moved(rows: ObservedRows) -> ObservedRows:
            if rows.time.ndim == 1:
                return replace(rows, time=study.exposure(rates, rows.index, rows.time))
            ends = [study.exposure(rates, rows.index, end) for end in rows.time.T]
            return replace(rows, time=np.stack(ends, axis=-1))

        exact, right, left, interval, entry = map(moved, observed.kinds)
        exposed = Observations(exact, right, left, interval, entry, 1.0)
        values = log_terms(self.model, thetas[: len(thetas) - self.design.size, :, None], exposed)
        values += log_rates[:, study.level[exact.index]] @ exact.weight
        return np.where(np.isfinite(values), values, -np.inf)


def _require_spread(levels: Array, relation: Relation, how: str) -> None:
    if not len(levels):
        raise NoEstimateError("No unit failed, so the test cannot say how stress shortens life.")
    for stress, values in zip(relation.stresses, levels.T, strict=True):
        if np.ptp(values) == 0 and stress.known is None:
            raise NoEstimateError(
                f"Only one level of {stress.name} {how} ({stress.text(values[0])}), so its effect"
                " on life is unknown. That takes failures at two levels or more. Give its known"
                " activation energy or exponent (in a command, --activation-energy or --exponent),"
                " leave this stress out, or use the Weibull page for life at that one level."
            )
    terms = relation.terms(levels)[0]
    if relation.known:
        return
    # Stresses in step leave the curvature of their laws as the only thing that parts them.
    if levels.shape[1] == 2 and any(
        abs(np.corrcoef(pair.T)[0, 1]) > 0.9999 for pair in (levels, terms[:, :2])
    ):
        first, second = (stress.name for stress in relation.stresses)
        raise NoEstimateError(
            f"{first} and {second} move together in all that {how}, so their effects cannot be told"
            " apart. Test a condition in which only one of them changes, or leave one out."
        )
    standard = (terms - terms.mean(axis=0)) / (terms.std(axis=0) + 1e-300)
    if np.linalg.matrix_rank(standard, tol=1e-8) < terms.shape[1]:
        raise NoEstimateError(
            "The generalised Eyring law needs failures at five conditions or more, with three"
            " temperatures among them and the other stress varied at two. Choose a simpler law."
        )
