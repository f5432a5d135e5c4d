"""How likely each state is, given where the stresses lie and where their thresholds are."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.monitoring.log import Stress
from relia_core.monitoring.states import Harm, code_shares, state_name, threshold_codes

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(48)
_DRAWS = 40_000


@dataclass(frozen=True, eq=False)
class StressMix:
    """Each stress's mean in past intervals, a row each, over ``readings`` readings as a rule."""

    stresses: tuple[Stress, ...]
    levels: Array
    readings: float = 1.0

    def chances(
        self, harms: Sequence[Harm], shifts: Array, *, fitted: bool = False
    ) -> dict[str, float]:
        """The chance of each state in one interval, with each stress moved by its shift.

        It is counted in the log's own readings, or taken from ``fitted`` normal or Poisson margins
        with the stresses' correlation.
        """
        if fitted:
            shares = normal_chances(self._latent_harms(harms, shifts), self._correlation)
        else:
            shares = code_shares(threshold_codes(self.levels + shifts, harms))
        names = [stress.name for stress in self.stresses]
        return {state_name(names, code): shares[code] for code in sorted(shares) if shares[code]}

    def ranges(self, harms: Sequence[Harm]) -> list[tuple[float, float]]:
        """For each stress, the span of its levels and thresholds, in which a threshold matters."""
        spans = []
        for values, harm in zip(self.levels.T, harms, strict=True):
            ends = [
                end for end in (values.min(), values.max(), harm.low, harm.high) if np.isfinite(end)
            ]
            spans.append((float(min(ends)), float(max(ends)) + (min(ends) == max(ends))))
        return spans

    @cached_property
    def mean(self) -> Array:
        """Each stress's usual level."""
        return self.levels.mean(axis=0)

    @cached_property
    def deviation(self) -> Array:
        """How much each stress's level differs between intervals."""
        return np.maximum(
            self.levels.std(axis=0, ddof=min(1, len(self.levels) - 1)),
            1e-12 * np.abs(self.mean) + 1e-100,
        )

    @cached_property
    def _correlation(self) -> Array:
        scores = (self.levels - self.mean) / self.deviation
        correlation = scores.T @ scores / max(len(scores) - 1, 1)
        np.fill_diagonal(correlation, 1)
        return correlation

    def _latent_harms(self, harms: Sequence[Harm], shifts: Array) -> list[Harm]:
        """Each threshold as the standard normal value that is passed as often."""
        latent = []
        for stress, harm, usual, deviation, shift in zip(
            self.stresses, harms, self.mean, self.deviation, shifts, strict=True
        ):
            ends, size = np.array([harm.low, harm.high]), self.readings
            # A count that also moves between levels is more variable than a Poisson one.
            if stress.is_count and deviation**2 * size < 2 * usual:
                most = np.array([np.floor(ends[0] * size), np.ceil(ends[1] * size) - 1])
                below = special.pdtr(np.clip(most, 0, 1e15), max(usual + shift, 0) * size)
                ends = special.ndtri(np.where(most < 0, 0, below))
            else:
                ends = (ends - usual - shift) / deviation
            latent.append(Harm("both", *ends))
        return latent


def normal_chances(harms: Sequence[Harm], correlation: Array) -> dict[int, float]:
    """The chance of each state code for standard normal stresses: exact for one or two."""
    ends = np.clip([(harm.low, harm.high) for harm in harms], -9, 9)
    calm = np.diff(special.ndtr(ends)).ravel()
    if len(harms) == 1:
        return {0: calm[0], 1: 1 - calm[0]}
    if len(harms) > 2:
        variances, axes = np.linalg.eigh(correlation)
        normals = np.random.default_rng(0).standard_normal((_DRAWS, len(harms)))
        draws = normals @ (axes * np.sqrt(np.maximum(variances, 0))).T
        return code_shares(threshold_codes(draws, harms))
    # Plackett's integral: what the correlation adds to the chance of each corner.
    reach = np.arcsin(np.clip(correlation[0, 1], -0.999999, 0.999999))
    angle = reach * (1 + _NODES) / 2
    h, k = ends[0][:, None, None], ends[1][None, :, None]
    added = np.exp(-(h**2 + k**2 - 2 * h * k * np.sin(angle)) / (2 * np.cos(angle) ** 2)) @ _WEIGHTS
    neither = calm.prod() + reach / (4 * np.pi) * (added * [[1, -1], [-1, 1]]).sum()
    chances = [neither, calm[1] - neither, calm[0] - neither, 1 - calm.sum() + neither]
    return dict(enumerate(np.maximum(chances, 0).tolist()))
