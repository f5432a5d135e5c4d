"""Weibayes results, zero-failure plans and sudden-death tests, in words and tables."""

from collections.abc import Iterable

from relia_core.analyses.weibull.words import summarise
from relia_core.answers.answer import Answer
from relia_core.answers.values import Value, value_of
from relia_core.formatting import counted, level, number, percent, quantity, short
from relia_core.life.data import LifeData
from relia_core.life.result import Confidence, LifeFit
from relia_core.life.testing.sudden_death import SuddenDeathPlan, best_estimated_fraction
from relia_core.life.testing.weibayes import Weibayes, ZeroFailurePlan
from relia_core.notes import Note


def weibayes_summary(data: LifeData, result: Weibayes, old_eta: float | None = None) -> Answer:
    """What the data shows at least, and whether that beats the old design."""
    sure, unit = f"with {level(result.confidence)} confidence", data.unit
    advice = ""
    if old_eta and result.eta_lower > old_eta:
        advice = (
            "That beats the old design: life is at least"
            f" {number(result.eta_lower / old_eta, 3)} times as long."
        )
    elif old_eta:
        advice = "That does not show an improvement on the old design."
        advice += " More running time without a failure would." if result.eta is None else ""

    def value(label: str, fraction: float | None) -> Value:
        lower, estimate = (
            eta if eta is None or fraction is None else result.b_life(fraction, eta)
            for eta in (result.eta_lower, result.eta)
        )
        assert lower is not None
        best = f"estimate: {quantity(estimate, unit)}" if estimate else "no failure, so no estimate"
        return Value(f"{label}, at least", quantity(lower, unit), best)

    return Answer(
        f"B10 is at least {quantity(result.b_life(0.1, result.eta_lower), unit)}, {sure}.",
        advice,
        (value("Characteristic life η", None), value("B10 life", 0.1)),
        f"Weibayes (IEC 61649) with β = {short(result.beta)} assumed. One-sided lower bounds"
        f" {sure}.",
        (
            Note(
                "assumed-beta",
                "Everything here rests on the assumed β. Take it from the same failure mode's"
                " history.",
            ),
        ),
        verdict="lower-bound",
    )


def zero_failure_summary(plan: ZeroFailurePlan, units: int, time: float, unit: str) -> Answer:
    """The plan in a sentence, and how hard it is to pass."""
    return Answer(
        f"Run {counted(units, 'unit')} for {_plain(time, unit)} each.",
        f"If none fails, B{short(100 * plan.fraction)} is at least {_plain(plan.life, unit)} with"
        f" {level(plan.confidence)} confidence. A design that just meets this passes only"
        f" {percent(plan.chance_of_passing(1))} of the time, and one with twice the life"
        f" {percent(plan.chance_of_passing(2))}.",
        (),
        f"Weibayes with no failure (IEC 61649), β = {short(plan.beta)} assumed.",
        verdict="test-plan",
    )


def sudden_death_summary(fit: LifeFit, group_size: int, confidence: Confidence) -> Answer:
    """The life that the test estimates best, and the line for all units."""
    fraction = best_estimated_fraction(group_size)
    life = fit.b_life(fraction, confidence.level, sides=confidence.sides)
    whole = summarise(fit, Confidence(confidence.level, confidence.sides))
    name = f"B{number(100 * fraction, 3)}"
    return Answer(
        f"{percent(fraction)} of units fail by {quantity(life.estimate, fit.data.unit)}.",
        f"That is the life which groups of {group_size} estimate best. Later lives are less sure.",
        (value_of(f"{name} life", life, fit.data.unit, symbol=name), *whole.values[:3]),
        f"Each group's other units are suspended at its first failure. {whole.method}",
        whole.notes,
        verdict="best-estimated-life",
    )


def sudden_death_table(plans: Iterable[SuddenDeathPlan]) -> dict[str, list[str]]:
    """Group sizes side by side."""
    rows = [
        {
            "Units in a group": str(plan.group_size),
            "Units in all": f"{plan.units:,}",
            "Life estimated best": f"B{number(100 * plan.fraction, 3)}",
            "Its upper ÷ lower bound": number(plan.bounds_ratio, 3),
            "Running time, against failing all": percent(plan.running_share),
        }
        for plan in plans
    ]
    return {column: [row[column] for row in rows] for column in rows[0]}


def _plain(time: float, unit: str) -> str:
    return f"{short(time, 4)} {unit}".strip()
