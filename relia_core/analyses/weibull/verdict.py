"""What a life fit means for maintenance, judged by the bounds on β."""

import math

from relia_core.errors import NoEstimateError
from relia_core.formatting import level, number, quantity
from relia_core.life.checks.pattern import failure_pattern
from relia_core.life.fitting import fit_life
from relia_core.life.result import Confidence, LifeFit
from relia_core.notes import Note


def verdict(fit: LifeFit, confidence: Confidence) -> tuple[Note, str]:
    """The finding with its code, and what follows from it."""
    model, fitted = fit.solution.model, fit.solution.distribution
    age = float(fitted.quantile(0.1))
    b10 = f"10 % of units fail by {quantity(age, fit.data.unit)}."
    if age == math.inf:
        b10 = "Fewer than 10 % of units ever fail."
    if fit.solution.degenerate:
        advice = "The data does not support all the parts of this model: see the warning."
        return Note("unsupported-model", b10), advice
    if own := model.verdict(fit.parameters, fit.data.unit):
        return Note(own.code, b10), str(own)
    if fit.model == "weibull":
        if len(fitted.theta) == 1:
            beta = number(fit.parameters["beta"], 3)
            return Note("assumed-shape", b10), f"This rests on β = {beta}, which is assumed."
        finding, advice = _pattern(fit, confidence)
        if any(note.code == "poor-fit" for note in fit.doubts):
            advice = (
                "But one Weibull fits these lives poorly: see the hazard page before acting on it."
            )
        return finding, advice
    try:
        finding, advice = _pattern(fit_life(fit.data), Confidence(confidence.level))
    except NoEstimateError:
        advice = "The data is too thin to show whether the failure rate changes with age."
        return Note("unclear", b10), advice
    if model.has_constant_rate and finding.code in ("wear-out", "early-failures"):
        name = model.title.lower()
        advice = f"The {name} model assumes a constant rate, so it does not suit this data."
    return Note(finding.code, b10), f"A Weibull fit of the same data says: {finding} {advice}"


def _pattern(fit: LifeFit, confidence: Confidence) -> tuple[Note, str]:
    beta = fit.parameter("beta", confidence.level, bounds=confidence.bounds)
    sides = "" if confidence.sides == "both" else "two-sided "
    both = f"Both {sides}{level(confidence.level)} bounds on β are"
    pattern = failure_pattern(beta.lower, beta.upper)
    if pattern == "wear-out":
        return (
            Note("wear-out", "Wear-out: the failure rate rises with age."),
            f"{both} above 1. Replacing at a planned age prevents failures, and can pay where a"
            " breakdown costs more than a planned change.",
        )
    if pattern == "early-failures":
        return (
            Note("early-failures", "Early failures: the failure rate falls with age."),
            f"{both} below 1. Planned replacement does harm, since a new part is riskier than a"
            " proven one. Look at quality, assembly and overhaul.",
        )
    between = f"β may be anywhere from {number(beta.lower, 3)} to {number(beta.upper, 3)}."
    if pattern == "random":
        return (
            Note("random", "Random failures: the failure rate hardly changes with age."),
            f"{between} Planned replacement gains little or nothing. Monitor condition, and look"
            " for outside causes.",
        )
    return (
        Note(
            "unclear",
            "Consistent with random failures: no clear change of the failure rate with age.",
        ),
        f"{between} The data does not yet justify planned replacement, and does not rule out"
        " that it would help.",
    )
