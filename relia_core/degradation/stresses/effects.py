"""What a fit says about each stress, and the conditions that a unit runs under."""

from dataclasses import dataclass

import numpy as np

from relia_core.alt.laws import TEMPERATURES
from relia_core.arrays import Array, weighted_quantiles
from relia_core.degradation.scenarios import Scenario
from relia_core.degradation.stresses.pace import StressPace
from relia_core.monitoring.log import Stress


@dataclass(frozen=True)
class Effect:
    """A rise of ``step`` around the usual level multiplies the wear rate by ``factor``.

    Wear was measured at levels within ``seen``. Where no effect is shown, ``law`` is empty.
    """

    stress: Stress
    seen: tuple[float, float]
    law: str = ""
    step: float = np.nan
    factor: float = np.nan
    lower: float = np.nan
    upper: float = np.nan

    @property
    def harms_when_low(self) -> bool:
        """Whether less of it wears faster, as less oil pressure does."""
        return self.factor < 1


@dataclass(frozen=True, eq=False)
class Conditions:
    """A unit's future stresses: their means, ranges, and whether wear was never measured there.

    They are those of its log from ``since`` to ``until``, on the clock of the readings. ``since``
    is None where that is the whole log, and ``until`` where the unit has no log.
    """

    mean: Array
    least: Array
    most: Array
    extrapolated: Array
    since: float | None
    until: float | None


@dataclass(frozen=True, eq=False)
class StressEffects:
    """``draws`` of the effects have a column for each of the pace's terms."""

    pace: StressPace
    draws: Array
    weights: Array

    def effects(self, confidence: float = 0.9) -> list[Effect]:
        """Each stress's effect, in the order of the log."""
        exposure, tail = self.pace.exposure, (1 - confidence) / 2
        spans = [(float(low), float(high)) for low, high in exposure.seen.T]
        found = list(map(Effect, exposure.stresses, spans))
        for term, draws in zip(self.pace.terms, self.draws.T, strict=True):
            stress, (low, high) = exposure.stresses[term.place], spans[term.place]
            step = 10.0 if stress.unit in TEMPERATURES else _round_step((high - low) / 2 or high)
            ends = term((low + high) / 2 + np.array([-step, step]) / 2)
            logs = weighted_quantiles(draws, self.weights, [0.5, tail, 1 - tail]) * np.diff(ends)
            found[term.place] = Effect(stress, (low, high), term.law.law, step, *np.exp(logs))
        return found

    def conditions(self, unit: int, scenario: Scenario) -> Conditions:
        """The stresses under which a unit is taken to run on."""
        pace, exposure = self.pace, self.pace.exposure
        place, since, until = int(exposure.track_of[unit]), None, None
        values = exposure.samples
        if place >= 0:
            track = exposure.tracks[place]
            start = 0 if scenario.kind == "mix" else pace.present_start(place)
            values, until = track.values[start:], float(track.time[-1])
            since = float(track.time[start]) if start else None
        values = np.clip(values, *pace.bounds(scenario.limits, 1)[0])
        mean = values.mean(axis=0)
        return Conditions(
            mean, values.min(axis=0), values.max(axis=0), self.is_beyond(mean), since, until
        )

    def is_beyond(self, means: Array) -> Array:
        """Whether each stress's mean lies clearly outside the levels at which wear was measured."""
        exposure = self.pace.exposure
        low, high = exposure.seen
        margin = 0.25 * exposure.samples.std(axis=0)
        return (means < low - margin) | (means > high + margin)


def _round_step(size: float) -> float:
    """The largest of 1, 2, 5, 10 and so on that is no greater."""
    decade = 10.0 ** np.floor(np.log10(abs(size) or 1.0))
    return float(decade * max(step for step in (1, 2, 5) if step == 1 or step * decade <= size))
