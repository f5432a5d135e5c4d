"""Answers to what-if questions about a life fit."""

import math
from dataclasses import dataclass

import numpy as np

from relia_core.answers.answer import Value, value_of
from relia_core.formatting import quantity, short
from relia_core.life.data import LifeData
from relia_core.life.engine import quantities
from relia_core.life.result import Confidence, LifeFit


@dataclass(frozen=True)
class Reply:
    """Figures, and the doubts that go with them."""

    values: tuple[Value, ...]
    notes: tuple[str, ...]


def b_life_answer(fit: LifeFit, confidence: Confidence, fraction: float) -> Reply:
    """The age by which this fraction has failed."""
    asked = quantities.b_life(fit.solution.distribution, np.array([fraction]))
    estimate = fit.estimate(asked, confidence)
    value = value_of(f"B{short(100 * fraction)} life", estimate, fit.data.unit)
    notes = _beyond_data(fit, estimate.estimate)
    if fraction * fit.data.units < 0.2:
        notes += (
            f"{fit.data.units:,} units cannot show so small a share. This extends the line below"
            " the first failure, and depends on the choice of distribution.",
        )
    return Reply((value,), notes)


def survival_answer(fit: LifeFit, confidence: Confidence, time: float, age: float) -> Reply:
    """The chance that a unit of this age lasts a further time."""
    asked = quantities.reliability(fit.solution.distribution, np.array([time]), age)
    label = "Chance that it lasts" + (", having got this far" if age else "")
    return Reply(
        (value_of(label, fit.estimate(asked, confidence), "%"),), _beyond_data(fit, age + time)
    )


def suggested_ages(data: LifeData) -> tuple[float, float]:
    """A round running time of the data's own size, and a step for changing it."""
    typical = float(np.median(data.time[data.failed])) / 2
    return float(f"{typical:.0e}"), 10.0 ** math.floor(math.log10(typical / 2))


def _beyond_data(fit: LifeFit, age: float) -> tuple[str, ...]:
    longest = fit.data.time.max()
    if age <= longest:
        return ()
    return (f"This is extrapolation: no unit was seen beyond {quantity(longest, fit.data.unit)}.",)
