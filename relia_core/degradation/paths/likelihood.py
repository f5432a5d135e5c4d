"""How well each draw of the parameters explains a fleet's readings."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.degradation.blocks import Blocks
from relia_core.degradation.data import WearData
from relia_core.degradation.gauge import kinks, resolution
from relia_core.degradation.paths.kalman import Parameters, Paths, run_filter
from relia_core.degradation.paths.pace import Pace
from relia_core.degradation.paths.sampling import Fitted
from relia_core.degradation.paths.shapes import Circumstances, ShapeFamily, often_absent
from relia_core.errors import NoEstimateError

# Gauge, its growth, walk, its growth, spread and wander. The shape's and the pace's follow.
SCATTER_PARAMETERS = 6
# What the fleet shares is learnt from at most this many blocks, in units taken evenly from it.
_MOST_LEARNT = 3000


@dataclass(frozen=True, eq=False)
class Scales:
    """Puts each unit's level at 0 when new and at 1 at failure, and the oldest reading at age 1."""

    new: Array
    span: float
    oldest: float

    @classmethod
    def of(cls, data: WearData, failure: Array | None) -> "Scales":
        """Without a level of failure, one lies twice as far as the readings go."""
        level, unit = data.level[~data.wild], data.unit[~data.wild]
        if failure is None:
            failure = np.full(len(data.names), 2 * level.max() - level.min())
        if not np.diff(level)[np.diff(unit) == 0].any():
            raise NoEstimateError("The readings show no wear, so there is no end to forecast.")
        gaps = failure[unit] - level
        if not np.ptp(gaps):
            raise NoEstimateError("The wear is too small to tell beside so distant a threshold.")
        widest = gaps[np.append(True, np.diff(unit) != 0)].max()
        # A threshold far from the readings says little about the scale on which wear bends.
        span = float(np.clip(widest, 0.3 * np.ptp(gaps), 20 * np.ptp(gaps)))
        return cls(failure - widest, span, float(data.time.max()))

    def paths(self, blocks: Blocks) -> Paths:
        """The blocks in these scales."""
        level = (blocks.level - self.new[blocks.data.unit[blocks.rows]]) / self.span
        columns = (blocks.time / self.oldest, level, blocks.count, blocks.smoothing / self.oldest)
        return Paths(*(column[:, None] for column in columns))


class Likelihood:
    """Points have a standard normal prior. The fleet's rate is integrated out, with a flat one."""

    def __init__(self, data: WearData, scales: Scales, pace: Pace) -> None:
        blocks = Blocks.at(data, data.last[data.last > data.first])
        size = int(blocks.count.size)
        if size > _MOST_LEARNT:
            places = np.linspace(0, len(blocks.rows) - 1, _MOST_LEARNT // len(blocks.count))
            blocks = Blocks.at(data, blocks.rows[places.round().astype(int)])
        self.units, self.pace, self.factors = len(blocks.rows), pace, pace.past(blocks)
        self.paths = paths = scales.paths(blocks)
        self.seen = paths.count[1:, 0] > 0

        trusted = ~data.wild
        bends = kinks(data.unit[trusted], data.time[trusted], data.level[trusted]) / scales.span
        bends = bends[~np.isnan(bends)]
        rise, running = (np.sum(one[-1] - one[0]) for one in (paths.level, paths.age))
        self.interval = data.interval / scales.oldest
        step = abs(rise) / running * self.interval
        # A rough size of the scatter, from which its parts start. A few readings can lie on a
        # line by chance, so one more of a quarter of a step is added to them.
        self.scatter = float(np.sqrt((bends @ bends + (step / 4) ** 2) / (len(bends) + 1)))
        self.rounding = (resolution(data.level) / scales.span) ** 2 / 12 + (1e-3 * step) ** 2
        life = float(running / max(rise, self.scatter))
        new = 0.0 if data.falling else float(scales.new.min())
        self.known = Circumstances(max(life, 0.5), scales.span / new if new > 0 else 0.0)
        # Much scatter is more often the gauge's than a walk, which seldom moves a life by 12 %.
        self.walk = min(self.scatter, 0.12 * np.sqrt(self.interval / life))
        self.usual_level = float(np.maximum(paths.level, 0)[paths.count > 0].mean())

    def size(self, family: ShapeFamily) -> int:
        """The number of columns in a point."""
        return SCATTER_PARAMETERS + family.size + self.pace.size

    @np.errstate(all="ignore")
    def parameters(self, family: ShapeFamily, points: Array) -> tuple[Parameters, Array]:
        """What the points stand for, and the loads between the blocks that follow from them."""
        paths, columns = self.paths, points.T[..., None]
        gauge, growth, walk, walk_growth, spread, wander = columns[:SCATTER_PARAMETERS]
        shape = family.build(columns[SCATTER_PARAMETERS:], self.known)
        effects = points[:, SCATTER_PARAMETERS + family.size :]
        loads = paths.loads(shape, self.factors(effects))
        # The load as it shows in the readings, where a shape magnifies it.
        magnified = loads * shape.level_rate(paths.level[:-1]) ** 2
        running = np.sum(paths.age[-1] - paths.age[0])
        rise = shape.straightened(paths.level[-1]) - shape.straightened(paths.level[0])
        least = self.scatter / shape.level_rate(np.array([[self.usual_level]]))
        rate = np.maximum(rise.sum(axis=1, keepdims=True), least) / _total(loads)
        whole_life = shape.straightened(np.ones((1, 1))) / rate
        gauge_growth = 0.3 * np.exp(2 * growth)
        given = Parameters(
            shape,
            effects,
            rate,
            spread=rate * 0.2 * np.exp(1.1 * spread),
            walk=(self.walk * often_absent(walk)) ** 2
            * running
            / (self.interval * _total(magnified)),
            walk_growth=special.ndtr(walk_growth),
            wander=(rate * 0.1 * often_absent(wander)) ** 2 / whole_life,
            gauge=0.5 * self.scatter * np.exp(1.5 * gauge) / (1 + gauge_growth * self.usual_level),
            gauge_growth=gauge_growth,
            rounding=self.rounding,
        )
        return given, loads

    @np.errstate(all="ignore")
    def __call__(self, family: ShapeFamily, points: Array) -> Fitted:
        given, loads = self.parameters(family, points)
        found = run_filter(self.paths, given, loads)
        weight = found.surprise_by_rate / found.variance * (self.paths.count[1:] > 0)
        precision = _total(weight * found.surprise_by_rate)
        shift = _total(weight * found.surprise) / precision
        # Forecasts are judged in the scale of the readings. On a bent scale, bursts of wear would
        # look more normal, and so would pass for acceleration.
        shape, level = given.shape, self.paths.level[1:]
        expected = shape.level(
            shape.straightened(level) - found.surprise + shift * found.surprise_by_rate
        )
        residual, variance = (
            np.moveaxis(one, 1, 0)[:, self.seen]
            for one in (level - expected, found.variance * shape.level_rate(expected) ** 2)
        )
        deviance = (residual**2 / variance + np.log(variance)).sum(axis=1)
        value = -0.5 * (deviance + np.log(precision * given.rate**2)[:, 0])
        value = np.where(np.isfinite(value), value, -np.inf)
        return Fitted(value, residual, variance, shift, 1 / precision)


def _total(loads: Array) -> Array:
    return loads.sum(axis=(0, 2))[:, None]
