"""Each component's advice, and from that the dates, the stock and the budget."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.errors import NoEstimateError, ReliaError
from relia_core.life.fitting import fit_life
from relia_core.life.models.service import Service, mean_life
from relia_core.life.result import Confidence, LifeFit
from relia_core.maintenance.advice import (
    DRAWS,
    FEWEST_FAILURES,
    Advice,
    Costs,
    Evidence,
    Saving,
    advise,
    weigh_evidence,
)
from relia_core.maintenance.forecast import RUNS, Forecast, TooLong, forecast, parameter_draws
from relia_core.maintenance.inspection import Inspection
from relia_core.maintenance.plant.records import PartHistory, Plant


@dataclass(frozen=True, eq=False)
class Component:
    """``name`` is empty where the log has only one kind of part."""

    name: str
    history: PartHistory

    @cached_property
    def fit(self) -> LifeFit | None:
        """The Weibull by maximum likelihood, if there is one."""
        with suppress(NoEstimateError):
            return fit_life(self.history.lives)
        return None

    @cached_property
    def fit_for_counts(self) -> LifeFit | None:
        """With too few failures for a slope, the rate is taken as constant."""
        if self.fit and self.history.lives.failures >= FEWEST_FAILURES:
            return self.fit
        with suppress(NoEstimateError):
            return fit_life(self.history.lives, "exponential")
        return None


@dataclass(frozen=True, eq=False)
class Demand:
    """The expected ``failures`` and ``planned`` replacements in each period."""

    failures: Array
    planned: Array
    forecast: Forecast | None = None

    def stock(self, service: float) -> int:
        """Over so many lives that there is no forecast, the count is taken as Poisson's."""
        if self.forecast:
            return self.forecast.spares(service)
        mean = self.failures.sum() + self.planned.sum()
        return int(np.ceil(special.pdtrik(service, mean))) if mean else 0

    def futures(self, rng: np.random.Generator) -> tuple[Array, Array]:
        """The failures and the planned replacements of each future, in an order of their own."""
        if self.forecast is None:
            return rng.poisson(self.failures.sum(), RUNS), np.full(RUNS, self.planned.sum())
        failures, planned = np.sum(self.forecast.futures, axis=2)[:, rng.permutation(RUNS)]
        return failures, planned


@dataclass(frozen=True, eq=False)
class Decision:
    """A component with its costs and its advice."""

    component: Component
    costs: Costs
    evidence: Evidence
    advice: Advice

    @property
    def saving_a_year(self) -> Saving | None:
        """On all running parts."""
        saving = self.advice.saving
        return saving.times(self.component.history.running_a_year) if saving else None

    def demand(self, period: float, periods: int) -> Demand | None:
        """If the advice is followed. None for a part that has never failed."""
        fit, ages, age = (
            self.component.fit_for_counts,
            self.component.history.ages,
            self.advice.replace_at,
        )
        if not len(ages):
            return Demand(np.zeros(periods), np.zeros(periods))
        if fit is None:
            return None
        life, ones = fit.solution.distribution, np.ones(len(ages))
        with suppress(TooLong):
            draws = parameter_draws(fit, self.component.history.futures)
            found = forecast(life, ages, ones, period, periods, replace_at=age, draws=draws)
            return Demand(found.expected, found.planned, found)
        service = Service(life).until(np.array([age]))[0] if age else mean_life(life)
        renewals, lasting = (
            np.full(periods, len(ages) * period / service),
            life.reliability(age or np.inf),
        )
        return Demand(renewals * (1 - lasting), renewals * lasting)

    def job_costs(self) -> tuple[float, float] | None:
        """What a forecast failure and a planned replacement cost, if that is known."""
        costs, policy = self.costs, self.advice.policy
        if costs.failure is None or (self.advice.replace_at and costs.planned is None):
            return None
        if isinstance(policy, Inspection):
            # Each forecast failure stands for a defect, with the inspections that go with it.
            return policy.cost_rate * mean_life(policy.life), 0.0
        return costs.failure, costs.planned or 0.0


@dataclass(frozen=True, eq=False)
class Due:
    """A part that is overdue or falls due. ``risk`` is its chance of failing during a wait."""

    asset: str
    component: str
    age: float
    replace_at: float
    day: float
    risk: float


def components_of(plant: Plant) -> list[Component]:
    """One for each group of the lives."""
    return [Component(name, plant.history(name)) for name in plant.lives.group_rows or [""]]


def decide(
    components: list[Component], costs: Mapping[str, Costs], confidence: float
) -> list[Decision]:
    """In the order of the components."""
    decisions = []
    for one in components:
        evidence = weigh_evidence(one.fit, Confidence(confidence))
        try:
            advice = advise(one.fit, evidence, costs[one.name], one.history.practice, confidence)
        except ReliaError as error:
            raise ReliaError(f"{one.name}: {error}".removeprefix(": ")) from error
        decisions.append(Decision(one, costs[one.name], evidence, advice))
    return decisions


def total_saving(decisions: list[Decision]) -> Saving | None:
    """A year's, with the components' errors taken as independent."""
    savings, rng = (
        [one for one in (d.saving_a_year for d in decisions) if one],
        np.random.default_rng(0),
    )
    if len(savings) < 2:
        return savings[0] if savings else None
    draws = np.sum([rng.choice(one.draws, 5 * DRAWS) for one in savings], axis=0)
    return Saving(sum(one.rate for one in savings), draws)


def falling_due(plant: Plant, decisions: list[Decision], within: float, wait: float) -> list[Due]:
    """The earliest first. The ``wait`` starts when a part is due, or today. Both are in days."""
    found = []
    for one in decisions:
        history, fit, age = one.component.history, one.component.fit, one.advice.replace_at
        if one.advice.action != "replace" or fit is None or age is None:
            continue
        days, start = (age - history.ages) / history.paces, np.maximum(history.ages, age)
        hazard = fit.solution.distribution.cumulative_hazard
        risks = -np.expm1(hazard(start) - hazard(start + wait * history.paces))
        found += [
            Due(
                plant.assets[history.assets[at]],
                one.component.name,
                history.ages[at],
                age,
                plant.today + np.floor(days[at]),
                risks[at],
            )
            for at in np.flatnonzero(days <= within)
        ]
    return sorted(found, key=lambda due: (due.day, due.asset))
