"""A closer look at an accelerated test."""

from collections.abc import Callable

import numpy as np

from relia_core.alt.equation import observed_medians
from relia_core.alt.questions import candidates
from relia_core.alt.result import AltFit
from relia_core.analyses.alt import settings, words
from relia_core.analyses.alt.case import AltCase
from relia_core.analyses.alt.doubts import law_verdict, shape_verdict
from relia_core.analyses.alt.law_tab import the_law
from relia_core.answers.answer import Answer
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import ResultTable
from relia_core.answers.settings import Number
from relia_core.figures import accelerated as figures
from relia_core.formatting import short

_OBSERVED = (
    "The observed factor is the law's median in use ÷ the median of that level fitted alone. A"
    " level that was stopped before its median has none."
)


def tabs_for(fit: AltFit) -> dict[str, Callable[[AltCase, Inputs], Answer]]:
    """Only a test of two stresses has a map."""
    tabs: dict[str, Callable[[AltCase, Inputs], Answer]] = {
        "Acceleration factors": _factors,
        "Equation": the_law,
        "Checks": _checks,
        "Residuals": _residuals,
        "Compare laws": _ranking,
        "At an age": _at_an_age,
        "Highest stress": _highest,
    }
    return tabs | {"Contour map": _contours} if len(fit.relation.stresses) == 2 else tabs


def _factors(case: AltCase, inputs: Inputs) -> Answer:
    observed = inputs.cached(observed_medians)(case.fit)
    table = inputs.cached(words.factor_table)(case.fit, case.use, case.confidence, observed)
    return Answer(
        intro=f"Life at {case.fit.relation.text(case.use)} ÷ life at each tested level.",
        tables=(ResultTable("Acceleration factors", table),),
        remarks=(_OBSERVED,) if np.isfinite(observed).any() else (),
    )


def _checks(case: AltCase, inputs: Inputs) -> Answer:
    """The tests in words, the probability plot, and each level alone."""
    law, shape = law_verdict(case.fit, case.checks), shape_verdict(case.fit, case.checks)
    figure = inputs.cached(figures.levels_plot)(case.fit, case.use, case.confidence)
    table = inputs.cached(words.level_table)(case.fit, case.checks)
    return Answer(
        verdict=law.code,
        findings=(f"The law: {law}", f"The shape: {shape}"),
        plots=(case.plot("levels", figure, 500),),
        tables=(ResultTable("Levels", table),) if table else (),
    )


def _residuals(case: AltCase, inputs: Inputs) -> Answer:
    """What the law leaves unexplained."""
    pooled = case.plot(
        "pooled", inputs.cached(figures.pooled_plot)(case.fit, case.use, case.confidence)
    )
    intro = "If the distribution is right, the lives moved to use follow its line."
    if case.fit.study.steps is not None:
        return Answer(intro=intro, plots=(pooled,))
    residuals = case.plot("residuals", figures.residual_plot(case.fit), 340)
    intro = f"If the law is right, each level scatters alike around 1. {intro}"
    return Answer(intro=intro, plots=(residuals, pooled))


def _ranking(case: AltCase, inputs: Inputs) -> Answer:
    sentence, table = words.ranking(inputs.cached(candidates)(case.fit), case.use)
    return Answer(
        findings=(sentence,),
        tables=(ResultTable("Laws compared", table),),
        remarks=("Each is fitted by maximum likelihood. The best of them may still fit badly.",),
    )


def _at_an_age(case: AltCase, inputs: Inputs) -> Answer:
    """Reliability, failure rate and any B-life."""
    age, fraction = _life(case, inputs, settings.AGE), inputs[settings.PERCENT_AT_AGE] / 100
    return Answer(values=words.age_values(case.fit, case.use, case.confidence, age, fraction))


def _highest(case: AltCase, inputs: Inputs) -> Answer:
    """The highest stress that still gives a required life."""
    life, fraction = (
        _life(case, inputs, settings.REQUIRED_LIFE),
        inputs[settings.PERCENT_REQUIRED] / 100,
    )
    place = case.choose_stress(inputs, settings.LIMITED_STRESS)
    limits = inputs.cached(words.stress_limits)(
        case.fit, case.use, place, fraction, life, case.confidence
    )
    stresses, unit = case.fit.relation.stresses, case.fit.study.data.unit
    asked = f"{stresses[place].name} for a B{short(100 * fraction)} of {short(life)} {unit}".strip()
    if len(stresses) == 2:
        asked += f", with the other stress held at {stresses[1 - place].text(case.use[1 - place])}"
    return Answer(values=limits, method=f"{asked}.")


def _contours(case: AltCase, inputs: Inputs) -> Answer:
    return Answer(plots=(case.plot("contours", figures.contour_map(case.fit, case.use), 480),))


def _life(case: AltCase, inputs: Inputs, setting: Number[float]) -> float:
    start = float(f"{np.clip(case.fit.at(case.typed).quantile(0.1), 1e-9, 1e15):.1g}")
    return inputs[setting.in_unit(case.fit.study.data.unit, default=start, step=start / 10)]
