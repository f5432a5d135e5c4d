"""Recognise data that has no finite estimate, before an optimiser runs off with it."""

import numpy as np

from relia_core.errors import NoEstimateError, NoShapeError
from relia_core.formatting import short
from relia_core.life.data import LifeData

USE_WEIBAYES = "Use Weibayes, which takes β from experience, or collect more failures."


def require_scale(data: LifeData) -> None:
    """Raise unless the data can place a line of known slope."""
    if data.failures == 0:
        raise NoShapeError(
            "No unit has failed, so no life distribution can be fitted. Weibayes, which takes β"
            " from experience, still gives a lower bound on the life."
        )
    if not (data.lower > (0 if data.entry is None else data.entry)).any():
        raise NoEstimateError(
            "Every unit had already failed at its first inspection, so no finite estimate exists:"
            " the lives could be any amount shorter. Inspect earlier."
        )


def require_shape(data: LifeData) -> None:
    """Raise unless the data can also give the line a slope."""
    oldest_working, first_failed = data.lower.max(), data.upper.min()
    # If one age fits every row, ever steeper lines through it fit ever better.
    if oldest_working <= first_failed * (1 + 1e-12):
        age = f"{short(first_failed)} {data.unit}".strip()
        if data.has_intervals:
            cause = f"Every failure may have happened at the same age, {age}"
        elif data.failures == 1:
            cause = f"The only failure, at {age}, is also the longest time"
        else:
            cause = (
                f"All {data.failures:,} failures are at the same age, {age}, and none ran longer"
            )
        raise NoShapeError(
            f"{cause}. No finite estimate exists: the steeper the line, the better it fits."
            f" {USE_WEIBAYES}"
        )
    if data.has_intervals and not data.lower[data.failed].any():
        working = ~data.failed & (data.lower > 0)
        failed_age, working_age = (
            np.average(np.log(data.time[rows]), weights=data.count[rows])
            for rows in (data.failed, working)
        )
        if failed_age <= working_age + 1e-12:
            raise NoShapeError(
                "The units found failed are on average no older than those found working, so no"
                f" finite estimate of the slope exists. {USE_WEIBAYES}"
            )
