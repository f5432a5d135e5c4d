"""Goodness of fit, and comparisons of models, groups and modes, in words and tables."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from relia_core.answers.answer import Answer
from relia_core.answers.parts import ResultTable
from relia_core.answers.values import value_of
from relia_core.formatting import listing, number, p_value, quantity, with_unit
from relia_core.life.checks.goodness_of_fit import (
    SIGNIFICANCE,
    anderson_darling_test,
    r_squared_test,
)
from relia_core.life.checks.spacings import mann_test
from relia_core.life.comparing.groups import common_slope_test, difference_test, joined
from relia_core.life.comparing.modes import in_series, series_estimates
from relia_core.life.comparing.ranking import Comparison
from relia_core.life.fitting import fit_life
from relia_core.life.result import Confidence, LifeFit
from relia_core.notes import Note

_CHECKS = {
    "mann_scheuer_fertig": (
        "Mann–Scheuer–Fertig H",
        "the two-parameter Weibull, and complete or singly censored data",
    ),
    "r_squared": ("r² of the points", "a two-parameter line, and 3 to 5,000 exact failure times"),
    "anderson_darling": ("Anderson–Darling A²", "3 or more exact failure times, all from new"),
}


def fit_checks(fit: LifeFit) -> dict[str, Any]:
    """Each test's statistic, critical value and p-value; None where it does not apply."""
    solution = fit.solution
    is_weibull = fit.model == "weibull" and len(solution.maximum.theta) == 2
    tests = (
        mann_test(solution) if is_weibull else None,
        r_squared_test(solution),
        anderson_darling_test(solution),
    )
    return {name: test and asdict(test) for name, test in zip(_CHECKS, tests, strict=True)}


def checks_table(checks: Mapping[str, Any]) -> dict[str, list[str]]:
    """The tests, each with its verdict at the 10 % level."""
    rows = []
    for name, (title, needs) in _CHECKS.items():
        if test := checks[name]:
            finding = "Rejected" if test["p_value"] < SIGNIFICANCE else "Not rejected"
            limit = f"{'below' if name == 'r_squared' else 'above'} {number(test['critical'], 3)}"
            rows.append(
                (
                    title,
                    number(test["statistic"], 3),
                    limit,
                    f"{finding} ({p_value(test['p_value'])})",
                )
            )
        else:
            rows.append((title, "", "", f"Not available: needs {needs}"))
    return dict(
        zip(
            ("Test", "Value", "Rejects at 10 %", "The model is"),
            map(list, zip(*rows, strict=True)),
            strict=True,
        )
    )


def ranking(comparison: Comparison, title: str) -> Answer:
    """The verdict, the scores, and why some models are not ranked."""
    return Answer(
        *_comparison_verdict(comparison),
        verdict="models-alike" if len(comparison.close) > 1 else "one-model-best",
        tables=(ResultTable(title, _comparison_table(comparison)),),
        remarks=_comparison_remarks(comparison),
    )


def _comparison_verdict(comparison: Comparison) -> tuple[str, str]:
    """Which model the data favours, or that it cannot tell."""
    close, best = comparison.close, comparison.ranked[0]
    unit = best.fit.data.unit
    if len(close) > 1:
        lives = sorted(float(one.fit.solution.distribution.quantile(0.1)) for one in close)
        finding = f"The data cannot tell these apart: {listing([one.title for one in close], 9)}."
        advice = (
            f"Their B10 ranges from {number(lives[0])} to {quantity(lives[-1], unit)}. Take the"
            " simplest that suits the physics of the failure."
        )
    else:
        finding, advice = (
            f"{best.title} fits best.",
            "Check that it suits the physics of the failure.",
        )
    return finding, advice


def _comparison_table(comparison: Comparison) -> dict[str, list[str]]:
    """Every model, best first, then those set aside."""
    best, unit = comparison.ranked[0].score, comparison.ranked[0].fit.data.unit
    rows = []
    for one in (*comparison.ranked, *comparison.set_aside):
        fitted, ranked = one.fit.solution.distribution, one in comparison.ranked
        labels = fitted.model.parameters(fitted.theta, fitted.scale)
        parameters = (f"{labels[k].symbol} {number(v)}" for k, v in one.fit.parameters.items())
        scored = ranked and one.score < float("inf")
        rows.append(
            {
                "Model": one.title,
                "Behind the best": f"{one.score - best:.1f}" if scored else "not ranked",
                "AICc": f"{one.aicc:,.1f}" if one.aicc < float("inf") else "too few units",
                "BIC": f"{one.bic:,.1f}",
                "ln L": f"{one.fit.log_likelihood:,.3f}".replace("-", "−"),
                with_unit("B10", unit): number(float(fitted.quantile(0.1))),
                "Parameters": ", ".join(parameters),
            }
        )
    return {column: [row[column] for row in rows] for column in rows[0]}


def _comparison_remarks(comparison: Comparison) -> tuple[str, ...]:
    """How the models are ranked, and why one is not, or has no estimate."""
    aside = {one.title: one.fit.solution.notes[0] for one in comparison.set_aside}
    ranking = (
        "The order is by BIC, counted on the failures and corrected for few units. AICc is given"
        " for comparison with other programs: it favours models of several parts too readily."
    )
    return (ranking, *(f"{title}: {why}" for title, why in (aside | comparison.refused).items()))


def two_groups_summary(fits: Mapping[str, LifeFit], confidence: Confidence) -> Answer:
    """Whether two groups differ, by likelihood-ratio tests of their Weibull fits."""
    (first_name, first), (second_name, second) = fits.items()
    whole = difference_test(fit_life(joined(first.data, second.data)), [first, second])
    slopes = common_slope_test(first, second)
    lives = {
        name: fit.b_life(0.1, confidence.level, sides=confidence.sides)
        for name, fit in fits.items()
    }
    if whole.p_value < 0.05:
        longer = max(fits, key=lambda name: fits[name].parameters["eta"])
        headline = f"{first_name} and {second_name} differ ({p_value(whole.p_value)})."
        advice = (
            "Their slopes differ too, so which is better can depend on the age"
            if slopes.p_value < 0.05
            else f"{longer} lasts longer, and the slopes are not clearly different"
        ) + f" ({p_value(slopes.p_value)})."
    else:
        headline = f"No clear difference between {first_name} and {second_name}."
        advice = f"A difference this large is common by chance ({p_value(whole.p_value)})."
    few = min(first.data.failures, second.data.failures) < 10
    return Answer(
        headline,
        advice,
        tuple(value_of(f"B10 of {name}", life, first.data.unit) for name, life in lives.items()),
        "Likelihood-ratio test of two Weibulls against one: χ² ="
        f" {number(max(whole.statistic, 0), 3)}"
        " with 2 degrees of freedom. Contours that overlap a little can still differ.",
        (
            (
                Note(
                    "few-failures",
                    "With under 10 failures in a group, the test finds a difference too readily.",
                ),
            )
            if few
            else ()
        ),
        verdict="groups-differ" if whole.p_value < 0.05 else "groups-alike",
    )


def modes_summary(fits: Mapping[str, LifeFit], confidence: Confidence) -> Answer:
    """The life with all of these modes, and the mode that limits early life."""
    unit = next(iter(fits.values())).data.unit
    estimates = series_estimates(list(fits.values()), confidence)
    b10 = estimates["b10"].estimate
    worst = max(
        fits, key=lambda name: float(fits[name].solution.distribution.cumulative_hazard(b10))
    )
    advice = ""
    if rest := [fit for name, fit in fits.items() if name != worst]:
        advice = f"Without it, B10 would be {quantity(float(in_series(rest).quantile(0.1)), unit)}."
    flat = [name for name, fit in fits.items() if fit.model == "exponential"]
    return Answer(
        f"Most early failures come from {worst}.",
        advice,
        (
            value_of("Combined B10 life", estimates["b10"], unit),
            value_of("Combined mean life", estimates["mttf"], unit),
        ),
        "A Weibull for each mode, with the other modes as suspensions. The modes are taken as"
        " independent, so R is the product of theirs. Bounds by simulation from each mode's fit.",
        (
            (
                Note(
                    "constant-mode",
                    "Too few failures for a slope, so counted at a constant rate:"
                    f" {listing(flat)}.",
                ),
            )
            if flat
            else ()
        ),
        verdict="leading-mode",
    )
