"""Reliability, density and hazard of a fit against age."""

import numpy as np

from relia_core.arrays import Array
from relia_core.figures.description import GREY, Axis, Figure, Series
from relia_core.figures.probability import band_name, failure_points, reliability_band
from relia_core.formatting import per, with_unit
from relia_core.life.result import Confidence, LifeFit


def reliability_curve(fit: LifeFit, confidence: Confidence) -> Figure:
    """Percent still working, with its bounds and the data's own estimate."""
    x, ages = age_axis(fit)
    coarse, lower, upper = reliability_band(fit, confidence, np.append(ages[:8:2], ages[9::10]))
    points = failure_points(fit, "Failures")
    curve = 100 * fit.solution.distribution.reliability(ages)
    floor = 0 if curve.min() < 70 else 100 - 2 * (100 - curve.min())
    band = Series("band", band_name(confidence), coarse, 100 * lower, 100 * upper)
    series = (
        *([] if fit.solution.on_spike else [band]),
        Series("line", fit.description, ages, curve),
        Series("points", "Failures", points.x, 100 - points.y, colour=GREY),
    )
    y = Axis("Reliability (% still working)", (floor, 100 + 0.02 * (100 - floor)))
    return Figure("Reliability", x, y, series)


def density_curve(fit: LifeFit) -> Figure:
    """When the failures happen."""
    return _rate_curve(fit, "Failure density", "Share of all units failing", density=True)


def hazard_curve(fit: LifeFit) -> Figure:
    """How likely a working unit is to fail next."""
    return _rate_curve(fit, "Hazard rate", "Failures per working unit", density=False)


def per_unit(title: str, unit: str) -> str:
    """The title of a rate: 'Hazard rate (per h)'."""
    return with_unit(title, per(unit))


def age_axis(fit: LifeFit) -> tuple[Axis, Array]:
    """From new to where nearly all have failed, but not far beyond the data."""
    longest = fit.data.time.max()
    end = float(np.clip(fit.solution.distribution.quantile(0.99), 1.05 * longest, 3 * longest))
    return Axis(with_unit("Age", fit.data.unit), (0, end)), np.linspace(0, end, 401)[1:]


def _rate_curve(fit: LifeFit, title: str, rate: str, *, density: bool) -> Figure:
    x, ages = age_axis(fit)
    fitted = fit.solution.distribution
    values = fitted.density(ages) if density else fitted.hazard(ages)
    # A falling rate is infinite at age 0, which must not flatten the rest of the curve.
    later = values[4:][np.isfinite(values[4:])]
    y = Axis(per_unit(rate, fit.data.unit), (0, 1.1 * later.max(initial=0) or 1))
    return Figure(title, x, y, (Series("line", fit.description, ages, values),))
