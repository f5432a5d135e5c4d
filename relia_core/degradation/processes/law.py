"""A wear process with its parameters, and a fit of one to readings."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from relia_core.arrays import Array, even_normals
from relia_core.degradation.data import WearData
from relia_core.degradation.processes.cases import Cases
from relia_core.notes import Note


@dataclass(frozen=True, eq=False)
class WearLaw(ABC):
    """The mean and variance of wear per unit of load: a row for each set of parameters, and a
    column for each state. A state without data has NaN.

    The load by the age t is T (t/T)^power, which is t itself for steady wear.
    ``noise`` is each set's draw of the error in the present level.
    """

    rate: Array
    variance: Array
    power: Array
    time_scale: float = 1.0
    noise: Array | None = None

    @abstractmethod
    def _alive(self, cases: Cases, time: Array, exact: bool) -> Array: ...

    @np.errstate(all="ignore")
    def survival(self, cases: Cases, time: Array, *, exact: bool = True) -> Array:
        """R by case, by set of parameters and by time. ``time`` has a row for each case.

        Unless ``exact``, a mix of states is described by its mean and variance, which is far
        quicker and very close.
        """
        alive = self._alive(cases, time, exact)
        return np.where(time[:, None] > 0, np.minimum(np.fmax(alive, 0), 1), 1.0)

    @cached_property
    def known(self) -> tuple[Array, Array]:
        """The rate and the variance, with 0 for a state without data."""
        return np.nan_to_num(self.rate), np.nan_to_num(self.variance)

    def load(self, age: Array, time: Array) -> Array:
        """The load from ``age`` to ``age + time``. The sets of parameters lie along axis −2."""
        power, scale = self.power[:, None], self.time_scale
        if (power == 1).all():
            return time + 0 * (age + power)
        return scale * (((age + time) / scale) ** power - (age / scale) ** power)


@dataclass(frozen=True, eq=False)
class WearFit:
    """``law`` is the estimate, and ``draws`` are sets of parameters spread as its uncertainty is.

    ``level`` is the best value of the true level at each reading, give or take ``level_error``.
    """

    data: WearData
    law: WearLaw
    draws: WearLaw
    log_likelihood: float
    size: int
    level: Array
    level_error: float = 0.0
    separate: bool = False
    notes: tuple[Note, ...] = ()

    @property
    def is_steady(self) -> bool:
        """Whether the rate does not change with age."""
        return bool(self.law.power[0] == 1)


def parameter_normals(steps: int, dimensions: int) -> Array:
    """Standard normal rows for the draws. Few are needed where many steps leave little doubt."""
    return even_normals(max(64 if steps < 500 else 16, 4 * dimensions), dimensions, 1120)


def wear_moments(law: WearLaw, cases: Cases, time: Array) -> tuple[Array, Array]:
    """The mean and variance of the further wear, by case, by set of parameters and by time."""
    rate, variance = law.known
    if cases.schedule:
        loads = scheduled_loads(law, cases, time)
        return np.einsum("ukts,ks->ukt", loads, rate), np.einsum("ukts,ks->ukt", loads, variance)
    load, whole, chunk = interval_loads(law, cases, time)
    average, square, within = ((cases.chances @ m.T)[..., None] for m in (rate, rate**2, variance))
    between = np.maximum(square - average**2, 0) * (whole * chunk**2 + (load - whole * chunk) ** 2)
    return average * load, within * load + between


def interval_loads(law: WearLaw, cases: Cases, time: Array) -> tuple[Array, Array, Array]:
    """The load, the whole intervals in it, and the mean load of one."""
    time = time[:, None]
    load = law.load(cases.age[:, None, None], time)
    return load, np.floor(time / cases.interval), load * cases.interval / np.maximum(time, 1e-300)


def scheduled_loads(law: WearLaw, cases: Cases, time: Array) -> Array:
    """The load spent in each state, along a last axis."""
    age, time = cases.age[:, None, None], time[:, None]
    loads = np.zeros((len(cases), len(law.rate), time.shape[-1], law.rate.shape[1]))
    start = 0.0
    for place, (duration, state) in enumerate(cases.schedule, 1):
        length = np.inf if place == len(cases.schedule) else duration
        loads[..., state] += law.load(age + start, np.clip(time - start, 0, length))
        start += duration
    return loads
