"""Tests and comparisons: goodness of fit, distributions, failure modes and groups."""

from dataclasses import replace

from relia_core.analyses.weibull import comparison_words as words
from relia_core.analyses.weibull import settings
from relia_core.analyses.weibull.case import LifeCase
from relia_core.analyses.weibull.lives import Fitting
from relia_core.analyses.weibull.words import parts_table
from relia_core.answers.answer import Answer
from relia_core.answers.captions import with_footnote, with_values
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import Action, Plot, ResultTable
from relia_core.figures.probability import candidates_plot, overlay_plot
from relia_core.figures.regions import contour_plot
from relia_core.formatting import level
from relia_core.life.comparing.groups import Parts
from relia_core.life.comparing.modes import fit_modes, in_series, mode_fits
from relia_core.life.comparing.ranking import LIFE_MODELS, SEVERAL_PARTS, compare
from relia_core.life.data import LifeData
from relia_core.life.fitting import fit_life
from relia_core.life.models.base import Model
from relia_core.life.result import Confidence


def checks(case: LifeCase, inputs: Inputs) -> Answer:
    """The three tests of fit."""
    table = words.checks_table(inputs.cached(words.fit_checks)(case.fit))
    remark = (
        "'Not rejected' does not prove a model right: with few failures hardly any model is"
        " rejected. With thousands, even rounding the times can reject a good one."
    )
    return Answer(tables=(ResultTable("Tests of fit", table, "brief"),), remarks=(remark,))


def distributions(
    case: LifeCase, inputs: Inputs, models: tuple[Model, ...] = LIFE_MODELS
) -> Answer:
    """The models ranked, and the best few drawn."""
    result = inputs.cached(compare)(case.fit.data, models)
    best = result.ranked[0]
    figure = candidates_plot([one.fit for one in result.ranked[:4]])
    plot = Plot(
        "candidates", with_footnote(figure, f"{case.lives.description} Maximum likelihood.")
    )
    switch = Action(
        f"Use the {best.title} model above", {settings.MODEL.key: best.fit.model}, "below"
    )
    actions = () if best.fit.model == case.fit.model else (switch,)
    return replace(
        words.ranking(result, "Distributions compared"),
        plots=(plot,),
        actions=actions,
        rests_on="data",
    )


def modes(case: LifeCase, inputs: Inputs) -> Answer:
    """Each labelled mode and their combination; without labels, the models of two parts."""
    if len(case.fit.data.mode_rows) < 2:
        intro = (
            "The data has no labels for several failure modes, so these models look for two modes"
            " or populations in the times alone. A column of modes gives a far surer answer."
        )
        return replace(distributions(case, inputs, SEVERAL_PARTS), intro=intro)
    fitting = Fitting("weibull", case.fitting.method, case.fitting.ranks)
    parts = inputs.cached(_fit_modes)(case.fit.data, fitting)
    confidence = replace(case.confidence, bounds="auto")
    return inputs.cached(_modes_together)(parts, confidence, case.lives.description)


def groups(case: LifeCase, parts: Parts, inputs: Inputs) -> Answer:
    """Every group's own fit, and a test of any two."""
    answer, confidence = Answer(), replace(case.confidence, bounds="auto")
    if len(names := list(parts.fits)) > 1:
        first = inputs[settings.COMPARE.given(options=names)]
        others = [name for name in names if name != first]
        second = inputs[settings.COMPARE_WITH.given(first, options=others)]
        pair = {name: fit_life(parts.data[name]) for name in (first, second)}
        answer = words.two_groups_summary(pair, confidence)
        figure = with_values(contour_plot(pair, confidence.level), answer, case.lives.description)
        answer = replace(answer, plots=(Plot("contours", figure),))
    table = ResultTable("Groups", inputs.cached(parts_table)(parts, confidence, "Group"))
    remark = f"Each group by itself, with {level(confidence.level)} bounds in brackets."
    return replace(answer, tables=(table,), remarks=(remark,), rests_on="data")


def _fit_modes(data: LifeData, fitting: Fitting) -> Parts:
    return fit_modes(data, fitting.fit)


def _modes_together(parts: Parts, confidence: Confidence, source: str) -> Answer:
    fits = mode_fits(parts)
    answer = words.modes_summary(fits, confidence)
    figure = overlay_plot(
        "Weibull plot by failure mode", fits, confidence, in_series(list(fits.values()))
    )
    table = ResultTable("Failure modes", parts_table(parts, confidence, "Mode"))
    return replace(
        answer, plots=(Plot("modes", with_values(figure, answer, source), 440),), tables=(table,)
    )
