"""The wear rate as exp(Σ effect · term), where each term is a smooth function of one stress."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from relia_core.alt.laws import LAWS, TEMPERATURES, StressLaw
from relia_core.arrays import Array
from relia_core.degradation.blocks import Blocks
from relia_core.degradation.paths.pace import Pace, Stretches
from relia_core.degradation.scenarios import Limit, Scenario
from relia_core.degradation.stresses.exposure import Exposure
from relia_core.errors import ReliaError
from relia_core.formatting import listing

# Before the readings are seen, one standard deviation of a stress mostly changes the wear rate
# by a factor of up to exp(2 × this).
_USUAL_EFFECT = 0.7
# The log beyond the last wear reading is taken in this many pieces.
_PIECES = 4
_MOST_SAMPLES = 200


@dataclass(frozen=True)
class Term:
    """A stress on the scale of its law, centred and scaled so that it rises with the stress."""

    place: int
    law: StressLaw
    centre: float
    scale: float

    def __call__(self, values: Array) -> Array:
        return (self.law.term(values) - self.centre) / self.scale


def candidate_terms(exposure: Exposure) -> list[Term]:
    """Arrhenius for a temperature. Any other stress is exponential, or if wide, a power."""
    terms = []
    for place, stress in enumerate(exposure.stresses):
        values = exposure.samples[:, place]
        if np.ptp(values) <= 1e-9 * np.abs(values).max():
            continue
        laws = ["exponential"]
        if stress.unit in TEMPERATURES and values.min() > TEMPERATURES[stress.unit][1]:
            laws = ["arrhenius"]
        elif 0 < values.min() < values.max() / 2:
            laws.append("power")
        for name in laws:
            law = StressLaw(stress.name, stress.unit if name == "arrhenius" else "", name)
            scores, way = law.term(values), -1 if LAWS[name].thermal else 1
            terms.append(Term(place, law, scores.mean(), way * scores.std() / _USUAL_EFFECT))
    return terms


class StressPace(Pace):
    """The mean of the factor over a step is exact at the effects ``near``, and of second order
    around them. That spares a pass through the whole log for each draw."""

    def __init__(self, exposure: Exposure, terms: Sequence[Term], near: Array) -> None:
        self.exposure, self.terms, self.size, self.near = exposure, tuple(terms), len(terms), near
        self._moments = exposure.step_means(self._tilted)[0]

    def scores(self, values: Array) -> Array:
        """The terms, along a last axis in place of the stresses."""
        scores = np.zeros((*values.shape[:-1], self.size))
        for column, term in enumerate(self.terms):
            scores[..., column] = term(values[..., term.place])
        return scores

    def past(self, blocks: Blocks) -> Callable[[Array], Array]:
        moments = blocks.step_means(self._moments)
        return lambda effects: self._factors(moments, effects)

    def future(self, rows: Array, scenario: Scenario, effects: Array) -> Stretches:
        """First the rest of the log, then the unit's present conditions within the limits."""
        if scenario.kind not in ("present", "persist", "mix"):
            raise ReliaError(
                "With a stress log there are no states to return to. Set an operating limit."
            )
        exposure, count = self.exposure, len(rows)
        tracks, now = exposure.track_of[exposure.data.unit[rows]], exposure.clock[rows]
        starts = np.zeros((_PIECES + 1, count))
        factor = np.ones((_PIECES + 1, len(effects), count))
        variation = np.zeros((len(effects), count))
        bounds = self.bounds(scenario.limits, count)
        for place in np.unique(tracks):
            own = np.flatnonzero(tracks == place)
            samples, intervals = self.future_samples(int(place), scenario.kind)
            distinct, which = np.unique(bounds[own], axis=0, return_inverse=True)
            low, high = distinct[:, :1], distinct[:, 1:]
            coming, varying = (
                np.exp(self.scores(np.clip(values, low, high)) @ effects.T)
                for values in (samples, intervals)
            )
            factor[-1][:, own] = coming.mean(axis=1)[which.ravel()].T
            variation[:, own] = (varying.var(axis=1) / varying.mean(axis=1) ** 2)[which.ravel()].T
            if place >= 0:
                track = exposure.tracks[place]
                known = np.maximum(track.time[-1] - now[own], 0)
                starts[:, own] = np.linspace(0, known, _PIECES + 1)
                edges = now[own] + starts[:, own]
                moments = track.means(
                    self._tilt_of(int(place)), edges[:-1].ravel(), edges[1:].ravel()
                )
                factor[:-1, :, own] = self._factors(
                    moments[0].reshape(_PIECES, len(own), -1), effects
                )
        if not starts.any():
            return Stretches(starts[-1:], factor[-1:], variation)
        return Stretches(starts, factor, variation)

    def future_samples(self, track: int, kind: str) -> tuple[Array, Array]:
        """Samples that stand for a unit's future stresses, and their means over usual intervals."""
        exposure = self.exposure
        if track < 0:
            values, length = exposure.samples, 0.0
        else:
            start = 0 if kind == "mix" else self.present_start(track)
            values = exposure.tracks[track].values[start:]
            length = exposure.tracks[track].duration[start:].sum()
        parts = int(np.clip(length / exposure.data.interval, 1, min(len(values), 20)))
        intervals = np.array([part.mean(axis=0) for part in np.array_split(values, parts)])
        if len(values) > _MOST_SAMPLES:
            # Evenly along the order of their harm, since even steps in time can fall into a cycle.
            order = np.argsort(self.scores(values) @ self.near, kind="stable")
            places = (np.arange(_MOST_SAMPLES) + 0.5) / _MOST_SAMPLES * len(values)
            values = values[order[places.astype(int)]]
        return values, intervals

    def present_start(self, track: int) -> int:
        """The first sample of the present conditions, going by the stresses that matter."""
        return self.exposure.present_start(track, [term.place for term in self.terms])

    def bounds(self, limits: Sequence[Limit], count: int) -> Array:
        """For each case, a row of lower and a row of upper limits on the stresses."""
        names = [stress.name for stress in self.exposure.stresses]
        bounds = np.full((count, 2, len(names)), np.inf) * [[-1], [1]]
        for limit in limits:
            if limit.stress not in names:
                raise ReliaError(f"There is no stress '{limit.stress}', only {listing(names)}.")
            place = names.index(limit.stress)
            bounds[:, 0, place], bounds[:, 1, place] = limit.low, limit.high
        return bounds

    def _tilt_of(self, track: int) -> Array:
        return self._tilted(self.exposure.tracks[track].values)

    def _tilted(self, values: Array) -> Array:
        """The factor at ``near``, and that times each term and each product of two."""
        scores = self.scores(values)
        products = (scores[:, :, None] * scores[:, None, :]).reshape(len(scores), -1)
        columns = np.column_stack([np.ones(len(scores)), scores, products])
        # The bound keeps the small factors from being lost in running sums of the large ones.
        return np.exp(np.clip(scores @ self.near, -10, 10))[:, None] * columns

    def _factors(self, moments: Array, effects: Array) -> Array:
        """From moments by step and case to factors by step, draw and case."""
        base, size, away = np.maximum(moments[..., :1], 1e-9), self.size, effects - self.near
        mean = moments[..., 1 : 1 + size] / base
        squares = (away[:, :, None] * away[:, None, :]).reshape(len(away), -1)
        along = mean @ away.T
        variance = np.maximum((moments[..., 1 + size :] / base) @ squares.T - along**2, 0)
        return (base * np.exp(np.minimum(along + variance / 2, 50))).transpose(0, 2, 1)
