"""What a life fit means for maintenance, judged by the bounds on β."""

import math

from relia_core.errors import NoEstimateError
from relia_core.formatting import level, number, percent, quantity
from relia_core.life.checks.cautions import POOR_FIT
from relia_core.life.fitting import fit_life
from relia_core.life.result import Confidence, LifeFit

# Bounds on β inside this range show a nearly constant rate, not just a lack of evidence.
_NEARLY_RANDOM = (0.7, 1.4)


def verdict(fit: LifeFit, confidence: Confidence) -> tuple[str, str]:
    """The finding, and what follows from it."""
    fitted = fit.solution.distribution
    age = float(fitted.quantile(0.1))
    b10 = f"10 % of units fail by {quantity(age, fit.data.unit)}."
    if age == math.inf:
        b10 = "Fewer than 10 % of units ever fail."
    if fit.model not in ("weibull", "lognormal", "exponential", "gamma", "normal"):
        return b10, _parts(fit)
    if fit.model == "weibull":
        if len(fitted.theta) == 1:
            return b10, f"This rests on β = {number(fit.parameters['beta'], 3)}, which is assumed."
        finding, advice = _pattern(fit, confidence)
        if any(note.startswith(POOR_FIT) for note in fit.notes):
            advice = (
                "But one Weibull fits these lives poorly: see the hazard page before acting on it."
            )
        return finding, advice
    try:
        finding, advice = _pattern(fit_life(fit.data), Confidence(confidence.level))
    except NoEstimateError:
        return b10, "The data is too thin to show whether the failure rate changes with age."
    if fit.model == "exponential" and finding.startswith(("Wear", "Early")):
        advice = "The exponential model assumes a constant rate, so it does not suit this data."
    return b10, f"A Weibull fit of the same data says: {finding} {advice}"


def _pattern(fit: LifeFit, confidence: Confidence) -> tuple[str, str]:
    beta = fit.parameter("beta", confidence.level, bounds=confidence.bounds)
    both = (
        f"Both {'two-sided ' * (confidence.sides != 'both')}{level(confidence.level)} bounds on"
        " β are"
    )
    if beta.lower > 1:
        return (
            "Wear-out: the failure rate rises with age.",
            f"{both} above 1. Replacing at a planned age prevents failures, and can pay where a"
            " breakdown costs more than a planned change.",
        )
    if beta.upper < 1:
        return (
            "Early failures: the failure rate falls with age.",
            f"{both} below 1. Planned replacement does harm, since a new part is riskier than a"
            " proven one. Look at quality, assembly and overhaul.",
        )
    between = f"β may be anywhere from {number(beta.lower, 3)} to {number(beta.upper, 3)}."
    if _NEARLY_RANDOM[0] < beta.lower and beta.upper < _NEARLY_RANDOM[1]:
        return (
            "Random failures: the failure rate hardly changes with age.",
            f"{between} Planned replacement gains little or nothing. Monitor condition, and look"
            " for outside causes.",
        )
    return (
        "Consistent with random failures: no clear change of the failure rate with age.",
        f"{between} The data does not yet justify planned replacement, and does not rule out"
        " that it would help.",
    )


def _parts(fit: LifeFit) -> str:
    """A model of several parts, in words. One Weibull β would not describe it."""
    found, unit = fit.parameters, fit.data.unit
    if fit.solution.degenerate:
        return "The data does not support all the parts of this model: see the warning."

    def part(suffix: str) -> str:
        beta, eta = found[f"beta{suffix}"], found[f"eta{suffix}"]
        return (
            "never" if eta == math.inf else f"with β {number(beta, 3)} and η {quantity(eta, unit)}"
        )

    if fit.model == "weibull3":
        start = "None fails before" if found["t0"] > 0 else "Ageing began at"
        return f"{start} {quantity(found['t0'], unit)}; from then on units fail {part('')}."
    if fit.model == "limited-population":
        return (
            f"Only {percent(found['p'])} of units can fail, {part('')}. Screening or burn-in finds"
            " them; replacing the others gains nothing."
        )
    if fit.model == "mixture":
        return f"Two populations: {percent(found['p'])} fail {part('1')}, and the rest {part('2')}."
    if fit.model == "competing-risk-mixture":
        return f"All units fail {part('2')}; {percent(found['p'])} also have a mode {part('1')}."
    if "eta1" in found:
        return f"Two modes compete in every unit: one {part('1')}, the other {part('2')}."
    return "The hazard page shows how the failure rate of this model changes with age."
