"""Weigh the shapes of wear against the readings, and draw parameters from all that remain."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import partial

import numpy as np
from scipy import special

from relia_core.arrays import Array, even_normals
from relia_core.degradation.paths.kalman import Parameters
from relia_core.degradation.paths.likelihood import SCATTER_PARAMETERS, Likelihood
from relia_core.degradation.paths.sampling import Peak, find_peak, sample_around
from relia_core.degradation.paths.shapes import FAMILIES, ShapeFamily, stacked
from relia_core.errors import NoEstimateError

# A family whose rough log evidence is this far behind the best is not looked at more closely.
_HOPELESS = 9.0
_PER_DRAW = [one.name for one in fields(Parameters) if one.name not in ("shape", "rounding")]


@dataclass(frozen=True, eq=False)
class Posterior:
    """Weighted draws of the parameters, and the chance of each of ``FAMILIES``.

    The fleet's rate is ``shift`` above ``given.rate``, give or take ``shift_variance``.
    """

    given: Parameters
    weights: Array
    shift: Array
    shift_variance: Array
    chances: Array


def find_peaks(
    likelihood: Likelihood, families: Sequence[ShapeFamily] = ()
) -> dict[ShapeFamily, Peak]:
    """The most probable parameters in each family. Each search starts where the last best ended."""
    peaks: dict[ShapeFamily, Peak] = {}
    scatter, effects = np.zeros(SCATTER_PARAMETERS), np.zeros(likelihood.pace.size)
    for family in families or likelihood.known.families:
        shapes = 1.4 * even_normals(12, family.size, 0) if family.size else np.empty((1, 0))
        starts = [
            np.concatenate([start, shape, effects])
            for start in (scatter, np.zeros(SCATTER_PARAMETERS))
            for shape in shapes
        ]
        peaks[family] = find_peak(partial(likelihood, family), np.array(starts))
        best = max(peaks.values(), key=lambda peak: peak.log_evidence).point
        scatter, effects = best[:SCATTER_PARAMETERS], best[len(best) - len(effects) :]
    return peaks


def log_evidences(peaks: dict[ShapeFamily, Peak]) -> Array:
    """Each family's rough log evidence, with its chance beforehand."""
    return np.array([peak.log_evidence + np.log(family.odds) for family, peak in peaks.items()])


def draw_posterior(likelihood: Likelihood, peaks: dict[ShapeFamily, Peak], draws: int) -> Posterior:
    """About this many draws. An unlikely family gets more than its share, each with less weight,
    since the early end of the interval often rests on it."""
    rough = log_evidences(peaks)
    if not np.isfinite(rough.max()):
        raise NoEstimateError("No shape of wear can be fitted to these readings.")
    samples = {
        family: sample_around(partial(likelihood, family), peak)
        for (family, peak), value in zip(peaks.items(), rough, strict=True)
        if value > rough.max() - _HOPELESS
    }
    chances = special.softmax(
        [
            samples[family].log_evidence + np.log(family.odds) if family in samples else -np.inf
            for family in FAMILIES
        ]
    )
    counts = np.round(draws * np.sqrt(chances) / np.sqrt(chances).sum()).astype(int)
    parts, fits, weights = [], [], []
    for family, chance, count in zip(FAMILIES, chances, counts, strict=True):
        if count:
            # The shape's first parameter matters most to a forecast, so the draws span it evenly.
            points = samples[family].resampled(count, SCATTER_PARAMETERS if family.size else 0)
            parts.append(likelihood.parameters(family, points)[0])
            fits.append(likelihood(family, points))
            weights.append(np.full(count, chance / count))
    given = Parameters(
        shape=stacked([part.shape for part in parts], list(map(len, weights))),
        rounding=likelihood.rounding,
        **{name: np.concatenate([getattr(part, name) for part in parts]) for name in _PER_DRAW},
    )
    return Posterior(
        given,
        np.concatenate(weights) / chances[counts > 0].sum(),
        np.concatenate([fit.shift for fit in fits]),
        np.concatenate([fit.shift_variance for fit in fits]),
        chances,
    )
