"""A chart for each stress by itself: individuals with the moving range, or X̄ with s."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.errors import NoEstimateError
from relia_core.formatting import listing
from relia_core.monitoring.chart import Band, Chart, Signals
from relia_core.monitoring.log import StressLog
from relia_core.notes import Note

# The mean and the standard deviation of the range of two standard normal values, as tabulated.
_D2, _D3 = 1.128, 0.8525


@dataclass(frozen=True, eq=False)
class ShewhartChart(Chart):
    """The limits are the textbook's, and α applies to each stress by itself.

    ``deviation`` is that of one reading on an X̄ chart, and of one sample on the other.
    """

    mean: Array
    deviation: Array
    correlated: Array

    @classmethod
    @np.errstate(invalid="ignore", divide="ignore")
    def within(cls, log: StressLog, used: Array, excluded: Array, kind: str) -> ShewhartChart:
        """σ is the mean moving range over d₂, or the mean of s/c₄ over the subgroups."""
        if used.sum() < 2:
            raise NoEstimateError("The baseline needs at least 2 samples, and 25 to be dependable.")
        baseline = log.select(used)
        _require_subgroups(baseline, kind)
        weights = baseline.counts if kind == "xbar" else ~np.isnan(baseline.means)
        mean = np.nansum(baseline.means * weights, axis=0) / weights.sum(axis=0)
        scatter = scatter_of(baseline, kind) / _usual_scatter(baseline, kind)
        deviation = np.nansum(scatter, axis=0) / (~np.isnan(scatter)).sum(axis=0)
        if (flat := ~(deviation > 1e-12 * np.abs(mean))).any():
            names = listing([baseline.stresses[place].name for place in np.flatnonzero(flat)])
            raise NoEstimateError(
                f"The baseline shows no variation in {names}, so there is no normal range to judge"
                " it by. Leave such a stress out, or use the automatic chart."
            )
        offsets = np.nan_to_num(baseline.means - mean)
        lagged = (offsets[1:] * offsets[:-1]).sum(axis=0) / (offsets**2).sum(axis=0)
        correlated = lagged > max(0.2, 2.6 / np.sqrt(len(baseline)))
        return cls(log, kind, used, excluded, mean, deviation, correlated)

    @cached_property
    def scatter(self) -> Array:
        """Each sample's moving range, or its s."""
        return scatter_of(self.log, self.kind)

    def band(self, place: int, alpha: float) -> Band:
        margin = -special.ndtri(alpha / 2) * self._errors[:, place]
        centre = np.full(len(self.log), self.mean[place])
        return Band(centre, centre - margin, centre + margin)

    def scatter_band(self, place: int, alpha: float) -> Band:
        """The centre line and the limits of the chart of ranges, or of s."""
        usual = _usual_scatter(self.log, self.kind)[:, place]
        spread = np.sqrt(1 - usual**2) if self.kind == "xbar" else _D3
        centre, margin = (self.deviation[place] * one for one in (usual, spread))
        margin = -special.ndtri(alpha / 2) * margin
        return Band(centre, np.maximum(centre - margin, 0), centre + margin)

    def offsets(self, place: int) -> tuple[Array, float]:
        offsets = np.where(self.excluded, np.nan, self.log.means[:, place] - self.mean[place])
        return offsets, float(np.median(self._errors[:, place]))

    def finding(self) -> str:
        return "Each stress has the textbook's limits for independent samples, by itself."

    def against(self, log: StressLog) -> ShewhartChart:
        _require_subgroups(log, self.kind)
        none = np.zeros(len(log), dtype=bool)
        return replace(self, log=log, in_baseline=none, excluded=none)

    @property
    def alpha_is_per_stress(self) -> bool:
        return True

    def doubts(self) -> Iterator[Note]:
        if self.correlated.any():
            names = [self.log.stresses[place].name for place in np.flatnonzero(self.correlated)]
            yield (
                Note(
                    "autocorrelated",
                    f"In {listing(names)}, each baseline sample resembles the one before, so these"
                    " limits are too narrow. The automatic chart allows for that.",
                )
            )

    @cached_property
    def _errors(self) -> Array:
        sizes = self.log.counts if self.kind == "xbar" else np.ones((len(self.log), 1))
        return self.deviation / np.sqrt(np.maximum(sizes, 1))

    def _signals(self, alpha: float) -> Signals:
        scores, limit = (
            np.nan_to_num((self.log.means - self.mean) / self._errors),
            -special.ndtri(alpha / 2),
        )
        judged = ~self.excluded[:, None]
        shift = (np.sign(scores) * (np.abs(scores) > limit) * judged).astype(np.int8)
        bands = (self.scatter_band(place, alpha) for place in range(len(self.mean)))
        wide = [own > band.upper for own, band in zip(self.scatter.T, bands, strict=True)]
        limits = np.full(len(self.log), limit)
        scatter = np.column_stack(wide) & judged
        return Signals(self, alpha, scores, limits, shift.any(axis=1), shift, scatter)


@np.errstate(invalid="ignore", divide="ignore")
def scatter_of(log: StressLog, kind: str) -> Array:
    """Each sample's s, or its distance from the one before. NaN where there is none."""
    if kind != "xbar":
        return np.abs(np.diff(log.means, axis=0, prepend=np.nan))
    offsets = np.nan_to_num(log.values - np.repeat(log.means, log.rows, axis=0))
    squares = np.add.reduceat(offsets**2, log.starts)
    return np.where(log.counts > 1, np.sqrt(squares / (log.counts - 1)), np.nan)


def _require_subgroups(log: StressLog, kind: str) -> None:
    if kind == "xbar" and not log.has_subgroups:
        raise NoEstimateError(
            "The X̄ and s chart needs subgroups of several readings. For single readings, choose"
            " the individuals chart."
        )


def _usual_scatter(log: StressLog, kind: str) -> Array:
    """The mean of ``scatter_of`` for σ = 1, which is d₂ or c₄."""
    if kind != "xbar":
        return np.full(log.means.shape, _D2)
    half = (np.maximum(log.counts, 2) - 1) / 2
    return np.exp(special.gammaln(half + 0.5) - special.gammaln(half)) / np.sqrt(half)
