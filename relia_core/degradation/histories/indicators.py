"""Combine several indicators into one that is 0 when a unit is new and 1 when it fails."""

from dataclasses import replace

import numpy as np

from relia_core.arrays import Array
from relia_core.degradation.data import WearData
from relia_core.degradation.gauge import wild_readings
from relia_core.degradation.histories.curves import fit_curves, usable_histories, worn_share
from relia_core.errors import NoEstimateError

# Keeps indicators that say nearly the same from getting large weights of opposite sign.
_RIDGE = 0.01


def combined(data: WearData) -> WearData:
    """The data with the combined indicator as its level, and with each indicator's share in it."""
    assert data.indicators is not None
    failed, units = data.ended[data.unit], usable_histories(data)
    if not len(units):
        raise NoEstimateError(
            "Several indicators can be combined only by a unit that ran to failure with five"
            " readings or more. Add one, or use a single indicator with a threshold."
        )
    values = data.indicators.values
    centre, spread = values[failed].mean(axis=0), values[failed].std(axis=0)
    varies = spread > 1e-9 * np.abs(centre)
    if not varies.any():
        raise NoEstimateError("No indicator changed in the units that failed.")
    scores = np.where(varies, values - centre, 0) / np.where(varies, spread, 1)
    design = np.column_stack([scores, np.ones(len(scores))])

    # At first the wear is taken to grow with the square of age. The curves then say how it did.
    used = data.time / np.maximum(data.time[data.last], 1e-300)[data.unit]
    bends = np.zeros(len(data.names))
    target = used**2
    for _ in range(2):
        weights, level = _regressed(data, design, target, units)
        bends[units] = fit_curves(replace(data, level=level), units).table[:, 2]
        target = worn_share(used, bends[data.unit])
    weights, level = _regressed(data, design, target, units)

    start, top = fit_curves(replace(data, level=level), units).table[:, :2].mean(axis=0)
    if not top > start:
        raise NoEstimateError("No indicator moved in one way as the units neared failure.")
    rows = np.isin(data.unit, units)
    carried = np.abs(weights[:-1] * ((target[rows] - target[rows].mean()) @ scores[rows]))
    level = (level - start) / (top - start)
    return replace(
        data,
        level=level,
        wild=wild_readings(data.unit, data.time, level, data.ended),
        title="Combined indicator",
        indicators=replace(data.indicators, shares=carried / carried.sum()),
    )


def _regressed(data: WearData, design: Array, target: Array, units: Array) -> tuple[Array, Array]:
    """Least-squares weights from these units, and every reading's level.

    A failed unit's own level comes from the other units' weights. Otherwise the failures would
    look more alike than a new unit will.
    """
    parts = [slice(data.first[unit], data.last[unit] + 1) for unit in units]
    squares = np.array([design[part].T @ design[part] / len(target[part]) for part in parts])
    products = np.array([design[part].T @ target[part] / len(target[part]) for part in parts])
    ridge = np.diag(np.append(np.full(design.shape[1] - 1, _RIDGE * len(units)), 0))
    weights = np.linalg.solve(squares.sum(axis=0) + ridge, products.sum(axis=0))
    level = design @ weights
    if len(units) > 2:
        others = squares.sum(axis=0) + ridge - squares, products.sum(axis=0) - products
        for part, square, product in zip(parts, *others, strict=True):
            level[part] = design[part] @ np.linalg.solve(square, product)
    return weights, level
