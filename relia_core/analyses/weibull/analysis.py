"""Failure records in, probability plot and verdict out."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice

from relia_core.analyses.offers import MOST_OFFERED, known_lives
from relia_core.analyses.weibull import comparisons, details, plans, returns, settings
from relia_core.analyses.weibull.case import LifeCase
from relia_core.analyses.weibull.lives import Fitting, choose_fitting, choose_lives, lives_as_read
from relia_core.analyses.weibull.words import fits_table, pooling_note, summarise
from relia_core.answers.answer import Answer
from relia_core.answers.inputs import Analysis, Inputs
from relia_core.answers.parts import Plot, ResultTable
from relia_core.errors import ReliaError
from relia_core.figures.description import COLOURS
from relia_core.figures.probability import failure_free_time, overlay_plot, probability_plot
from relia_core.life.checks.cautions import MOST_FOR_WEIBAYES
from relia_core.life.comparing.groups import Parts, fit_groups
from relia_core.life.data import LifeData
from relia_core.life.result import LifeFit

_METHOD_NAMES = {"mle": "Maximum likelihood", "rrx": "Rank regression", "rry": "Rank regression"}


def analyse(inputs: Inputs) -> Answer:
    """Without a fit, the tabs that need none are still offered."""
    lives = choose_lives(inputs)
    fitting, confidence = choose_fitting(inputs)
    data = lives.data
    weibayes: dict[str, Analysis] = {
        "Weibayes": partial(plans.known_shape, lives, confidence.level)
    }
    last_tabs: dict[str, Analysis] = weibayes | {
        "Lives": partial(lives_as_read, lives),
        "Zero-failure test": partial(plans.zero_failure, data.unit, confidence.level),
        "Sudden death": partial(plans.sudden_death, fitting, confidence),
    }
    try:
        fit = inputs.cached(Fitting.fit)(fitting, data)
        groups = inputs.cached(_fit_groups)(data, fitting)
        case = LifeCase(
            lives, fitting, confidence, fit, groups, inputs.cached(summarise)(fit, confidence)
        )
        method = inputs[settings.REGRESSION] if fit.method == "mle" else "mle"
        rival = inputs.cached(_other_method)(
            data, replace(fitting, method=method, correct_bias=False)
        )
        has_origin = failure_free_time(fit) != 0 and not groups
        from_origin = has_origin and inputs[settings.FROM_ORIGIN]
        answer = inputs.cached(_overview)(case, rival, from_origin)
    except ReliaError as error:
        return Answer(problem=error, subject=lives.group or "", tabs=last_tabs)
    _offer_lives(inputs, case)
    tabs: dict[str, Analysis] = {}
    if triangle := lives.read.triangle:
        tabs["Returns to come"] = partial(returns.to_come, case, triangle)
    # With very few failures Weibayes is the better tool, so it comes first.
    if data.failures <= MOST_FOR_WEIBAYES:
        tabs |= weibayes
    tabs |= {
        "What if": partial(details.what_if, case),
        "Curves": partial(details.curves, case),
        "Goodness of fit": partial(comparisons.checks, case),
        "Compare distributions": partial(comparisons.distributions, case),
        "Failure modes": partial(comparisons.modes, case),
    }
    if len(lives.read.data.group_rows) > 1:
        tabs["Groups"] = partial(_all_groups, case)
    tabs |= weibayes | {"Rank table": partial(details.ranks, case)}
    return replace(lives.named(answer), tabs=tabs | last_tabs)


def _all_groups(case: LifeCase, inputs: Inputs) -> Answer:
    """They are compared whichever of them the page shows."""
    lives = case.lives
    whole = replace(case, lives=replace(lives, data=lives.read.data, group=None))
    groups = case.groups or inputs.cached(_fit_groups, "all")(lives.read.data, case.fitting)
    assert groups is not None
    return replace(comparisons.groups(whole, groups, inputs), subject="All groups")


def _fit_groups(data: LifeData, fitting: Fitting) -> Parts | None:
    return fit_groups(data, fitting.fit) if len(data.group_rows) > 1 else None


def _other_method(data: LifeData, rival: Fitting) -> dict[str, LifeFit]:
    with suppress(ReliaError):
        return {_METHOD_NAMES[rival.method]: rival.fit(data)}
    return {}


def _overview(case: LifeCase, rival: dict[str, LifeFit], from_origin: bool) -> Answer:
    """The plot, and beside it the groups or the other method."""
    fit, groups, answer = case.fit, case.groups, case.summary
    table = fits_table({_METHOD_NAMES[fit.method]: fit, **rival}, "Method") if rival else None
    if groups and groups.fits:
        title = f"{fit.solution.model.title} probability plot by group"
        figure = case.captioned(overlay_plot(title, groups.fits, case.confidence, fit))
        figure = replace(figure, subtitle=f"All pooled: {figure.subtitle}")
        drawn = dict(list(groups.fits.items())[: len(COLOURS)])
        table = fits_table(drawn, "Group")
        if len(drawn) < len(groups.data):
            answer = replace(
                answer,
                remarks=(f"{len(drawn)} of {len(groups.data):,} groups are drawn. See Groups.",),
            )
    else:
        figure = case.captioned(
            probability_plot(fit, case.confidence, rival, from_origin=from_origin)
        )
    if groups:
        answer = replace(answer, notes=(pooling_note(fit, groups), *answer.notes))
    if table and not answer.details:
        answer = replace(answer, tables=(ResultTable("Fits", table, "brief"),))
    return replace(answer, plots=(Plot("probability", figure, 455),))


def _offer_lives(inputs: Inputs, case: LifeCase) -> None:
    """Hand on each two-parameter Weibull, in place of the last fit of the same data."""
    lives, groups = case.lives, case.groups
    if lives.group and len(lives.read.data.group_rows) <= MOST_OFFERED:
        groups = inputs.cached(_fit_groups, "all")(lives.read.data, case.fitting)
    series, plant = lives.source.series_name, lives.read.plant
    of_groups = dict(islice(groups.fits.items(), MOST_OFFERED)) if groups else {}
    offered = inputs.cached(known_lives)(series, {lives.group or "": case.fit}, plant)
    offered = offered | inputs.cached(known_lives, "groups")(series, of_groups, plant)
    inputs.hand_on(lives=inputs.handed_on.lives | offered)
