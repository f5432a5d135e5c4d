"""A closer look at one fit: what-if questions, curves and ranks."""

import math
from functools import partial

import numpy as np

from relia_core.analyses.weibull import settings
from relia_core.analyses.weibull.case import LifeCase
from relia_core.analyses.weibull.words import rank_table
from relia_core.answers.answer import Answer
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import SHOWN_ROWS, Plot, ResultTable
from relia_core.answers.values import value_of
from relia_core.figures.curves import density_curve, hazard_curve, reliability_curve
from relia_core.formatting import quantity, short
from relia_core.life.data import LifeData
from relia_core.life.engine import quantities
from relia_core.life.result import LifeFit
from relia_core.notes import Note


def what_if(case: LifeCase, inputs: Inputs) -> Answer:
    """Any B-life, and the chance that a unit of any age survives a further time."""
    fit, unit, life = case.fit, case.fit.data.unit, case.fit.solution.distribution
    mission, step = suggested_ages(fit.data)
    fraction = inputs[settings.SHARE_FAILED]
    age = inputs[settings.AGE_NOW.in_unit(unit, step=step)]
    time = inputs[settings.FURTHER_RUNNING.in_unit(unit, default=mission, step=step)]
    b_life = fit.estimate(quantities.b_life(life, np.array([fraction])), case.confidence)
    chance = fit.estimate(quantities.reliability(life, np.array([time]), age), case.confidence)
    notes = _beyond_data(fit, max(b_life.estimate, age + time))
    if fraction * fit.data.units < 0.2:
        text = (
            f"{fit.data.units:,} units cannot show so small a share. This extends the line below"
            " the first failure, and depends on the choice of distribution."
        )
        notes += (Note("below-first-failure", text),)
    lasting = "Chance that it lasts, having got this far" if age else "Chance that it lasts"
    return Answer(
        intro="By what age has a given share failed? And will a unit last until the next stop?",
        values=(
            value_of(f"B{short(100 * fraction)} life", b_life, unit),
            value_of(lasting, chance, "%"),
        ),
        notes=notes,
    )


def curves(case: LifeCase, inputs: Inputs) -> Answer:
    """Reliability, hazard and density against age."""
    reliability = inputs.cached(reliability_curve)(case.fit, case.confidence)
    plots = [
        Plot(figure.title, case.captioned(figure), 340, half=figure is not reliability, titled=True)
        for figure in (reliability, hazard_curve(case.fit), density_curve(case.fit))
    ]
    return Answer(plots=tuple(plots))


def ranks(case: LifeCase, inputs: Inputs) -> Answer:
    """The worksheet behind the points."""
    table = partial(rank_table, case.fit, case.confidence)
    return Answer(
        intro=f"One row for each point, by {case.fit.solution.positions.method}.",
        tables=(ResultTable("Rank table", table(SHOWN_ROWS + 1), whole=table),),
    )


def suggested_ages(data: LifeData) -> tuple[float, float]:
    """A round running time of the data's own size, and a step for changing it."""
    typical = float(np.median(data.time[data.failed])) / 2
    return float(f"{typical:.0e}"), 10.0 ** math.floor(math.log10(typical / 2))


def _beyond_data(fit: LifeFit, age: float) -> tuple[Note, ...]:
    longest = fit.data.time.max()
    if age <= longest:
        return ()
    return (
        Note(
            "extrapolation",
            f"This is extrapolation: no unit was seen beyond {quantity(longest, fit.data.unit)}.",
        ),
    )
