"""Life left against an operating limit."""

import numpy as np

from relia_core.degradation.outlook import UnitForecast, tails
from relia_core.degradation.stresses.limits import LimitCurve
from relia_core.figures.description import GREEN, RED, Axis, Figure, Series, clipped
from relia_core.figures.sample_axis import padded
from relia_core.figures.wear import FORECAST
from relia_core.formatting import level, with_unit


def limit_plot(
    curve: LimitCurve, now: UnitForecast, chosen: float, shutdown: float | None
) -> Figure:
    """``chosen`` is the limit of the forecast ``now``, and ``shutdown`` the time to be reached."""
    asked, stress, (low, high) = now.asked, curve.effect.stress, curve.effect.seen
    lives = curve.quantiles((*tails(asked.confidence), asked.risk))
    finite = lives[:, 1][np.isfinite(lives[:, 1])]
    top = max(min(lives[:, 2].max(), 2 * finite.max(initial=1.0)), shutdown or 0)
    lower, median, upper, safe = np.minimum(lives, 2 * top).T
    limits = curve.limits
    # A limit that only trims the peaks leaves the mean where wear was measured.
    beyond = limits > high if curve.effect.harms_when_low else limits < low
    joint = np.append(True, beyond[:-1]) & beyond.any()
    series = [
        Series("band", f"{level(asked.confidence)} interval", limits, lower, upper, FORECAST),
        Series("line", "Median", limits[~beyond], median[~beyond], colour=FORECAST),
    ]
    if joint.any():
        series.append(
            Series("line", "Extrapolated", limits[joint], median[joint], None, FORECAST, True)
        )
    x_limits = padded(limits)
    if shutdown is not None:
        series += [
            Series("line", f"{level(asked.risk)} risk", limits, safe, colour=GREEN),
            Series("guide", "Shutdown", np.array(x_limits), np.full(2, shutdown), colour=GREEN),
        ]
    here = np.array([chosen]), np.minimum(now.outlook.median, 2 * top)
    series.append(Series("points", "The slider", *here, colour=RED, marker="diamond"))
    side = "above" if curve.effect.harms_when_low else "below"
    x = Axis(with_unit(f"{clipped(stress.name)} at or {side}", stress.unit), x_limits)
    y = Axis(with_unit("Life left", now.model.data.time_unit), (0, 1.06 * top))
    return Figure("Life left against the operating limit", x, y, tuple(series))
