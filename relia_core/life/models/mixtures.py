"""Populations of which only a share p is open to one Weibull mode."""

from collections.abc import Iterator, Mapping

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.formatting import percent
from relia_core.life.engine.likelihood import Observations
from relia_core.life.models.base import Distribution, Model, Parameter
from relia_core.life.models.families import EXTREME_VALUE
from relia_core.life.models.hazard_sum import COMPETING
from relia_core.life.models.log_location_scale import (
    BETA_MEANING,
    ETA_MEANING,
    Weibull,
    weibull_words,
)
from relia_core.life.models.searched import (
    LEAST_SHAPE,
    MOST_SHAPE,
    SearchedModel,
    failure_times,
    moments,
    weibull_of,
)
from relia_core.notes import Note

# The logit of a share that is 1 for every purpose, and a ln η that is never reached.
_ALL, _NEVER = 45.0, 60.0
_SHARE_MEANING = "The share of all units that this mode can affect."
_SHARE, _PART = [[-_ALL], [_ALL]], [[-_NEVER, np.log(LEAST_SHAPE)], [_NEVER, np.log(MOST_SHAPE)]]


def _weibull(theta: Array, time: Array) -> tuple[Array, Array]:
    """H and ln h of a Weibull given as (ln η, ln β)."""
    logs = np.log(time)
    z = np.exp(theta[1]) * (logs - theta[0])
    return np.exp(np.minimum(z, 700)), z + theta[1] - logs


def _mixed(logit: Array, first: Array, second: Array | float) -> Array:
    """H of a population whose shares p and 1 − p have these cumulative hazards."""
    failed = -special.expit(logit) * np.expm1(-first) - special.expit(-logit) * np.expm1(-second)
    late = -np.logaddexp(special.log_expit(logit) - first, special.log_expit(-logit) - second)
    return np.where(failed < 0.5, -np.log1p(-failed), late)


def _or_never(log_life: Array) -> Array:
    """Infinity for a life that only the stand-in for 'never' has made finite."""
    return np.where(log_life > _NEVER - 12, np.inf, log_life)


def _part(theta: Array, scale: float, suffix: str) -> dict[str, Parameter]:
    log_eta = _or_never(theta[0]) + np.log(scale)
    return {
        f"beta{suffix}": Parameter(f"Shape β{suffix}", theta[1], meaning=BETA_MEANING),
        f"eta{suffix}": Parameter(f"Life η{suffix}", log_eta, is_time=True, meaning=ETA_MEANING),
    }


def _rough_weibull(time: Array, weight: Array) -> list[float]:
    mean, deviation = moments(np.log(time), weight)
    beta = np.clip(1.28 / max(deviation, 1e-9), 0.1, 25)
    return [mean + 0.58 / beta, np.log(beta)]


class LimitedPopulation(SearchedModel):
    """F = p F1: the rest never fail. Works in theta = (logit p, ln η, ln β)."""

    name = "limited-population"
    title = "Limited population"
    limits = np.hstack([_SHARE, _PART])
    shapes = (2,)
    has_parts = True
    advised_failures = 20

    def cumulative_hazard(self, theta: Array, time: Array) -> Array:
        return _mixed(theta[0], _weibull(theta[1:], time)[0], 0.0)

    def log_hazard(self, theta: Array, time: Array) -> Array:
        cumulative, log_hazard = _weibull(theta[1:], time)
        return log_hazard + special.log_expit(theta[0] - cumulative)

    def at_hazard(self, theta: Array, cumulative: Array) -> Array:
        within = -np.expm1(-cumulative) / special.expit(theta[0])
        return theta[1] + np.exp(-theta[2]) * EXTREME_VALUE.quantile(np.minimum(within, 1))

    def mean(self, theta: Array) -> Array:
        own = theta[1] + EXTREME_VALUE.log_mean(np.exp(-theta[2]))
        return np.where(theta[0] < _ALL, np.inf, own)

    def parameters(self, theta: Array, scale: float) -> dict[str, Parameter]:
        share = Parameter("Share at risk p", theta[0], "logit", meaning=_SHARE_MEANING)
        return {"p": share} | _part(theta[1:], scale, "")

    def verdict(self, found: Mapping[str, float], unit: str) -> Note:
        return Note(
            "limited-population",
            f"Only {percent(found['p'])} of units can fail, {weibull_words(found, unit)}."
            " Screening or burn-in finds them; replacing the others gains nothing.",
        )

    @property
    def contained(self) -> tuple[Model, ...]:
        return (Weibull(),)

    def embed(self, simpler: Distribution, scale: float) -> Array:
        return np.array([_ALL, *weibull_of(simpler, scale)])

    def starts(self, observed: Observations) -> Iterator[Array]:
        time, weight = failure_times(observed)
        share = weight.sum() / (weight.sum() + observed.right.weight.sum() + 0.5)
        log_eta, log_beta = _rough_weibull(time, weight)
        for more in (0, 1.5):
            yield np.array([[special.logit(share) + more], [log_eta + more / 3], [log_beta]])


class Mixture(SearchedModel):
    """F = p F1 + (1 − p) F2. Works in theta = (logit p, ln η1, ln β1, ln η2, ln β2)."""

    name = "mixture"
    title = "Simple mixture"
    limits = np.hstack([_SHARE, _PART, _PART])
    shapes = (2, 4)
    has_parts = True
    avoids_spikes = True
    advised_failures = 20

    def cumulative_hazard(self, theta: Array, time: Array) -> Array:
        return _mixed(theta[0], _weibull(theta[1:3], time)[0], _weibull(theta[3:], time)[0])

    def log_hazards(self, theta: Array, time: Array) -> tuple[Array, Array]:
        """Each part's contribution to the hazard: its own, times its share of the survivors."""
        (first, log_first), (second, log_second) = (
            _weibull(theta[1:3], time),
            _weibull(theta[3:], time),
        )
        odds = theta[0] - first + second
        return log_first + special.log_expit(odds), log_second + special.log_expit(-odds)

    def log_hazard(self, theta: Array, time: Array) -> Array:
        return np.logaddexp(*self.log_hazards(theta, time))

    def at_hazard(self, theta: Array, cumulative: Array) -> Array:
        return _or_never(super().at_hazard(theta, cumulative))

    def shares(self, theta: Array, time: Array) -> Array | None:
        return special.expit(np.subtract(*self.log_hazards(theta, time)))

    def mean(self, theta: Array) -> Array:
        first, second = (
            theta[at] + EXTREME_VALUE.log_mean(np.exp(-theta[at + 1])) for at in (1, 3)
        )
        total = np.logaddexp(
            special.log_expit(theta[0]) + first, special.log_expit(-theta[0]) + second
        )
        return _or_never(total)

    def parameters(self, theta: Array, scale: float) -> dict[str, Parameter]:
        share = {"p": Parameter("Share of part 1, p", theta[0], "logit", meaning=_SHARE_MEANING)}
        return share | _part(theta[1:3], scale, "1") | _part(theta[3:], scale, "2")

    def verdict(self, found: Mapping[str, float], unit: str) -> Note:
        first, second = (weibull_words(found, unit, suffix) for suffix in "12")
        text = f"Two populations: {percent(found['p'])} fail {first}, and the rest {second}."
        return Note("two-populations", text)

    def ordered(self, theta: Array) -> Array:
        return theta if theta[1] <= theta[3] else np.array([-theta[0], *theta[3:], *theta[1:3]])

    @property
    def contained(self) -> tuple[Model, ...]:
        return (Weibull(), LimitedPopulation())

    def embed(self, simpler: Distribution, scale: float) -> Array:
        if isinstance(simpler.model, LimitedPopulation):
            return np.array([*simpler.theta, _NEVER, 0])
        return np.array([0, *weibull_of(simpler, scale) * 2])

    def starts(self, observed: Observations) -> Iterator[Array]:
        time, weight = failure_times(observed)
        place = (np.cumsum(weight) - weight / 2) / weight.sum()
        failed = weight.sum() / (weight.sum() + observed.right.weight.sum())
        # The first part starts as the early failures, or as a cluster among the others.
        ranges = [(0, cut) for cut in (0.08, 0.2, 0.35, 0.5, 0.7, 0.88)]
        for low, high in [*ranges, (0.1, 0.4), (0.35, 0.65), (0.6, 0.9), (0.7, 1), (0, 1)]:
            own = (place >= low) & (place <= high)
            if own.any():
                rest = ~own if not own.all() else own
                first = _rough_weibull(time[own], weight[own])
                log_eta, log_beta = _rough_weibull(time[rest], weight[rest])
                share = min(weight[own].sum() / weight.sum(), 0.9) * failed
                yield np.transpose(
                    [
                        [special.logit(share) + more, *first, log_eta + later, log_beta - flatter]
                        for more in (0, 1)
                        for later in (0, 0.3, 1, 2.5)
                        for flatter in (0, 0.5, 1.5)
                    ]
                )


class CompetingRiskMixture(Mixture):
    """F = p (1 − R1 R2) + (1 − p) F2: all are open to mode 2, and a share p to mode 1 too."""

    name = "competing-risk-mixture"
    title = "Competing-risk mixture"

    def verdict(self, found: Mapping[str, float], unit: str) -> Note:
        first, second = (weibull_words(found, unit, suffix) for suffix in "12")
        text = f"All units fail {second}; {percent(found['p'])} also have a mode {first}."
        return Note("extra-mode", text)

    def cumulative_hazard(self, theta: Array, time: Array) -> Array:
        return _mixed(theta[0], _weibull(theta[1:3], time)[0], 0.0) + _weibull(theta[3:], time)[0]

    def log_hazards(self, theta: Array, time: Array) -> tuple[Array, Array]:
        return LimitedPopulation().log_hazard(theta[:3], time), _weibull(theta[3:], time)[1]

    def mean(self, theta: Array) -> Array:
        # The affected share by itself has no plateau, which the integration would step over.
        both = np.array([theta[0] * 0 + 700, *theta[1:]])
        spared = theta[3] + EXTREME_VALUE.log_mean(np.exp(-theta[4]))
        total = np.logaddexp(
            special.log_expit(theta[0]) + self.log_residual_life(both, 0.0),
            special.log_expit(-theta[0]) + spared,
        )
        return _or_never(total)

    def ordered(self, theta: Array) -> Array:
        return theta

    @property
    def contained(self) -> tuple[Model, ...]:
        return (COMPETING, LimitedPopulation())

    def embed(self, simpler: Distribution, scale: float) -> Array:
        if simpler.model is not COMPETING:
            return super().embed(simpler, scale)
        a, beta = simpler.theta[::2], np.expm1(simpler.theta[1::2])
        return np.array([_ALL, *np.column_stack([-a / beta, np.log(beta)]).ravel()])
