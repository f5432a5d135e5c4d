"""A fitted study, and the questions that it answers at any stress."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relia_core.alt.data import AltData
from relia_core.alt.laws import Relation
from relia_core.alt.surface import LawTerms, Surface
from relia_core.arrays import Array
from relia_core.errors import require_choice, require_fraction, require_positive
from relia_core.life.bounds.fisher import Fisher
from relia_core.life.bounds.region import LikelihoodRegion
from relia_core.life.bounds.smooth_region import SmoothRegion
from relia_core.life.comparing.ranking import aicc
from relia_core.life.engine.quantities import Quantity
from relia_core.life.engine.solution import Solution
from relia_core.life.models.base import Distribution, Model, unlink
from relia_core.life.result import Confidence, Estimate

ALT_BOUNDS = {"auto": "Automatic", "lr": "Likelihood ratio", "fisher": "Fisher matrix"}
# From this many failures on, Fisher's bounds are as good as the likelihood ratio's, and quicker.
_MANY = 500


@dataclass(frozen=True, eq=False)
class JointSolution(Solution):
    """The life model's parameters followed by the law's slopes, as the bounds need them."""

    surface: Surface = field(kw_only=True)

    def drop(self, thetas: Array) -> Array:
        return self.maximum.log_likelihood - self.surface(thetas)


class AltFit:
    """A question takes conditions, one value for each stress, in the user's units."""

    def __init__(self, joint: JointSolution, method: str) -> None:
        self.joint, self.method = joint, method
        self.study: AltData = joint.surface.study
        self.design: LawTerms = joint.surface.design
        self.relation: Relation = self.design.relation
        self.model: Model = joint.surface.model
        self.scale: float = joint.surface.scale
        self.theta: Array = joint.maximum.theta
        self.log_likelihood: float = joint.maximum.log_likelihood
        self._own = len(self.theta) - self.design.size

    @property
    def aicc(self) -> float:
        """Lower is better. The sample size is the number of units."""
        return aicc(self.log_likelihood, len(self.theta), self.study.data.units)

    @cached_property
    def coefficients(self) -> dict[str, float]:
        """The coefficient of each of the law's terms in ln(life)."""
        values = self.design.turn @ self.theta[self._own :]
        return dict(zip(self.relation.labels, map(float, values), strict=True))

    def at(self, condition: ArrayLike) -> Distribution:
        """The life distribution at one condition."""
        shift = float(self.design.shift(self.theta, condition)[0])
        return Distribution(self.model, self.theta[: self._own], self.scale * float(_grown(shift)))

    def draws_at(self, condition: ArrayLike, count: int) -> list[Distribution]:
        """Distributions that are spread as the fit's uncertainty is, by a multivariate t."""
        rng, failures = np.random.default_rng(1), self.study.data.failures
        widening = np.sqrt(failures / rng.chisquare(max(failures - len(self.theta), 2), count))
        offsets = Fisher(self.joint).draws(count, rng) - self.theta[:, None]
        lives = []
        for theta in (self.theta[:, None] + offsets * widening).T:
            shift = float(self.design.shift(theta, condition)[0])
            lives.append(
                Distribution(self.model, theta[: self._own], self.scale * float(_grown(shift)))
            )
        return lives

    def factors(self, use: ArrayLike, conditions: ArrayLike) -> Array:
        """Life at use over life at each condition."""
        return _grown(
            self.design.shift(self.theta, use) - self.design.shift(self.theta, conditions)
        )

    def b_life(self, conditions: ArrayLike, fraction: float) -> Quantity:
        """The age by which this fraction has failed, at each condition."""
        require_fraction("The fraction failed", fraction)
        return self._life(conditions, lambda own: self.model.quantile(own, np.array([fraction])))

    def mttf(self, condition: ArrayLike) -> Quantity:
        """The mean life."""
        return self._life(condition, self.model.mean)

    def factor(self, use: ArrayLike, conditions: ArrayLike) -> Quantity:
        """The acceleration factor of each condition."""
        shift = self.design.shift
        return _asked(lambda theta: shift(theta[..., 0], use) - shift(theta[..., 0], conditions))

    def reliability(self, condition: ArrayLike, times: Array) -> Quantity:
        """The chance of reaching each age."""

        def log_cumulative(own: Array, time: Array) -> Array:
            return -np.log(np.clip(self.model.cumulative_hazard(own, time), 1e-300, 1e300))

        return self._by_age(condition, times, log_cumulative, lambda v: np.exp(-_grown(-v)))

    def hazard(self, condition: ArrayLike, times: Array) -> Quantity:
        """The failure rate at each age."""

        def log_rate(own: Array, time: Array) -> Array:
            return self.model.log_hazard(own, time) + np.log(time / times)

        return self._by_age(condition, times, log_rate, _grown)

    def coefficient(self, key: str) -> Quantity:
        """One of ``coefficients``."""
        turn = self.design.turn[list(self.coefficients).index(key)]
        return _asked(lambda theta: np.tensordot(turn, theta[self._own :], 1), np.positive)

    def parameter(self, name: str) -> Quantity:
        """A shape parameter, which all levels share."""
        link = self.model.parameters(self.theta[: self._own], 1.0)[name].link
        return _asked(
            lambda theta: self.model.parameters(theta[: self._own], 1.0)[name].values,
            lambda values: unlink(link, values),
        )

    def value(self, asked: Quantity) -> Array:
        """The estimates alone."""
        return asked.restore(asked(self.theta[:, None])[0])

    def band(self, asked: Quantity, confidence: Confidence) -> tuple[Array, Array]:
        """The lower and the upper bounds."""
        kind, tail = self._bounds(confidence)
        method = Fisher(self.joint) if kind == "fisher" else self._region
        lower, upper = confidence.opened(*method.limits(asked, tail))
        return asked.restore(lower), asked.restore(upper)

    def estimate(self, asked: Quantity, confidence: Confidence) -> Estimate:
        """A single value with its bounds."""
        value, lower, upper = (
            float(v[0]) for v in (self.value(asked), *self.band(asked, confidence))
        )
        title = self.bounds_title(confidence)
        return Estimate(value, lower, upper, confidence.level, confidence.sides, title)

    def bounds_title(self, confidence: Confidence) -> str:
        """The name of the bounds, for a report."""
        if self.method == "ls":
            return "Student's t"
        kind, tail = self._bounds(confidence)
        title = Fisher.title if kind == "fisher" else LikelihoodRegion.title
        return f"small-sample {title}" if tail != confidence.tail else title

    @cached_property
    def _region(self) -> LikelihoodRegion:
        return (LikelihoodRegion if self.model.name == "bathtub" else SmoothRegion)(self.joint)

    def _bounds(self, confidence: Confidence) -> tuple[str, float]:
        """The method, and the tail to ask it for so that it delivers the tail that is wanted."""
        require_choice("bounds", confidence.bounds, ALT_BOUNDS)
        failures, tail = self.study.data.failures, confidence.tail
        spare = max(failures - self.design.size - 1, 1)
        student = float(special.stdtrit(spare, tail))
        if self.method == "ls":
            return "fisher", float(special.ndtr(student))
        if confidence.bounds != "auto":
            return confidence.bounds, tail
        if failures >= _MANY and self.model.name != "bathtub":
            return "fisher", tail
        if self.model.name == "exponential":
            return "lr", tail
        # The contour that is exact for the median of a complete lognormal sample.
        deviate = np.sign(student) * np.sqrt(failures * np.log1p(student**2 / spare))
        return "lr", float(special.ndtr(deviate))

    def _life(self, conditions: ArrayLike, log_life: Callable[[Array], Array]) -> Quantity:
        def function(theta: Array) -> Array:
            return log_life(theta[: self._own]) + self.design.shift(theta[..., 0], conditions)

        return _asked(function, lambda values: self.scale * _grown(values))

    def _by_age(
        self,
        condition: ArrayLike,
        times: Array,
        of_time: Callable[[Array, Array], Array],
        restore: Callable[[Array], Array],
    ) -> Quantity:
        require_positive("The age", float(times.min()))

        def function(theta: Array) -> Array:
            scale = self.scale * np.exp(self.design.shift(theta[..., 0], condition))
            return of_time(theta[: self._own], times / scale)

        return _asked(function, restore)


def _grown(values: ArrayLike) -> Array:
    return unlink("log", np.asarray(values))


def _asked(
    function: Callable[[Array], Array], restore: Callable[[Array], Array] = _grown
) -> Quantity:
    return Quantity("accelerated", function, restore)
