"""The bathtub model, H = λ1 t^β1 + λ2 t^β2 e^(kt), and the models that fix some of it."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array
from relia_core.life.engine.likelihood import Observations
from relia_core.life.models.base import Distribution, Model, Parameter
from relia_core.life.models.log_location_scale import Exponential, Weibull, weibull_words
from relia_core.life.models.searched import (
    LEAST_SHAPE,
    MOST_SHAPE,
    SearchedModel,
    failure_times,
    weibull_of,
)
from relia_core.notes import Note

# A term whose H at the longest time is e^ABSENT changes no likelihood.
ABSENT = -70.0
_TOP = np.log1p(MOST_SHAPE)
_LIMITS = np.array([[ABSENT, np.log1p(LEAST_SHAPE), ABSENT, 0, 0], [12, _TOP, 12, _TOP, _TOP]])


@dataclass(frozen=True)
class HazardSum(SearchedModel):
    """Two terms in series: exp(a1) t^β1 + exp(a2) t^β2 e^(k(t − 1)), t being 1 at the longest.

    The five working values are a1, ln(1 + β1), a2, ln(1 + β2) and ln(1 + k). theta holds those
    for which ``fixed`` has None.
    """

    name: str
    title: str
    fixed: tuple[float | None, ...]
    simpler: tuple[Model, ...]
    advised_failures: int = 0
    has_parts: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "limits", _LIMITS[:, self.free])
        shapes = tuple(place for place, index in enumerate(self.free) if index in (1, 3, 4))
        object.__setattr__(self, "shapes", shapes)

    @property
    def free(self) -> list[int]:
        """Which of the five values are fitted."""
        return [index for index, value in enumerate(self.fixed) if value is None]

    @property
    def contained(self) -> tuple[Model, ...]:
        return self.simpler

    def full(self, theta: Array) -> list[Array]:
        """All five working values."""
        given = iter(theta)
        return [next(given) if value is None else np.array(value) for value in self.fixed]

    def terms(self, theta: Array, time: Array) -> tuple[Array, Array, Array, Array]:
        """ln H of each term, and the slope of each on Weibull paper."""
        a1, beta1, a2, beta2, k = self.full(theta)
        beta1, beta2, k, logs = np.expm1(beta1), np.expm1(beta2), np.expm1(k), np.log(time)
        power = np.where(beta2 == 0, 0, beta2 * logs)
        first = a1 + beta1 * logs if self.fixed[0] is None else np.array(-np.inf)
        return first, a2 + power + k * (time - 1), beta1, beta2 + k * time

    def cumulative_hazard(self, theta: Array, time: Array) -> Array:
        first, second, _, _ = self.terms(theta, time)
        return np.exp(first) + np.exp(second)

    def log_hazard(self, theta: Array, time: Array) -> Array:
        first, second, slope1, slope2 = self.terms(theta, time)
        return np.logaddexp(first + np.log(slope1), second + np.log(slope2)) - np.log(time)

    def log_density(self, theta: Array, time: Array) -> Array:
        first, second, slope1, slope2 = self.terms(theta, time)
        first, second = np.exp(first), np.exp(second)
        rate = (first * slope1 + second * slope2) / time
        # Twice as quick as working in logarithms, which only a vanishing or endless rate needs.
        if 1e-200 < rate.min() <= rate.max() < 1e200:
            return np.log(rate) - first - second
        return super().log_density(theta, time)

    def shares(self, theta: Array, time: Array) -> Array | None:
        if self.fixed[0] is not None or self.fixed[1] is not None:
            return None
        first, _, slope, _ = self.terms(theta, time)
        return np.exp(first + np.log(slope / time) - self.log_hazard(theta, time))

    @property
    def is_two_weibulls(self) -> bool:
        """Whether the terms are two free Weibulls, which can change places."""
        return self.free == [0, 1, 2, 3]

    def parameters(self, theta: Array, scale: float) -> dict[str, Parameter]:
        a1, beta1, a2, beta2, k = self.full(theta)
        beta1, beta2, k, log_scale = np.expm1(beta1), np.expm1(beta2), np.expm1(k), np.log(scale)
        if self.is_two_weibulls:
            return {
                "beta1": Parameter("Shape β1", np.log(beta1)),
                "eta1": Parameter("Life η1", log_scale - a1 / beta1, is_time=True),
                "beta2": Parameter("Shape β2", np.log(beta2)),
                "eta2": Parameter("Life η2", log_scale - a2 / beta2, is_time=True),
            }
        every = {
            "lambda1": Parameter("Scale λ1", a1 - beta1 * log_scale),
            "beta1": Parameter("Shape β1", np.log(beta1)),
            "lambda2": Parameter("Scale λ2", a2 - k - beta2 * log_scale),
            "beta2": Parameter("Shape β2", beta2, "non-negative"),
            "k": Parameter("Acceleration k", k / scale, "non-negative"),
        }
        return dict(item for index, item in enumerate(every.items()) if index in self.free)

    def verdict(self, found: Mapping[str, float], unit: str) -> Note:
        if not self.is_two_weibulls:
            text = "The hazard page shows how the failure rate of this model changes with age."
            return Note("changing-rate", text)
        first, second = (weibull_words(found, unit, suffix) for suffix in "12")
        return Note(
            "two-modes", f"Two modes compete in every unit: one {first}, the other {second}."
        )

    def ordered(self, theta: Array) -> Array:
        return theta[[2, 3, 0, 1]] if self.is_two_weibulls and theta[1] > theta[3] else theta

    def embed(self, simpler: Distribution, scale: float) -> Array:
        if isinstance(simpler.model, HazardSum):
            return np.array(simpler.model.full(simpler.theta))[self.free]
        log_eta, log_beta = weibull_of(simpler, scale)
        a, beta = -np.exp(log_beta) * log_eta, np.log1p(np.exp(log_beta))
        if self.is_two_weibulls:
            # Two equal halves, rather than one term and the meaningless numbers of an absent one.
            return np.array([a - np.log(2), beta] * 2)
        # The simpler fit becomes the first term if that can take its slope, and else the second.
        first = self.fixed[0] is None and (self.fixed[1] is None or len(simpler.theta) == 1)
        return np.array([a if first else ABSENT, beta, ABSENT if first else a, beta, 0])[self.free]

    def starts(self, observed: Observations) -> Iterator[Array]:
        failed, weight = failure_times(observed)
        time = np.concatenate([failed, observed.right.time, observed.entry.time])
        net_weight = np.concatenate([weight, observed.right.weight, -observed.entry.weight])
        alone = self.fixed[0] is not None
        shares = (0.5,) if alone else (0.03, 0.15, 0.35, 0.6, 0.85, 0.97)
        for firsts, seconds in self._families():
            shapes = np.log1p([(b1, *second) for b1, second in itertools.product(firsts, seconds)])
            zeros = np.zeros(len(shapes))
            values = np.array([zeros, shapes[:, 0], zeros, shapes[:, 1], shapes[:, 2]])
            terms = self.terms(values[self.free][:, :, None], time)[:2]
            # Each term is scaled so that it explains its share of the failures.
            exposure = [np.log((np.exp(term) * net_weight).sum(axis=-1) + 1e-300) for term in terms]
            family = []
            for share in shares:
                values[0] = np.log(share * weight.sum()) - exposure[0]
                values[2] = np.log((1 if alone else 1 - share) * weight.sum()) - exposure[1]
                family.append(values[self.free])
            yield np.concatenate(family, axis=1)

    def _families(self) -> Sequence[tuple[Sequence[float], Sequence[tuple[float, float]]]]:
        """Values of β1, and of (β2, k), for each kind of curve that the search should try."""
        firsts = (0.25, 0.5, 0.75, 1, 1.5, 2.2, 3.5, 6)
        if self.is_two_weibulls:
            steep = [(firsts, [(slope, 0.0)]) for slope in (2, 5, 12, 35, 100)]
            return [*steep, ((0.1, 0.3, 0.6), [(slope, 0.0) for slope in (0.7, 1, 1.5, 2.5, 4)])]
        if self.free == [0, 2, 3]:
            return [((1,), [(slope, 0.0)]) for slope in (0.2, 0.6, 2, 5, 12, 40)]
        if len(self.free) < 5:
            return [((1,), [(beta, k) for beta in (0.3, 1, 3) for k in (0.1, 1, 4, 15)])]
        return [
            *((firsts, [(0.05, k), (0.3, k), (1, k)]) for k in (3, 12, 60)),
            (firsts, [(100, 100)]),
            ((0.1, 0.3, 0.6), [(beta, k) for beta in (0.7, 1.5, 3) for k in (0.5, 2)]),
            ((4, 10, 30, 100), [(beta, k) for beta in (0.3, 0.6, 1, 2) for k in (0.5, 2)]),
        ]


_TWO = (None, None, None, None, 0.0)
ADDITIVE = HazardSum("additive-weibull", "Additive Weibull", _TWO, (Weibull(),), 20)
COMPETING = HazardSum("competing-risks", "Competing risks", _TWO, (Weibull(),), 20, has_parts=True)
LINEAR = HazardSum(
    "linear", "Linear failure rate", (None, np.log(2), None, np.log(3), 0.0), (Exponential(),)
)
RANDOM_AND_WEIBULL = HazardSum(
    "exponential-weibull",
    "Constant rate plus Weibull",
    (None, np.log(2), None, None, 0.0),
    (Weibull(),),
)
EXTREME = HazardSum("extreme-value", "Extreme value", (ABSENT, 1.0, None, 0.0, None), ())
MODIFIED = HazardSum(
    "modified-weibull", "Modified Weibull", (ABSENT, 1.0, None, None, None), (Weibull(), EXTREME)
)
BATHTUB = HazardSum("bathtub", "Bathtub", (None,) * 5, (ADDITIVE, MODIFIED), 20)
