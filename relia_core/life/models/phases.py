"""Where a fitted failure rate leaves early life and enters wear-out."""

from dataclasses import dataclass

import numpy as np

from relia_core.life.models.base import Distribution


@dataclass(frozen=True)
class Phases:
    """Ages, each 0 where the phase is absent or starts from new, and None where it is not seen."""

    early_life_ends: float | None
    wear_out_starts: float | None


def life_phases(fitted: Distribution, longest: float, margin: float) -> Phases:
    """Useful life is where the rate is within ``margin`` (0.5 for 50 %) of its lowest.

    Only ages up to ``longest`` count. A rate that still falls there has not left early life.
    """
    ages = longest * np.concatenate(
        [np.geomspace(1e-12, 1e-3, 400), np.linspace(1e-3, 1, 4000)[1:]]
    )
    rate = np.maximum(fitted.hazard(ages), 1e-300)
    lowest = int(rate.argmin())
    excess = np.log(rate / rate[lowest] / (1 + margin))
    useful = np.flatnonzero(excess <= 0)

    def crossing(inside: int, outside: int) -> float:
        age = float(np.interp(0, excess[[inside, outside]], ages[[inside, outside]]))
        return age if age > 1e-6 * longest else 0.0

    first, last = useful[0], useful[-1]
    early = 0.0 if first == 0 else None if lowest == len(ages) - 1 else crossing(first, first - 1)
    return Phases(early, None if last == len(ages) - 1 else crossing(last, last + 1))
