"""Fit the groups of a data set one by one, and test whether they differ."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.errors import NoEstimateError
from relia_core.life.bounds.contour import contour
from relia_core.life.comparing.ratio_test import RatioTest, chi_square_test
from relia_core.life.data import LifeData
from relia_core.life.engine.likelihood import Observations, typical_life
from relia_core.life.engine.newton import maximise
from relia_core.life.fitting import fit_life
from relia_core.life.models.base import unlink
from relia_core.life.models.log_location_scale import LogLocationScale
from relia_core.life.result import LifeFit

Fitter = Callable[[LifeData], LifeFit]


@dataclass(frozen=True, eq=False)
class Parts:
    """The data of each group or mode, and either its fit or the reason why it has none."""

    data: dict[str, LifeData]
    fits: dict[str, LifeFit]
    refused: dict[str, str]


def fit_parts(parts: Mapping[str, LifeData], fit: Fitter) -> Parts:
    """Fit each part. One without an estimate does not stop the others."""
    fits, refused = {}, {}
    for name, data in parts.items():
        try:
            fits[name] = fit(data)
        except NoEstimateError as error:
            refused[name] = str(error)
    return Parts(dict(parts), fits, refused)


def fit_groups(data: LifeData, fit: Fitter) -> Parts:
    """Each group by itself."""
    return fit_parts({name: data.select(rows) for name, rows in data.group_rows.items()}, fit)


def difference_test(pooled: LifeFit, separate: Iterable[LifeFit]) -> RatioTest:
    """One distribution for each group against one for all. Both sides use their maxima."""
    maxima = [fit.solution.maximum for fit in separate]
    whole = pooled.solution.maximum
    gain = sum(maximum.log_likelihood for maximum in maxima) - whole.log_likelihood
    return chi_square_test(
        2 * gain, sum(len(maximum.theta) for maximum in maxima) - len(whole.theta)
    )


def chance_of_alike(groups: Parts) -> float | None:
    """The p-value of one Weibull for all the groups that have their own, if several do."""
    if len(groups.fits) < 2:
        return None
    pooled = fit_life(joined(*(fit.data for fit in groups.fits.values())))
    return difference_test(pooled, groups.fits.values()).p_value


def common_slope_test(first: LifeFit, second: LifeFit) -> RatioTest:
    """A slope for each of two straight-line fits, against one slope for both."""
    model, both = first.solution.model, joined(first.data, second.data)
    assert isinstance(model, LogLocationScale)
    is_second = np.arange(len(both.count)) >= len(first.data.count)
    terms = np.column_stack([np.ones(len(is_second)), is_second])
    common = maximise(model.family, Observations.of(both, typical_life(both)), terms)
    separate = sum(fit.solution.maximum.log_likelihood for fit in (first, second))
    return chi_square_test(2 * (separate - common.log_likelihood), 1)


def joined(*parts: LifeData) -> LifeData:
    """The lives of several groups as one data set."""
    entries = [np.zeros_like(part.lower) if part.entry is None else part.entry for part in parts]
    return LifeData.from_intervals(
        np.concatenate([part.lower for part in parts]),
        np.concatenate([part.upper for part in parts]),
        count=np.concatenate([part.count for part in parts]),
        entry=np.concatenate(entries),
        unit=parts[0].unit,
    )


def parameter_region(fit: LifeFit, confidence: float) -> dict[str, Array]:
    """The closed outline of the joint confidence region of a fit's two parameters."""
    fitted = fit.solution.distribution
    outline = contour(fit.solution, float(np.sqrt(special.chdtri(2, 1 - confidence))))
    parameters = fitted.model.parameters(np.column_stack([outline, outline[:, 0]]), fitted.scale)
    return {name: unlink(one.link, one.values) for name, one in parameters.items()}
