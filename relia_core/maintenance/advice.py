"""What to do about one kind of part, and what that saves on the present practice."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import NoEstimateError
from relia_core.life.checks.pattern import failure_pattern
from relia_core.life.fitting import fit_life
from relia_core.life.models.base import Distribution
from relia_core.life.result import Confidence, Estimate, LifeFit
from relia_core.maintenance.forecast import parameter_draws
from relia_core.maintenance.inspection import Inspection
from relia_core.maintenance.policy import Policy
from relia_core.maintenance.practice import Practice
from relia_core.maintenance.replacement import Replacement

# The least share of the cost that planned work must save.
WORTHWHILE = 0.01
FEWEST_FAILURES, DRAWS = 3, 400


@dataclass(frozen=True)
class Costs:
    """The whole cost of each job, or None where it is not known.

    ``warning`` is the P–F interval, and ``detection`` the chance that an inspection finds a defect.
    """

    planned: float | None = None
    failure: float | None = None
    inspection: float | None = None
    warning: float | None = None
    detection: float = 1.0


@dataclass(frozen=True, eq=False)
class Evidence:
    """What the lives show. ``pattern`` is that of ``failure_pattern``, or 'too-few'.

    It is 'assumed' for a life that is typed, or that has several parts and so no single β.
    """

    pattern: str
    beta: Estimate | None = None

    @property
    def allows_replacement(self) -> bool:
        """An estimate above 1 is not enough: half of all samples of random failures have one."""
        return self.pattern in ("wear-out", "assumed")


@dataclass(frozen=True, eq=False)
class Saving:
    """Money for each unit of a part's running time: at the estimates, and for each draw."""

    rate: float
    draws: Array

    def times(self, running: float) -> "Saving":
        """For this much running."""
        return Saving(self.rate * running, self.draws * running)

    def span(self, confidence: float) -> tuple[float, float]:
        """The range that holds it with this chance."""
        lower, upper = np.quantile(self.draws, [(1 - confidence) / 2, (1 + confidence) / 2])
        return float(lower), float(upper)

    @property
    def chance(self) -> float:
        """That anything is saved."""
        return float((self.draws > 0).mean())


@dataclass(frozen=True, eq=False)
class Advice:
    """``action`` is 'replace', 'inspect', 'run-to-failure', 'early-failures', 'keep' or 'ask'.

    'keep' goes on as now, and 'ask' needs a cost. ``replace_at`` is the age at which parts are
    then replaced as planned, if they are.
    """

    action: str
    policy: Policy | None = None
    saving: Saving | None = None
    replace_at: float | None = None

    @property
    def interval(self) -> float | None:
        """The age for replacement, or the time between inspections."""
        return self.policy.interval if self.policy else None


def weigh_evidence(fit: LifeFit | None, confidence: Confidence) -> Evidence:
    """The pattern is that of a Weibull, whatever model was fitted."""
    if fit is None or fit.data.failures < FEWEST_FAILURES:
        return Evidence("too-few")
    if fit.solution.model.has_parts:
        return Evidence("assumed")
    with suppress(NoEstimateError):
        is_weibull = fit.model == "weibull"
        weibull, bounds = (fit, confidence.bounds) if is_weibull else (fit_life(fit.data), "auto")
        if len(weibull.solution.distribution.theta) == 1:
            return Evidence("assumed")
        beta = weibull.parameter("beta", confidence.level, bounds=bounds)
        return Evidence(failure_pattern(beta.lower, beta.upper), beta)
    return Evidence("too-few")


def advise(
    fit: LifeFit | None, evidence: Evidence, costs: Costs, practice: Practice, confidence: float
) -> Advice:
    """The cheapest policy that the evidence allows."""
    keep = Advice("keep", replace_at=practice.usual_age)
    if fit is None or evidence.pattern == "too-few":
        return keep
    idle = "early-failures" if evidence.pattern == "early-failures" else "run-to-failure"
    life, can_inspect = fit.solution.distribution, bool(costs.inspection and costs.warning)
    may_wear = evidence.pattern == "unclear" and len(practice.ages)
    if costs.planned is None or costs.failure is None:
        if evidence.allows_replacement or can_inspect:
            return replace(keep, action="ask")
        return keep if may_wear else Advice(idle)
    policies: dict[str, Policy] = {}
    if evidence.allows_replacement:
        policies["replace"] = Replacement(life, costs.planned, costs.failure)
    if costs.inspection and costs.warning:
        policies["inspect"] = Inspection(
            life, costs.planned, costs.failure, costs.inspection, costs.warning, costs.detection
        )
    if worthwhile := [name for name, one in policies.items() if one.saving >= WORTHWHILE]:
        action = min(worthwhile, key=lambda name: policies[name].cost_rate)
        best = policies[action]
        age = best.interval if action == "replace" else None
        return Advice(action, best, saving_of(best, fit, practice), age)
    if not len(practice.ages):
        return Advice(idle)
    thetas, prices = _thetas(life, fit), (costs.planned, costs.failure)
    stopping = _saving(
        practice.rates(life, thetas, *prices), Practice().rates(life, thetas, *prices)
    )
    # Planned work may be the very reason why no wear-out shows, so it stays until that is clear.
    return keep if may_wear and stopping.chance < confidence else Advice(idle, saving=stopping)


def saving_of(policy: Policy, fit: LifeFit | None, practice: Practice) -> Saving:
    """What the policy's best interval saves on the practice, also if the life is otherwise."""
    assert policy.interval is not None
    life, prices = policy.life, (policy.planned_cost, policy.failure_cost)
    thetas = _thetas(life, fit)
    if isinstance(policy, Replacement):
        rates = Practice.at_age(policy.interval).rates(life, thetas, *prices)
    else:
        interval = np.array([policy.interval])
        rates = np.array([_rate_with(policy, theta, interval) for theta in thetas.T])
    return _saving(practice.rates(life, thetas, *prices), rates)


def _rate_with(policy: Policy, theta: Array, interval: Array) -> float:
    """NaN for a draw to which the policy does not apply."""
    with suppress(ValueError):
        return replace(policy, life=replace(policy.life, theta=theta)).rate(interval)[0]
    return np.nan


def _thetas(life: Distribution, fit: LifeFit | None) -> Array:
    """The estimates, and then the draws."""
    draws = parameter_draws(fit, DRAWS) if fit else life.theta[:, None]
    return np.column_stack([life.theta, draws])


def _saving(now: Array, then: Array) -> Saving:
    difference = now - then
    draws = difference[1:][np.isfinite(difference[1:])]
    return Saving(float(difference[0]), draws if len(draws) else difference[:1])
