"""What is normal: the mean and the scatter of the stresses while the machine was healthy."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import NoEstimateError
from relia_core.formatting import counted, listing
from relia_core.monitoring.joint.transformation import Transformation
from relia_core.monitoring.log import StressLog

_SET_ASIDE = "Leave such a stress out, or use the automatic chart."


@dataclass(frozen=True, eq=False)
class Baseline:
    """``covariance`` is that of one reading, with ``degrees`` of freedom.

    It is ``pooled`` within subgroups, or else taken between the samples.
    """

    log: StressLog
    mean: Array
    covariance: Array
    degrees: int
    pooled: bool

    @classmethod
    def of(cls, log: StressLog, *, between: bool = False) -> Baseline:
        """Raises NoEstimateError, naming the stresses, where they cannot be charted together."""
        log = log.without_gaps()
        stresses, within = len(log.stresses), len(log.values) - len(log)
        # A few doubled samples among single readings are no basis for a pooled covariance.
        pooled = not between and within >= max(len(log) / 2, stresses)
        if len(log) < (2 if pooled else stresses + 2):
            raise NoEstimateError(
                f"A baseline of {counted(len(log), 'sample')} is too short for"
                f" {counted(stresses, 'stress', 'stresses')}: it takes at least"
                f" {2 if pooled else stresses + 2}, and 25 or more to be dependable."
            )
        mean = np.average(log.means, axis=0, weights=log.sizes)
        if pooled:
            offsets = log.values - np.repeat(log.means, log.rows, axis=0)
            weight, degrees = log.weight, within
        else:
            offsets, weight, degrees = log.means - mean, log.sizes, len(log) - 1
        baseline = cls(log, mean, (offsets.T * weight) @ offsets / degrees, degrees, pooled)
        baseline._require_independent()
        return baseline

    @cached_property
    def readings(self) -> float:
        """How many readings the mean rests on."""
        return float(self.log.sizes.sum())

    @cached_property
    def deviation(self) -> Array:
        """The standard deviation of one reading of each stress."""
        return np.sqrt(np.diag(self.covariance))

    @cached_property
    def correlation(self) -> Array:
        """The correlations of the stresses."""
        return self.covariance / np.outer(self.deviation, self.deviation)

    @cached_property
    def whitener(self) -> Array:
        """The symmetric inverse root of the correlation: each column stays its own stress's."""
        variances, axes = np.linalg.eigh(self.correlation)
        return (axes / np.sqrt(variances)) @ axes.T

    @cached_property
    def transformation(self) -> Transformation:
        """What makes the baseline's decorrelated stresses symmetric."""
        return Transformation.of(self.standardise(self.log) @ self.whitener)

    def standardise(self, log: StressLog) -> Array:
        """Each sample's distance from normal in each stress, in standard errors."""
        scores = (log.means - self.mean) / self.deviation
        return scores if log.sizes.max() == 1 else scores * np.sqrt(log.counts, dtype=float)

    def _require_independent(self) -> None:
        names = np.array([stress.column or stress.name for stress in self.log.stresses])
        if (constant := self.deviation <= 1e-12 * np.abs(self.mean)).any():
            where = "within the baseline's subgroups" if self.pooled else "in the baseline"
            raise NoEstimateError(
                f"There is no variation {where} in {listing(names[constant])}, so there is no"
                f" normal range to judge it by. {_SET_ASIDE}"
            )
        variances, axes = np.linalg.eigh(self.correlation)
        if variances[0] < 1e-6:
            raise NoEstimateError(
                f"{listing(names[np.abs(axes[:, 0]) > 0.02])} are collinear: one follows from the"
                f" rest, as a copy, a sum or another unit would. {_SET_ASIDE}"
            )
