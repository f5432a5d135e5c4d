"""How a life fit shows itself, and the replacement plan that follows from it."""

import pandas as pd
import plotly.graph_objects as go

from relia_core.analyses.planner.basis import Basis
from relia_core.analyses.planner.plans import replacement_answer, without_wear_out
from relia_core.analyses.planner.words import across_beta
from relia_core.analyses.weibull.words import key_estimates, summarise
from relia_core.api.showing import ShownAnswer, as_html, as_plotly, estimates_table
from relia_core.figures.probability import probability_plot
from relia_core.life.result import Confidence, LifeFit
from relia_core.maintenance.advice import Costs
from relia_core.maintenance.replacement import Replacement, typed_weibull


def fit_table(fit: LifeFit, confidence: float) -> pd.DataFrame:
    """See ``LifeFit.table``."""
    return estimates_table(key_estimates(fit, Confidence(confidence)))


def fit_figure(fit: LifeFit, confidence: float) -> go.Figure:
    """See ``LifeFit.figure``."""
    return as_plotly(probability_plot(fit, Confidence(confidence)))


def fit_html(fit: LifeFit) -> str:
    """The answer of the Weibull page."""
    return as_html(summarise(fit, Confidence()))


class ReplacementPlan(ShownAnswer):
    """``age`` is None where running to failure is best, or where a fit does not show wear-out.

    Rates are costs per unit of time.
    """

    def __init__(self, plan: Replacement, basis: Basis) -> None:
        lives = across_beta(basis.fit, basis.confidence)
        self.run_to_failure_rate = plan.run_to_failure
        if basis.evidence.allows_replacement:
            answer = replacement_answer(plan, basis, lives)
            self.age, self.saving, self.cost_rate = plan.interval, plan.saving, plan.cost_rate
        else:
            answer = without_wear_out(basis, Costs(plan.planned_cost, plan.failure_cost))
            self.age, self.saving, self.cost_rate = None, 0.0, plan.run_to_failure
        super().__init__(basis.under(answer))
        self._plans = {"The estimate": plan} | {
            name: Replacement(life, plan.planned_cost, plan.failure_cost)
            for name, life in lives.items()
        }

    def table(self) -> pd.DataFrame:
        """The best age and its cost rate, also with a fitted β at each of its bounds."""
        rows = {
            name: (one.interval, one.cost_rate, one.saving) for name, one in self._plans.items()
        }
        return pd.DataFrame.from_dict(
            rows, orient="index", columns=["age", "cost_rate", "saving"], dtype=float
        )

    def figure(self) -> go.Figure:
        """The cost rate against the age of replacement."""
        return as_plotly(self._answer.plots[0].figure)


def plan_replacement(
    life: LifeFit | tuple[float, float], planned_cost: float, failure_cost: float
) -> ReplacementPlan:
    """Find the age at which planned replacement costs least in the long run.

    Parameters
    ----------
    life
        A result of ``fit_life``, or a Weibull's β and η.
    planned_cost, failure_cost
        The whole cost of one planned replacement, and of one failure with its replacement.

    Returns
    -------
    ReplacementPlan
        With ``age``, ``cost_rate``, ``run_to_failure_rate`` and ``saving``, a fraction.

    Examples
    --------
    >>> from relia_core import plan_replacement
    >>> plan = plan_replacement((2.5, 1000), planned_cost=1, failure_cost=5)
    >>> round(plan.age)
    493
    """
    if isinstance(life, LifeFit):
        basis = Basis(
            life.solution.distribution, life.data.unit, Confidence(), "", life.doubts, life
        )
    else:
        basis = Basis(typed_weibull(*life), "", Confidence(), "")
    return ReplacementPlan(Replacement(basis.life, planned_cost, failure_cost), basis)
