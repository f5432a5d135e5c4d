"""The shape of the failure rate, in words and tables."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from relia_core.answers.answer import Answer
from relia_core.answers.values import Value, value_of
from relia_core.formatting import level, number, quantity, short, with_unit
from relia_core.life.data import LifeData
from relia_core.life.empirical.hazard import LEAST_FOR_SHAPE, CumulativeHazard
from relia_core.life.engine import quantities
from relia_core.life.models.phases import Phases
from relia_core.life.result import Confidence, LifeFit
from relia_core.notes import Note

_VERDICTS = {
    "falling": (
        "The failure rate falls with age.",
        "Young parts are the risky ones: look at quality and assembly, and do not replace by age.",
    ),
    "constant": (
        "The failure rate is constant, as far as this data can show.",
        "There is no clear sign of early failures or of wear-out, though few failures can hide"
        " one.",
    ),
    "rising": (
        "The failure rate rises with age.",
        "The parts wear out, so replacing by age can pay.",
    ),
    "bathtub": (
        "Bathtub: the failure rate first falls, then rises.",
        "There are both early failures and wear-out. Replace no sooner than wear-out requires,"
        " since each new part brings the early risk back.",
    ),
    "hump": (
        "The failure rate rises, then falls.",
        "That suggests a weak batch among good units, or a lognormal life. None of the models here"
        " has this shape: compare distributions on the Weibull page.",
    ),
    "unknown": (
        "Too few failures to judge the shape of the failure rate.",
        f"It takes at least {LEAST_FOR_SHAPE}, at three or more ages.",
    ),
}


def shape_verdict(shape: str) -> tuple[str, str]:
    """What the total time on test shows, and what follows."""
    return _VERDICTS[shape]


def hazard_summary(
    shape: str, fit: LifeFit, phases: Phases, margin: float, confidence: Confidence
) -> Answer:
    """The verdict from the data alone, and the figures from the chosen model."""
    fitted, data = fit.solution.distribution, fit.data
    meaning = (
        f"Useful life is where the model's failure rate is within {level(margin)} of its lowest."
        " This age is read off the fitted curve and has no bounds."
    )

    def phase(label: str, age: float | None, at_zero: str) -> Value:
        if shape == "unknown":
            return Value(label, "not known", "too few failures", meaning)
        if age is None:
            return Value(
                label, "not seen", f"up to {quantity(data.time.max(), data.unit)}", meaning
            )
        text = f"{number(age, 3)} {data.unit}".strip() if age else at_zero
        return Value(label, text, f"{fitted.model.title} model", meaning)

    mean = fit.estimate(quantities.mttf(fitted), confidence)
    notes = fit.doubts
    both = phases.early_life_ends and phases.wear_out_starts
    if both and shape != "bathtub":
        notes += (
            Note(
                "unconfirmed-bathtub",
                "The model has a bathtub shape, but the data alone does not clearly show one.",
            ),
        )
    elif shape == "constant" and (phases.early_life_ends or phases.wear_out_starts is not None):
        notes += (
            Note(
                "unconfirmed-change",
                "The model's rate changes with age, but the data alone does not clearly show that.",
            ),
        )
    if len(fitted.theta) == 1 and data.failures < 30:
        notes += (
            Note(
                "assumed-slope",
                f"The figures assume the {fitted.model.title} model, which so few failures cannot"
                " confirm. The Weibull page gives bounds that do not assume a slope.",
            ),
        )
    judged = (
        "by the likelihood of the intervals"
        if data.has_intervals
        else "from the total time on test"
    )
    bounds = f"{level(confidence.level)} bounds: {mean.method}" if mean.has_bounds else "No bounds"
    return Answer(
        *shape_verdict(shape),
        (
            phase("Early life ends", phases.early_life_ends, "no early phase"),
            phase("Wear-out starts", phases.wear_out_starts, "from new"),
            value_of("Mean life (MTTF)", mean, data.unit, symbol="MTTF"),
        ),
        f"Shape judged {judged}, at the 5 % level. {fit.description}. {bounds}.",
        notes,
        verdict=shape,
    )


def residual_life_value(fit: LifeFit, age: float, confidence: Confidence) -> Value:
    """The mean further life at this age."""
    life = fit.estimate(quantities.residual_life(fit.solution.distribution, age), confidence)
    meaning = "The mean residual life: how much longer a unit that works at this age lasts."
    return value_of(
        f"Life left at {short(age)} {fit.data.unit}".strip(), life, fit.data.unit, meaning
    )


def lines_table(modes: Mapping[str, CumulativeHazard], data: LifeData) -> dict[str, list[str]]:
    """The line of each mode on the cumulative hazard plot."""
    lines = [one.line for one in modes.values()]
    return {
        "Mode": list(modes),
        "Slope β": [number(line.beta) if line else "no line" for line in lines],
        with_unit("η, where H = 1", data.unit): [
            number(line.eta) if line else "" for line in lines
        ],
        "r²": [number(line.r_squared, 3) if line else "" for line in lines],
    }


def worksheet(modes: Mapping[str, CumulativeHazard], unit: str) -> dict[str, Any]:
    """Each failure's hazard and the running total, mode by mode."""
    parts = list(modes.values())
    columns = {
        "Mode": np.repeat(np.array(list(modes), dtype=object), [len(one.time) for one in parts]),
        with_unit("Age", unit): np.concatenate([one.time for one in parts]),
    }
    ranks = [one.reverse_rank for one in parts if one.reverse_rank is not None]
    if len(ranks) == len(parts):
        columns["Reverse rank"] = np.concatenate(ranks)
        columns["Hazard"] = 1 / columns["Reverse rank"]
    return columns | {"Cumulative hazard H": np.concatenate([one.hazard for one in parts])}
