"""The checks that arrays of lives must pass."""

import numpy as np
from numpy.typing import ArrayLike

from relia_core.arrays import WORKABLE, Array
from relia_core.errors import DataError, RowError

# Counts are summed as floats, which hold whole numbers exactly up to 9e15.
MOST_UNITS = 1e15


def as_numbers(name: str, values: ArrayLike, size: int | None = None) -> Array:
    """A flat array of floats, of this size if one is given."""
    if getattr(getattr(values, "dtype", None), "kind", "") in ("m", "M"):
        raise DataError(f"'{name}' holds dates or durations. Convert them to hours or days.")
    try:
        array = np.array(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise DataError(f"'{name}' must hold numbers only ({error}).") from error
    return _one_per_row(name, array, size)


def as_labels(name: str, values: ArrayLike | None, size: int) -> Array | None:
    """A flat array of texts, with '' for a missing one."""
    if values is None:
        return None
    cells = _one_per_row(name, np.array(values, dtype=object), size).tolist()
    return np.array([cell if type(cell) is str else _label(cell) for cell in cells], dtype=object)


def _label(cell: object) -> str:
    text = str(cell)
    return "" if text in ("None", "nan", "<NA>") else text


def _one_per_row(name: str, array: Array, size: int | None) -> Array:
    if array.ndim != 1:
        raise DataError(f"'{name}' must be a flat list with one value for each row.")
    if size is not None and len(array) != size:
        raise DataError(f"'{name}' has {len(array)} values, but there are {size} times.")
    return array


def refuse(wrong: Array, problem: str) -> None:
    """Raise a RowError if any row is wrong."""
    if wrong.any():
        raise RowError(np.flatnonzero(wrong), problem)


def check_times(lower: Array, upper: Array) -> None:
    """Refuse lives that cannot be."""
    least, most = WORKABLE
    plain = (upper == lower) | (upper == np.inf)
    if least <= lower.min() and lower.max() <= most and plain.all():
        return
    refuse(~np.isfinite(lower), "the time is missing or infinite.")
    refuse(
        (lower < 0) | (upper < 0),
        "the time is negative. A negative life is usually two dates subtracted the wrong way"
        " round.",
    )
    refuse(upper < lower, "the interval ends before it starts.")
    refuse(upper == 0, "a failure at time 0 (dead on arrival) cannot be part of a life fit.")
    for times in (lower, upper):
        refuse(
            ((times > most) & (times < np.inf)) | ((times < least) & (times > 0)),
            f"the time lies outside the range {least:g} to {most:g}.",
        )


def checked_counts(count: ArrayLike, size: int) -> Array:
    """Whole numbers of units, as floats."""
    weights = as_numbers("count", count, size)
    refuse(
        ~((weights >= 0) & (weights <= MOST_UNITS) & (weights == np.floor(weights))),
        f"the count must be a whole number from 0 to {MOST_UNITS:g}.",
    )
    if not 0 < weights.sum() <= MOST_UNITS:
        raise DataError(f"The counts must add up to between 1 and {MOST_UNITS:g} units.")
    return weights
