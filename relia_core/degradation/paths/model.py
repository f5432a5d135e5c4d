"""The default wear model, which averages over shapes of wear and gives each unit its own rate."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from relia_core.arrays import Array, weighted_quantiles
from relia_core.degradation.blocks import Blocks
from relia_core.degradation.data import WearData
from relia_core.degradation.model import StateRate, WearModel
from relia_core.degradation.paths.fitting import draw_posterior, find_peaks
from relia_core.degradation.paths.kalman import Estimates, joined, run_filter
from relia_core.degradation.paths.life import PathLife
from relia_core.degradation.paths.likelihood import Likelihood, Scales
from relia_core.degradation.paths.pace import Pace, StatePace
from relia_core.degradation.paths.shapes import FAMILIES
from relia_core.degradation.scenarios import Scenario
from relia_core.degradation.stresses.effects import StressEffects
from relia_core.degradation.stresses.exposure import Exposure
from relia_core.degradation.stresses.selection import select_stresses
from relia_core.formatting import counted, level, number, rough_share, short, with_unit
from relia_core.monitoring.log import StressLog
from relia_core.notes import Note

# Cases are filtered this many at a time, which bounds the memory.
_AT_ONCE = 200
# A large fleet leaves less doubt about what its units share, so fewer draws describe it.
_DRAWS, _DRAWS_FOR_MANY, _MANY = 96, 24, 2000
# With few failures, their levels are first taken to scatter by this share of the rise to them.
_FAILURE_SCATTER = 0.15


class PathModel(WearModel):
    """Without ``levels`` at which they fail, units do so around those of the ones that ended."""

    name = "paths"

    def __init__(
        self, data: WearData, levels: Array | None, logs: Mapping[str, StressLog] | None = None
    ) -> None:
        self.data, self._learns = data, levels is None and bool(data.ended.any())
        if self._learns:
            levels = np.full(len(data.names), data.level[data.last[data.ended]].mean())
        self.scales = Scales.of(data, levels)
        by_stress = select_stresses(Exposure(data, logs), self.scales) if logs else None
        self.pace: Pace = by_stress or StatePace(data)
        likelihood = Likelihood(data, self.scales, self.pace)
        draws = _DRAWS if len(data.names) < _MANY else _DRAWS_FOR_MANY
        self.posterior = draw_posterior(likelihood, find_peaks(likelihood), draws)
        self._learnt_from = likelihood.units
        if by_stress:
            found = self.posterior
            self.stresses = StressEffects(by_stress, found.given.effects, found.weights)

    def life_left(self, rows: Array, levels: Array | None, scenario: Scenario) -> PathLife:
        data, scales, found = self.data, self.scales, self.posterior
        failure, scatter = (
            (self.failure_level(), self._failure_scatter) if levels is None else (levels, 0)
        )
        return PathLife(
            found.given,
            found.weights,
            self._estimates(rows),
            data.time[rows] / scales.oldest,
            (failure - scales.new[data.unit[rows]]) / scales.span,
            (scatter / scales.span) ** 2,
            self.pace.future(rows, scenario, found.given.effects),
            data.interval,
            scales.oldest,
        )

    def level_at(self, rows: Array) -> Array:
        found, scales = self.posterior, self.scales
        levels = found.weights @ found.given.shape.level(self._estimates(rows).level)
        return scales.new[self.data.unit[rows]] + scales.span * levels

    def failure_level(self) -> float:
        return float(self._failure_levels.mean()) if self._learns else np.nan

    def finding(self) -> str:
        chances = self.posterior.chances
        trends = np.array([family.trend for family in FAMILIES])
        faster, slower = chances[trends > 0].sum(), chances[trends < 0].sum()
        allowed = "and the interval allows for that"
        if faster > 0.9 or slower > 0.9:
            shape = f"The wear {FAMILIES[chances.argmax()].title}"
        elif faster > 0.5:
            shape = f"The wear may well be speeding up, {allowed}"
        elif faster > 0.05:
            so_far = "slowing" if slower > 0.5 else "steady"
            shape = f"The wear looks {so_far} but may yet speed up, {allowed}"
        else:
            shape = "The wear is steady" if slower < 0.5 else "The wear seems to slow with age"
        if self._learnt_from < 3:
            return f"{shape}."
        spread = self._quantiles(self.posterior.given.spread / self.posterior.given.rate, 0.8)
        if spread[1] < 0.04:
            return f"{shape}; the units' rates do not clearly differ."
        return f"{shape}; the units' rates differ by about {rough_share(spread[0])}."

    def method(self) -> str:
        data = self.data
        method = (
            "Each unit's own path, averaged over steady, accelerating and slowing wear, fitted to"
            f" {counted(len(data.names), 'unit')}."
        )
        if self._learnt_from < (data.last > data.first).sum():
            method += f" What the units share was learnt from {self._learnt_from:,} of them."
        if self._learns:
            method += (
                f" The level at failure is that of {counted(data.ended.sum(), 'failed unit')}."
            )
        return f"{method} The interval and the risks include the uncertainty of the model."

    def caution(self) -> Note | None:
        found = self.posterior
        clarity = (found.given.rate + found.shift) / np.sqrt(found.shift_variance)
        if self._quantiles(clarity, 0.9)[0] >= 2:
            return None
        return Note(
            "no-trend", "The readings show no clear trend yet, so this is little more than a guess."
        )

    def doubts(self) -> tuple[Note, ...]:
        notes = self.stresses.pace.exposure.notes() if self.stresses else []
        if self._learns and self.data.ended.sum() < 3:
            notes.append(
                Note(
                    "few-histories",
                    "Under three failures say little about the level at which units fail. It is"
                    f" taken to vary by about {rough_share(_FAILURE_SCATTER)}. Give a threshold if"
                    " one is known.",
                )
            )
        return tuple(notes)

    def state_rates(self) -> list[StateRate]:
        rates = [self._quantiles(draws, 0.9)[0] for draws in self._rates_in_states.T]
        return list(map(StateRate, self.data.states, self.data.steps_in_state.tolist(), rates))

    def evidence(self, confidence: float) -> list[dict[str, list[str]]]:
        data, found = self.data, self.posterior
        likely = [place for place in np.argsort(-found.chances) if found.chances[place] >= 0.005]
        shapes = {
            "The wear…": [FAMILIES[place].title for place in likely],
            "Weight in the forecast": [rough_share(found.chances[place]) for place in likely],
        }
        given, span = found.given, self.scales.span
        usual = f"{short(data.interval, 4)} {data.time_unit}".strip()
        rows = {
            with_unit(
                f"Mean wear in {usual}" + (f", {state}" if len(data.states) > 1 else ""),
                data.wear_unit,
            ): draws * data.interval
            for state, draws in zip(data.states, self._rates_in_states.T, strict=True)
        }
        if self._learnt_from > 2:
            rows["Scatter of the units' rates (%)"] = 100 * given.spread / given.rate
        gauge = span * np.sqrt((given.gauge * (1 + given.gauge_growth / 2)) ** 2 + given.rounding)
        rows[with_unit("Scatter of the gauge", data.wear_unit)] = gauge
        figures = [self._quantiles(draws, confidence) for draws in rows.values()]
        estimates = {
            "Quantity": list(rows),
            "Estimate": [number(middle, 3) for middle, _, _ in figures],
            f"{level(confidence)} bounds": [
                f"{number(lower, 2)} to {number(upper, 2)}" for _, lower, upper in figures
            ],
        }
        return [shapes, estimates]

    def _quantiles(self, draws: Array, confidence: float) -> Array:
        """The median, and the two bounds."""
        tail = (1 - confidence) / 2
        return weighted_quantiles(draws.ravel(), self.posterior.weights, [0.5, tail, 1 - tail])

    def _estimates(self, rows: Array) -> Estimates:
        units = self.data.unit[rows]
        if (rows == self.data.last[units]).all():
            return self._latest.of_cases(units)
        return self._filtered(rows)

    @cached_property
    def _latest(self) -> Estimates:
        return self._filtered(self.data.last)

    def _filtered(self, rows: Array) -> Estimates:
        found, parts = self.posterior, []
        blocks = Blocks.at(self.data, rows)
        paths, factors = self.scales.paths(blocks), self.pace.past(blocks)(found.given.effects)
        factors = np.broadcast_to(factors, (*factors.shape[:2], len(rows)))
        for start in range(0, len(rows), _AT_ONCE):
            cases = slice(start, start + _AT_ONCE)
            some = paths.of_cases(cases)
            filtered = run_filter(
                some, found.given, some.loads(found.given.shape, factors[..., cases])
            )
            parts.append(filtered.given_fleet(found.shift, found.shift_variance))
        return joined(parts)

    @cached_property
    def _failure_levels(self) -> Array:
        return self.level_at(self.data.last[self.data.ended])

    @cached_property
    def _failure_scatter(self) -> float:
        """Widened, as Student's t is, for resting on few failures."""
        count, rise = len(self._failure_levels), self.failure_level() - self.scales.new.min()
        variance = self._failure_levels.var() + (_FAILURE_SCATTER * rise / count) ** 2
        return float(np.sqrt(variance * (count + 2) / max(count - 1, 1)))

    @cached_property
    def _rates_in_states(self) -> Array:
        """Draws of the fleet's mean wear per unit of time so far, with a column for each state."""
        data, found = self.data, self.posterior
        rise = np.sum(self.level_at(data.last) - self.level_at(data.first))
        times = np.bincount(data.steps.state, data.steps.end - data.steps.start, len(data.states))
        factors = self.pace.state_factors(found.given.effects)
        # The draws hold the doubt about the fleet's rate as a variance, which is spelt out here.
        normals = np.random.default_rng(0).standard_normal((len(factors), 1))
        doubt = 1 + normals * np.sqrt(found.shift_variance) / found.given.rate
        return rise * np.maximum(doubt, 0) * factors / (factors @ times)[:, None]
