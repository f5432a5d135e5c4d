"""Fit the groups of a data set one by one, and test whether they differ."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from scipy import special

from relia_core.errors import NoEstimateError
from relia_core.life.data import LifeData
from relia_core.life.result import LifeFit

Fitter = Callable[[LifeData], LifeFit]


@dataclass(frozen=True, eq=False)
class Parts:
    """The data of each group or mode, and either its fit or the reason why it has none."""

    data: dict[str, LifeData]
    fits: dict[str, LifeFit]
    refused: dict[str, str]


@dataclass(frozen=True)
class RatioTest:
    """Twice the gain in log-likelihood of a larger model, judged against χ²."""

    statistic: float
    degrees: int

    @property
    def p_value(self) -> float:
        """The chance of so large a gain if the smaller model is right."""
        return float(special.chdtrc(self.degrees, max(self.statistic, 0)))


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
    return RatioTest(2 * gain, sum(len(maximum.theta) for maximum in maxima) - len(whole.theta))
