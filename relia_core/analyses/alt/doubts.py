"""What speaks against an accelerated test's result, in plain words."""

from collections.abc import Iterator

import numpy as np

from relia_core.alt.checks import MOST_LEVELS, LevelChecks
from relia_core.alt.laws import GENERAL, LAWS, StressLaw
from relia_core.alt.questions import along
from relia_core.alt.result import AltFit
from relia_core.arrays import Array
from relia_core.formatting import counted, number, p_value, quantity, short
from relia_core.notes import Note

SIGNIFICANCE = 0.05
_FAR_FACTOR, _FEW_FAILURES, _TOGETHER, _READOUTS = 100, 10, 0.9, 20


def law_fails(checks: LevelChecks) -> bool:
    """Whether the levels stray from the law by more than chance."""
    return checks.law is not None and checks.law.p_value < SIGNIFICANCE


def law_verdict(fit: AltFit, checks: LevelChecks) -> Note:
    """The test of the law against a free life for each level."""
    if checks.law is None:
        if len(fit.study.levels) <= fit.design.size + 1:
            return Note(
                "law-untestable",
                "With so few levels any law fits perfectly, so this test cannot check the one that"
                " you chose. The result rests on that choice.",
            )
        return Note(
            "law-untested",
            f"The law was not tested. That takes constant stresses, at most {MOST_LEVELS} levels,"
            " and repeated failures at one of them.",
        )
    chance = p_value(checks.law.p_value) + (
        ", taking lives as Weibull" if fit.model.name == "bathtub" else ""
    )
    if law_fails(checks):
        return Note(
            "law-fails",
            f"The law fits badly ({chance}): the levels stray from it by more than chance. A high"
            " stress may have brought on another way of failing. Try another law, or the test"
            " without that level.",
        )
    return Note("law-holds", f"The levels follow the law as closely as chance allows ({chance}).")


def shape_verdict(fit: AltFit, checks: LevelChecks) -> Note:
    """The test of one shape against a shape for each level."""
    if fit.model.name == "exponential":
        return Note(
            "no-shape", "The exponential has no shape to compare. Choose the Weibull to test that."
        )
    if fit.model.name == "bathtub":
        return Note(
            "shapes-not-comparable",
            "The bathtub's shapes are not compared. Choose the Weibull to test that.",
        )
    if checks.shape is None:
        return Note(
            "shapes-untested",
            "The shapes were not compared. That takes two levels that can be fitted alone.",
        )
    chance = p_value(checks.shape.p_value)
    if checks.shape.p_value < SIGNIFICANCE:
        return Note(
            "shapes-differ",
            f"The scatter of lives differs between levels ({chance}), so stress may change how"
            " the units fail and not only how soon. B10 suffers most from that.",
        )
    return Note("common-shape", f"The levels can share one shape ({chance}).")


def doubts(fit: AltFit, checks: LevelChecks, use: Array) -> Iterator[Note]:
    """Every warning on the fit, and on its use at this condition."""
    study, stresses = fit.study, fit.relation.stresses
    if checks.law is None or law_fails(checks):
        yield law_verdict(fit, checks)
    if checks.shape and checks.shape.p_value < SIGNIFICANCE:
        yield shape_verdict(fit, checks)
    if checks.better:
        life = quantity(float(checks.better.at(use).quantile(0.1)), study.data.unit)
        yield (
            Note(
                "better-distribution",
                f"The {checks.better.model.title} distribution fits clearly better,"
                + f" and gives a B10 of {life}.",
            )
        )
    exact = study.data.lower == study.data.upper
    ages = len(np.unique(study.data.lower[exact]))
    if (count := study.data.count[exact].sum()) >= max(
        _FEW_FAILURES, 3 * ages
    ) and ages <= _READOUTS:
        yield (
            Note(
                "tied-failures",
                f"{counted(count, 'failure')} share only {counted(ages, 'age')}. If they were"
                " found at inspections, give each the start and end of its interval, or the"
                " result is wrong.",
            )
        )
    failed = study.levels[study.failures > 0]
    for place, stress in enumerate(stresses):
        ends = [study.levels[:, place].min(), study.levels[:, place].max()]
        path = np.linspace(min(ends[0], use[place]), max(ends[1], use[place]), 20)
        if (np.diff(fit.design.shift(fit.theta, along(use, place, path))) > 0).any():
            yield (
                Note(
                    "life-rises-with-stress",
                    f"The fitted life rises with {stress.name}, where a stress should shorten it."
                    " Check the data and its columns. The effect may also be chance, or this a"
                    " step-stress test that lacks its column of step starts.",
                )
            )
        if stress.known is not None:
            yield _given_coefficient(stress, failed[:, place], use[place])
        terms, at = stress.term(failed[:, place]), stress.term(use[place : place + 1])[0]
        beyond = max(terms.min() - at, at - terms.max())
        if 0 < np.ptp(terms) < beyond:
            yield (
                Note(
                    "far-from-levels",
                    f"Far extrapolation: the gap from the tested {stress.name} to its use value is"
                    " wider than the range in which units failed. The choice of law then matters"
                    " more than the bounds show.",
                )
            )
    if (least := fit.factors(use, failed).min()) > _FAR_FACTOR:
        yield (
            Note(
                "large-factor",
                "Far extrapolation: even the mildest level with a failure ages units"
                f" {number(least, 3)}"
                " times as fast as use does. In use they may fail in another way first.",
            )
        )
    both_fitted = len(stresses) == 2 and not fit.relation.known
    if both_fitted and abs(np.corrcoef(study.levels.T)[0, 1]) > _TOGETHER:
        yield (
            Note(
                "stresses-together",
                f"{stresses[0].name} and {stresses[1].name} mostly move together in this test, so"
                " the effect of each alone is poorly known.",
            )
        )
    if any(stress.law == GENERAL for stress in stresses):
        yield (
            Note(
                "loose-terms",
                "The terms of the generalised Eyring law are nearly interchangeable. Single"
                " coefficients mean little, and predictions outside the test can swing widely.",
            )
        )
    if study.data.failures < _FEW_FAILURES:
        yield Note(
            "few-failures",
            f"With only {study.data.failures} failures, the bounds themselves are rough.",
        )
    yield from fit.joint.notes


def _given_coefficient(stress: StressLaw, tested: Array, use: float) -> Note:
    """How much the life in use moves if the given coefficient is a tenth too large."""
    assert stress.known is not None
    distance = stress.term(np.array([use]))[0] - stress.term(tested).mean()
    ratio = float(np.exp(np.clip(-0.1 * stress.known * distance, -600, 600)))
    what = LAWS[stress.law].key.replace("_", " ")
    return Note(
        "given-coefficient",
        f"The bounds take the given {what} of {short(abs(stress.known))} as exact. If it is a"
        f" tenth smaller, life in use is about {number(ratio, 2)} times that shown.",
    )
