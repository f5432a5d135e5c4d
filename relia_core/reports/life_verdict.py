"""What a life fit means for maintenance, judged by the bounds on β."""

from relia_core.errors import NoEstimateError
from relia_core.formatting import level, number, quantity
from relia_core.life.fitting import fit_life
from relia_core.life.result import Confidence, LifeFit

# Bounds on β inside this range show a nearly constant rate, not just a lack of evidence.
_NEARLY_RANDOM = (0.7, 1.4)


def verdict(fit: LifeFit, confidence: Confidence) -> tuple[str, str]:
    """The finding, and what follows from it."""
    fitted = fit.solution.distribution
    b10 = f"10 % of units fail by {quantity(float(fitted.quantile(0.1)), fit.data.unit)}."
    if fit.model == "weibull":
        if len(fitted.theta) == 1:
            return b10, f"This rests on β = {number(fit.parameters['beta'], 3)}, which is assumed."
        return _pattern(fit, confidence)
    try:
        finding, advice = _pattern(fit_life(fit.data), Confidence(confidence.level))
    except NoEstimateError:
        return b10, "The data is too thin to show whether the failure rate changes with age."
    if fit.model == "exponential" and finding.startswith(("Wear", "Early")):
        advice = "The exponential model assumes a constant rate, so it does not suit this data."
    return b10, f"A Weibull fit of the same data says: {finding} {advice}"


def _pattern(fit: LifeFit, confidence: Confidence) -> tuple[str, str]:
    beta = fit.parameter("beta", confidence.level, bounds=confidence.bounds)
    both = f"Both {level(confidence.level)} bounds on β are"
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
