"""The shapes that wear can take, and how likely each is before the readings are seen.

A shape straightens the path: its ``straightened`` level rises evenly with its ``clock``. Levels
are 0 when new and 1 at failure, and the oldest reading has the age 1.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from relia_core.arrays import Array

# ln of the largest ratio of two rates on one path, which keeps the arithmetic in range.
_MOST_SPEED_UP = 16


@dataclass(frozen=True, eq=False)
class Shape:
    """Each field has a value for each draw, in a column, or one number where it has no effect.

    The rate of wear is (1 + ``gain`` · level)^``power``, times the pace of the clock. That runs as
    age^``age_power``, or grows as exp(``growth`` · age), or starts ``run_in`` times faster and
    settles within about the age ``settling``.
    """

    gain: Any = 0.0
    power: Any = 1.0
    age_power: Any = 1.0
    growth: Any = 0.0
    run_in: Any = 0.0
    settling: Any = 1.0

    def level_rate(self, level: Array) -> Array:
        """The rate of wear at this level, against that of a new unit."""
        if not np.any(self.gain):
            return np.ones_like(level)
        return (1 + self.gain * np.maximum(level, 0)) ** self.power

    def straightened(self, level: Array) -> Array:
        """∫ d level / rate, which is a Box–Cox transform."""
        if not np.any(self.gain):
            return level
        gain, bend = _nonzero(self.gain), _nonzero(1 - self.power)
        worn = np.expm1(bend * np.log1p(gain * np.maximum(level, 0))) / (bend * gain)
        return worn + np.minimum(level, 0)

    def level(self, straight: Array) -> Array:
        """The inverse of ``straightened``."""
        if not np.any(self.gain):
            return straight
        gain, bend = _nonzero(self.gain), _nonzero(1 - self.power)
        inside = np.maximum(bend * gain * np.maximum(straight, 0), 1e-12 - 1)
        return np.expm1(np.minimum(np.log1p(inside) / bend, 50)) / gain + np.minimum(straight, 0)

    def clock(self, age: Array) -> Array:
        """The load that a unit has borne by this age, apart from a constant."""
        load = age**self.age_power if np.any(self.age_power != 1) else age
        if np.any(self.growth):
            growth = _nonzero(self.growth)
            load = np.expm1(np.minimum(growth * (load - 1), 200)) / growth
        if np.any(self.run_in):
            load = load - self.run_in * self.settling * np.exp(-age / self.settling)
        return load


def stacked(shapes: list[Shape], counts: list[int]) -> Shape:
    """The draws of several shapes, one below the other."""
    columns = {}
    for field in fields(Shape):
        parts = [getattr(shape, field.name) for shape in shapes]
        columns[field.name] = np.concatenate(
            [np.broadcast_to(part, (count, 1)) for part, count in zip(parts, counts, strict=True)]
        )
    return Shape(**columns)


@dataclass(frozen=True)
class Circumstances:
    """What is known of the wear before a shape is chosen.

    Steady wear would end a life at the age ``life``. ``growth`` is how much the measurement itself
    grows until failure, as a multiple of its size when new; 0 where it has no such size.
    """

    life: float
    growth: float

    @property
    def families(self) -> "tuple[ShapeFamily, ...]":
        """The last family needs a size that grows, and that does not start near 0."""
        return FAMILIES if 0.3 <= self.growth <= 30 else FAMILIES[:-1]


@dataclass(frozen=True)
class ShapeFamily:
    """A kind of shape, with its odds before the readings are seen.

    ``build`` turns ``size`` columns of standard normal numbers into shapes that are spread as is
    thought plausible. ``trend`` is 1 where wear speeds up, and −1 where it slows.
    """

    title: str
    odds: float
    trend: int
    size: int
    build: Callable[[Array, Circumstances], Shape]


def often_absent(normal: Array) -> Array:
    """A factor that is near 0 a third of the time, and otherwise mostly 0.3 to 8."""
    return np.exp(np.where(normal > 0, 1.2 * normal, 1.2 * normal - 4 * normal**2))


def _with_level(normals: Array, known: Circumstances) -> Shape:
    """The rate at failure is mostly 1.3 to 100 times that of a new unit."""
    log_speed_up = np.minimum(1.3 * np.exp(0.8 * normals[0]), _MOST_SPEED_UP)
    # Exponential growth has the power 1 and Paris's law about 2. A crack that nears the edge of
    # its part grows faster still.
    power = 2.5 * np.exp(0.9 * normals[1])
    return Shape(gain=np.expm1(np.minimum(log_speed_up / power, 12)), power=power)


def _with_size(normals: Array, known: Circumstances) -> Shape:
    """A flaw that is there from the start mostly grows as its size to the power 1 to 4."""
    power = 2 * np.exp(0.5 * normals[0])
    # A crack's geometry factor rises as the section shrinks, so the power may rise on the way.
    steepening = 1 + often_absent(normals[1])
    return Shape(gain=known.growth / steepening, power=power * steepening)


def _growing_with_age(normals: Array, known: Circumstances) -> Shape:
    """A condition signal often lies flat for long, so the rate mostly grows 3 to 1,000 times."""
    log_speed_up = np.minimum(2.7 * np.exp(0.6 * normals[0]), _MOST_SPEED_UP)
    return Shape(growth=np.log1p(np.expm1(log_speed_up) / known.life))


def _rising_power(normals: Array, known: Circumstances) -> Shape:
    return Shape(age_power=1 + np.minimum(0.5 * np.exp(0.8 * normals[0]), 10))


def _falling_power(normals: Array, known: Circumstances) -> Shape:
    return Shape(age_power=1 / (1 + np.minimum(0.6 * np.exp(0.9 * normals[0]), 9)))


def _running_in(normals: Array, known: Circumstances) -> Shape:
    return Shape(run_in=3 * np.exp(normals[0]), settling=0.15 * np.exp(0.9 * normals[1]))


FAMILIES = (
    ShapeFamily("is steady", 0.45, 0, 0, lambda normals, known: Shape()),
    ShapeFamily("speeds up as it grows", 0.25, 1, 2, _with_level),
    ShapeFamily("speeds up exponentially with age", 0.08, 1, 1, _growing_with_age),
    ShapeFamily("speeds up as a power of age", 0.07, 1, 1, _rising_power),
    ShapeFamily("slows with age", 0.05, -1, 1, _falling_power),
    ShapeFamily("slows after running in", 0.10, -1, 2, _running_in),
    ShapeFamily("speeds up as a power of its size, as cracks do", 1.0, 1, 2, _with_size),
)


def _nonzero(value: Any) -> Array:
    """The formulas divide by a parameter, and have a smooth limit where it is 0."""
    return np.where(np.abs(value) < 1e-9, 1e-9, value)
