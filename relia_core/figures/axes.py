"""Where values and ticks fall on an axis, the same for both renderers."""

import math

import numpy as np

from relia_core.arrays import Array
from relia_core.figures.description import Axis, Figure, Series
from relia_core.formatting import short
from relia_core.life.models.registry import MODELS

PAPERS = {model.paper.name: model.paper for model in MODELS.values()}


@np.errstate(all="ignore")
def place(axis: Axis, values: Array) -> Array:
    """Values as the renderer plots them: heights on probability paper, and otherwise themselves.

    A value far off the axis is held just outside it, so that a band with an open end still fills.
    """
    low, high = sorted(axis.limits)
    values = np.asarray(values, dtype=float)
    if axis.scale in PAPERS:
        return PAPERS[axis.scale].quantile(np.clip(values / 100, low * 1e-8, 1 - 1e-13))
    if axis.scale == "log":
        return np.clip(values, low / 1e12, high * 1e12)
    return np.clip(values, low - 50 * (high - low), high + 50 * (high - low))


def ticks(axis: Axis) -> tuple[Array, list[str], Array] | None:
    """The major ticks, their labels and the minor ticks; None leaves it to the renderer."""
    if axis.scale == "category":
        return np.arange(len(axis.labels)), list(axis.labels), np.empty(0)
    if axis.scale not in ("log", *PAPERS):
        return None
    major, minor = (_log_ticks if axis.scale == "log" else _paper_ticks)(axis)
    return place(axis, major), [short(value, 8) for value in major], place(axis, minor)


def label_side(figure: Figure, guide: Series) -> tuple[bool, bool]:
    """Whether a guide's label must hang below its point, and to its left, to stay on the plot."""
    left, right = figure.x.limits
    return guide.y[0] >= figure.y.limits[1], guide.x[0] > left + 0.7 * (right - left)


def log_limits(values: Array, margin: float = 0.06) -> tuple[float, float]:
    """Limits that leave a little room around the positive, finite values."""
    logs = np.log10(values[np.isfinite(values) & (values > 0)])
    room = margin * (np.ptp(logs) or 3)
    return 10 ** (logs.min() - room), 10 ** (logs.max() + room)


def _decades(low: float, high: float, steps: tuple[float, ...], every: int = 1) -> Array:
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    values = np.array([float(f"{s}e{p}") for p in powers if p % every == 0 for s in steps])
    return values[(values >= low * (1 - 1e-9)) & (values <= high * (1 + 1e-9))]


def _log_ticks(axis: Axis) -> tuple[Array, Array]:
    low, high = axis.limits
    span, every_digit = math.log10(high / low), tuple(range(1, 10))
    if span < 0.7:
        rough = (high - low) / 7
        step = _decades(rough, 10 * rough, (1, 2, 5))[0]
        return step * np.arange(math.ceil(low / step), math.floor(high / step) + 1), np.empty(0)
    steps = (1, 1.5, 2, 3, 5, 7) if span < 1.3 else (1, 2, 5) if span < 3.3 else (1,)
    major = _decades(low, high, steps, math.ceil(span / 8))
    return major, _decades(low, high, every_digit) if span < 7 else np.empty(0)


def _paper_ticks(axis: Axis) -> tuple[Array, Array]:
    low, high = axis.limits
    gap = np.ptp(place(axis, np.array(axis.limits))) / 19
    # In order of preference; one that would crowd a better one is not labelled.
    wanted = [*_decades(low, 10, (1,))[::-1], 99, 90, 50, 99.9, 99.99, 99.999]
    wanted += [*_decades(low, 20, (5,))[::-1], *_decades(low, 20, (2,))[::-1], 70, 30, 95, 80]
    major: list[float] = []
    for value in wanted:
        distances = np.abs(place(axis, np.array(major)) - place(axis, np.array(value)))
        if low <= value <= high and (distances >= gap).all():
            major.append(value)
    minor = np.append(_decades(max(low, 1e-3), 90, tuple(range(1, 10))), [95, 99])
    return np.sort(major), minor[minor <= high] if low >= 1e-3 else np.empty(0)
