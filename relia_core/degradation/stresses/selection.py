"""Find the stresses whose effect on the wear rate the readings show."""

import numpy as np
from scipy import special

from relia_core.degradation.paths.fitting import find_peaks, log_evidences
from relia_core.degradation.paths.likelihood import Likelihood, Scales
from relia_core.degradation.paths.sampling import Peak
from relia_core.degradation.paths.shapes import FAMILIES, ShapeFamily
from relia_core.degradation.stresses.exposure import Exposure
from relia_core.degradation.stresses.pace import StressPace, candidate_terms

# A stress is taken in where it makes the readings this many times as likely, for each stress tried.
_ODDS_NEEDED = 4
_MOST_TERMS, _LARGEST_EFFECT = 5, 6


def select_stresses(exposure: Exposure, scales: Scales) -> StressPace:
    """Add one stress at a time. Each must explain more than any shape of wear does without it."""

    def fitted(pace: StressPace, families: tuple[ShapeFamily, ...] = ()) -> dict[ShapeFamily, Peak]:
        return find_peaks(Likelihood(exposure.data, scales, pace), families)

    pace, left = StressPace(exposure, (), np.zeros(0)), candidate_terms(exposure)
    peaks = fitted(pace)
    while left and pace.size < _MOST_TERMS:
        # A stress can pass for acceleration, so each is tried with steady wear too.
        shapes = tuple(dict.fromkeys([FAMILIES[0], list(peaks)[log_evidences(peaks).argmax()]]))
        trials = [
            fitted(StressPace(exposure, (*pace.terms, term), np.append(pace.near, 0)), shapes)
            for term in left
        ]
        best = int(np.argmax([_evidence(trial) for trial in trials]))
        peak = list(trials[best].values())[log_evidences(trials[best]).argmax()]
        near = np.clip(peak.point[-pace.size - 1 :], -_LARGEST_EFFECT, _LARGEST_EFFECT)
        wider = StressPace(exposure, (*pace.terms, left[best]), near)
        wider_peaks = fitted(wider)
        needed = np.log(_ODDS_NEEDED * len(exposure.stresses))
        if not _evidence(wider_peaks) > _evidence(peaks) + needed:
            break
        pace, peaks = wider, wider_peaks
        left = [term for term in left if term.place != pace.terms[-1].place]
    return pace


def _evidence(peaks: dict[ShapeFamily, Peak]) -> float:
    return float(special.logsumexp(log_evidences(peaks)))
