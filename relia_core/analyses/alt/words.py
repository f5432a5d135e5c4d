"""An accelerated test's results, in words and tables."""

from collections.abc import Sequence

import numpy as np

from relia_core.alt.checks import LevelChecks
from relia_core.alt.fitting import METHODS
from relia_core.alt.questions import highest_stress, stress_range
from relia_core.alt.result import AltFit
from relia_core.analyses.alt.doubts import doubts, law_fails
from relia_core.answers.answer import Answer
from relia_core.answers.values import Value, span, value_of
from relia_core.arrays import WORKABLE, Array
from relia_core.errors import ReliaError
from relia_core.formatting import level, number, p_value, per, quantity, short, with_unit
from relia_core.life.checks.goodness_of_fit import anderson_darling_test
from relia_core.life.comparing.ranking import CLOSE
from relia_core.life.result import Confidence, Estimate

_SHAPES = ("beta", "sigma", "beta1", "beta2")
_MOST_BOUNDED = 13


def model_name(fit: AltFit) -> str:
    """'Weibull lives, Arrhenius law'."""
    return f"{fit.model.title} lives, {fit.relation.title} law"


def method_line(fit: AltFit, confidence: Confidence) -> str:
    """How the numbers were made."""
    steps = ", cumulative exposure" if fit.study.steps is not None else ""
    return (
        f"{model_name(fit)}{steps}, by {METHODS[fit.method]}. Bounds: {level(confidence.level)},"
        f" two-sided, {fit.bounds_title(confidence)}. They assume that the law holds"
        + (", and that its given coefficient is exact" if fit.relation.known else "")
        + "."
    )


def parameter_values(fit: AltFit, confidence: Confidence) -> tuple[Value, ...]:
    """The law's coefficients, then the shapes."""
    own = fit.model.parameters(fit.theta[: len(fit.theta) - fit.design.size], 1.0)
    asked = [(label, "", fit.coefficient(key)) for key, label in fit.relation.labels.items()]
    asked += [
        (own[name].label, own[name].symbol, fit.parameter(name)) for name in _SHAPES if name in own
    ]
    return tuple(
        value_of(label, fit.estimate(one, confidence), symbol=symbol)
        for label, symbol, one in asked
    )


def alt_summary(
    fit: AltFit,
    checks: LevelChecks,
    use: Array,
    confidence: Confidence,
    details: tuple[Value, ...] = (),
) -> Answer:
    """Life at the use condition."""
    unit = fit.study.data.unit
    b10, median = (fit.estimate(fit.b_life(use, share), confidence) for share in (0.1, 0.5))
    if not WORKABLE[0] < b10.estimate <= median.estimate < WORKABLE[1]:
        raise ReliaError(
            f"{fit.relation.text(use)} is too far from the tested levels for the law to give a"
            " life. Check the value and its unit."
        )
    values = (
        value_of("B10 life", b10, unit, "The age by which 10 % have failed.", "B10"),
        value_of("Median life", median, unit, "The age by which half have failed."),
        value_of("Mean life (MTTF)", fit.estimate(fit.mttf(use), confidence), unit, symbol="MTTF"),
    )
    advice = f"Allowing for the size of the test, that age is {span(b10, unit)}."
    if fit.relation.known:
        advice += " It rests on the coefficient that you gave."
    if law_fails(checks):
        law = "the law, with the coefficient that you gave," if fit.relation.known else "the law"
        advice = f"Do not rely on that figure: {law} does not fit the test."
    return Answer(
        f"At {fit.relation.text(use)}, one unit in ten fails by {quantity(b10.estimate, unit)}.",
        advice,
        values,
        method_line(fit, confidence),
        tuple(doubts(fit, checks, use)),
        details,
        verdict="law-fails" if law_fails(checks) else "life-at-use",
    )


def age_values(
    fit: AltFit, use: Array, confidence: Confidence, age: float, fraction: float
) -> tuple[Value, ...]:
    """Reliability and failure rate at an age, and a B-life."""
    unit, ages = fit.study.data.unit, np.array([age])
    at = f"at {short(age)} {unit}".strip()
    return tuple(
        value_of(label, fit.estimate(asked, confidence), own)
        for label, asked, own in (
            (f"Reliability {at}", fit.reliability(use, ages), "%"),
            (f"Failure rate {at}", fit.hazard(use, ages), per(unit)),
            (f"B{short(100 * fraction)} life", fit.b_life(use, fraction), unit),
        )
    )


def numbers_or_dashes(values: Array, digits: int = 4) -> list[str]:
    """A table's cells, with a dash where a value is unknown."""
    return [number(value, digits) if np.isfinite(value) else "–" for value in values]


def factor_table(
    fit: AltFit, use: Array, confidence: Confidence, observed: Array
) -> dict[str, list[str]]:
    """How much faster each tested level ages a unit than the use condition does.

    ``observed`` holds each level's own median.
    """
    study = fit.study
    asked = fit.factor(use, study.levels)
    factors, medians = fit.value(asked), fit.value(fit.b_life(study.levels, 0.5))
    table = {
        "Level": [fit.relation.text(one) for one in study.levels],
        "Failures": [f"{count:,.0f}" for count in study.failures],
        with_unit("Median by the law", study.data.unit): list(map(number, medians)),
        "Acceleration factor": [number(factor, 3) for factor in factors],
    }
    if len(factors) <= _MOST_BOUNDED:
        table[f"{level(confidence.level)} bounds"] = [
            span(Estimate(factor, lower, upper, confidence.level, "both", ""))
            for factor, lower, upper in zip(factors, *fit.band(asked, confidence), strict=True)
        ]
    if np.isfinite(observed).any():
        table[with_unit("Observed median", study.data.unit)] = numbers_or_dashes(observed)
        table["Observed factor"] = numbers_or_dashes(factors * medians / observed, 3)
    return table


def level_table(fit: AltFit, checks: LevelChecks) -> dict[str, list[str]]:
    """Each level fitted alone, beside what the law says of it."""
    rows, unit = [], fit.study.data.unit
    for place, alone in checks.alone.items():
        condition, test = fit.study.levels[place], anderson_darling_test(alone.solution)
        shape = alone.parameters.get("beta", alone.parameters.get("sigma", 1.0))
        rows.append(
            {
                "Level": fit.relation.text(condition),
                "Failures": f"{alone.data.failures:,}",
                "σ" if fit.model.name == "lognormal" else "β": number(shape, 3),
                with_unit("Median alone", unit): number(
                    float(alone.solution.distribution.quantile(0.5))
                ),
                with_unit("Median by the law", unit): number(
                    float(fit.at(condition).quantile(0.5))
                ),
                "Anderson–Darling": "not possible"
                if test is None
                else f"{number(test.statistic, 3)}, {p_value(test.p_value)}:"
                f" {'poor fit' if test.p_value < 0.05 else 'fits'}",
            }
        )
    return {name: [row[name] for row in rows] for name in rows[0]} if rows else {}


def ranking(fits: Sequence[AltFit], use: Array) -> tuple[str, dict[str, list[str]]]:
    """A sentence on how far the plausible candidates disagree at use, and the table of all."""
    fits = [one for one in fits if all(use > [s.floor for s in one.relation.stresses])]
    unit = fits[0].study.data.unit
    lives = np.array([one.value(one.b_life(use, 0.1))[0] for one in fits])
    best = fits[0].aicc
    behind = np.array([0 if one.aicc == best else one.aicc - best for one in fits])
    close = lives[behind <= CLOSE]
    sentence = f"No other candidate comes close. Its B10 is {quantity(close[0], unit)}."
    if len(close) > 1:
        sentence = (
            f"The test cannot tell the first {len(close)} apart, and their B10 at use runs from"
            f" {number(close.min())} to {quantity(close.max(), unit)}. Choose the law that the"
            " physics of the failure suggests."
        )
    return f"Best supported: {model_name(fits[0])}. {sentence}", {
        "Law": [one.relation.title for one in fits],
        "Distribution": [one.model.title for one in fits],
        "AICc above the best": [f"{gap:.1f}" for gap in behind],
        with_unit("B10 at use", unit): list(map(number, lives)),
    }


def stress_limits(
    fit: AltFit, use: Array, place: int, fraction: float, life: float, confidence: Confidence
) -> tuple[Value, ...]:
    """The highest stress that gives a required B-life: cautiously, and at best estimate."""
    stress, (low, high, _) = fit.relation.stresses[place], stress_range(fit, use, place)

    def text(asked: Confidence | None) -> str:
        found = highest_stress(fit, use, place, fraction, life, asked)
        if np.isinf(found):
            return f"above {stress.text(high)}" if found > 0 else f"below {stress.text(low)}"
        return quantity(found, stress.unit)

    return (
        Value(
            "Highest stress, cautious",
            text(confidence),
            f"with {level(1 - confidence.tail)} confidence, one-sided",
        ),
        Value("Highest stress, best estimate", text(None), "about an even chance of falling short"),
    )
