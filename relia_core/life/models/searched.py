"""What a model adds to its definition so that a search can fit it."""

from abc import abstractmethod
from collections.abc import Iterator

import numpy as np

from relia_core.arrays import Array
from relia_core.life.engine.likelihood import Observations
from relia_core.life.models.base import Distribution, Model

# Where the longest time is a failure, an ever sharper spike on it fits ever better.
MOST_SHAPE = 100.0
LEAST_SHAPE = 0.02


class SearchedModel(Model):
    """A model whose likelihood can have several maxima. Its times are shares of the longest."""

    # The least and greatest value of each working parameter, in two rows.
    limits: Array
    # The working parameters that make a spike when they reach their upper limit.
    shapes: tuple[int, ...] = ()
    # Whether a maximum that is no spike is preferred to a higher one that is.
    avoids_spikes = False
    # The standard's least number of failures for models of several modes or populations.
    advised_failures = 0

    @property
    def contained(self) -> tuple[Model, ...]:
        """The simpler models that are special cases of this one."""
        return ()

    def embed(self, simpler: Distribution, scale: float) -> Array:
        """The theta at which this model equals the fit of one of ``contained``."""
        raise NotImplementedError

    @abstractmethod
    def starts(self, observed: Observations) -> Iterator[Array]:
        """Families of starting points, as columns. The best of each family is climbed."""

    def ordered(self, theta: Array) -> Array:
        """The same distribution with its interchangeable parts in their usual order."""
        return theta

    def shares(self, theta: Array, time: Array) -> Array | None:
        """For a model of two parts, the chance that a failure at each time is the first's."""
        return None


def weibull_of(fitted: Distribution, scale: float) -> tuple[float, float]:
    """ln η, in shares of ``scale``, and ln β of a Weibull or an exponential fit."""
    log_beta = -fitted.theta[1] if len(fitted.theta) > 1 else 0.0
    return fitted.theta[0] + np.log(fitted.scale / scale), log_beta


def failure_times(observed: Observations) -> tuple[Array, Array]:
    """Rough times of the failures in order, and their counts: enough for starting points."""
    time = np.concatenate(
        [observed.exact.time, observed.left.time / 2, observed.interval.time.mean(axis=1)]
    )
    weight = np.concatenate([observed.exact.weight, observed.left.weight, observed.interval.weight])
    order = np.argsort(time)
    return time[order], weight[order]


def moments(values: Array, weight: Array) -> tuple[float, float]:
    """The weighted mean and standard deviation."""
    mean = np.average(values, weights=weight)
    return mean, np.sqrt(np.average((values - mean) ** 2, weights=weight))
