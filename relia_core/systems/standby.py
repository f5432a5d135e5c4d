"""Cold standby: lives follow each other, so their distributions are convolved."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.life.engine.likelihood import log_fraction
from relia_core.systems.group import Group, Unit

LogFunction = Callable[[Array], Array]
_NOTHING = -1e4


def failure_counts(group: Group, time: Array) -> Array:
    """The chance of each number of failures, by time, the last column being one too many.

    Each running place is renewed by spares, and the places' counts add up.
    """
    spares = group.units[group.needed :]
    total = np.eye(len(spares) + 2)[np.zeros(len(time), dtype=int)]
    for first, places in Counter(group.units[: group.needed]).items():
        own = _one_place((first, *spares), time)
        for _ in range(places):
            total = add_counts(total, own)
    return total


def add_counts(first: Array, second: Array) -> Array:
    """The sum of two independent counts, whose last column means 'this many or more'."""
    size = first.shape[1]
    total = np.zeros_like(first)
    for count in range(second.shape[1]):
        total[:, count:] += second[:, count, None] * first[:, : size - count]
        total[:, -1] += second[:, count] * first[:, size - count :].sum(axis=1)
    return total


@np.errstate(all="ignore")
def _one_place(units: tuple[Unit, ...], time: Array) -> Array:
    columns = [-units[0].hazard(time)]
    for used in range(1, len(units)):
        kernel = partial(_log_survival, units[used])
        columns.append(_convolved(_log_density(units[:used]), kernel, units[: used + 1], time))

    def failed(further: Array) -> Array:
        return log_fraction(units[-1].hazard(further))

    last = (
        _convolved(_log_density(units[:-1]), failed, units, time)
        if len(units) > 1
        else failed(time)
    )
    chances = np.exp(np.column_stack([*columns, last]))
    # Far out, the density of the earlier failures is too narrow for the rule; the rest is exact.
    chances[:, -1] = np.where(
        chances[:, :-1].sum(axis=1) < 0.5, 1 - chances[:, :-1].sum(axis=1), chances[:, -1]
    )
    return chances


def _log_survival(unit: Unit, time: Array) -> Array:
    return -unit.hazard(time)


@lru_cache(maxsize=256)
@np.errstate(all="ignore")
def _log_density(units: tuple[Unit, ...]) -> LogFunction:
    """ln of the density of the sum of these units' lives, as a spline in ln t."""
    if len(units) == 1:
        (unit,) = units
        new = replace(unit, age=0.0)
        return lambda time: (
            np.log(unit.beta * new.hazard(unit.age + time) / (unit.age + time)) - unit.hazard(time)
        )
    from scipy import interpolate

    first = np.log(min(unit.time_to(np.array(1e-14)) for unit in units))
    middle = np.log(min(unit.time_to(np.array(1e-3)) for unit in units))
    last = np.log(sum(unit.time_to(np.array(60.0)) for unit in units))
    step = min(0.1 / max(unit.beta for unit in units), 0.1)
    logs = np.append(
        np.linspace(first, middle, 40, endpoint=False),
        np.linspace(middle, last, min(int((last - middle) / step), 1500)),
    )
    values = _convolved(_log_density(units[:-1]), _log_density(units[-1:]), units, np.exp(logs))
    # The spline must not reach to where the density is too small to have been computed well.
    good = (values > -700) & (
        (np.arange(len(values)) <= values.argmax()) | (values > values.max() - 150)
    )
    logs, values = logs[good], values[good]
    spline, slope = (
        interpolate.make_interp_spline(logs, values, k=5),
        np.diff(values[:2]) / np.diff(logs[:2]),
    )

    def density(time: Array) -> Array:
        at = np.log(time)
        inside = spline(np.clip(at, logs[0], logs[-1])) + slope * np.minimum(at - logs[0], 0)
        return np.where(at > logs[-1], _NOTHING, inside)

    return density


def _convolved(
    first: LogFunction, second: LogFunction, units: tuple[Unit, ...], time: Array
) -> Array:
    """ln ∫ f(x) g(t − x) dx, by the trapezoid rule in a stretched logit of x/t."""
    shapes = [unit.beta for unit in units]
    step, reach = min(0.15, 0.35 / max(shapes)), 5 * np.arcsinh(6 / min(*shapes, 1))
    nodes = np.arange(-reach, reach, step)
    logit = 5 * np.sinh(nodes / 5)
    weights = (
        np.log(step * np.cosh(nodes / 5)) + special.log_expit(logit) + special.log_expit(-logit)
    )
    span = np.maximum(time, 1e-200)[:, None]
    terms = first(span * special.expit(logit)) + second(span * special.expit(-logit)) + weights
    terms = np.where(np.isnan(terms) | (terms == np.inf), _NOTHING, np.maximum(terms, -1e300))
    top = terms.max(axis=1, keepdims=True)
    return top[:, 0] + np.log(np.exp(terms - top).sum(axis=1)) + np.log(span[:, 0])
