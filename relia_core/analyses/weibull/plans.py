"""For few or no failures: Weibayes, zero-failure tests and sudden death."""

from dataclasses import replace

from relia_core.analyses.weibull import plan_words as words
from relia_core.analyses.weibull import settings
from relia_core.analyses.weibull.lives import ChosenLives, Fitting
from relia_core.answers.answer import Answer
from relia_core.answers.captions import with_headline, with_values
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import Plot, ResultTable
from relia_core.errors import DataError
from relia_core.figures.probability import probability_plot
from relia_core.figures.weibayes import weibayes_plot, zero_failure_plot
from relia_core.life.result import Confidence
from relia_core.life.testing.sudden_death import plan_sudden_death, sudden_death_lives
from relia_core.life.testing.weibayes import ZeroFailurePlan, weibayes
from relia_core.notes import Note
from relia_core.tables.life.reader import read_life
from relia_core.tables.options import Question, ReadOptions
from relia_core.tables.table import read_table

_GROUP_SIZES = (2, 3, 4, 6, 8, 12, 16, 68)


def known_shape(lives: ChosenLives, confidence: float, inputs: Inputs) -> Answer:
    """A lower bound on life from a known β."""
    intro = "For few or no failures, where the slope is known from the same failure mode."
    beta, old_eta = (
        inputs[settings.KNOWN_BETA],
        inputs[settings.OLD_ETA.given(unit=lives.data.unit)],
    )
    if beta is None:
        return Answer(intro=intro)
    result = weibayes(lives.data, beta, confidence)
    answer = words.weibayes_summary(lives.data, result, old_eta)
    figure = with_values(weibayes_plot(lives.data, result, old_eta), answer, lives.description)
    return replace(answer, intro=intro, plots=(Plot("weibayes", figure),), rests_on="data")


def zero_failure(unit: str, confidence: float, inputs: Inputs) -> Answer:
    """How many units to run for how long."""
    intro = "Plan a test that shows a required life if no unit fails. It needs no data."
    beta, life = inputs[settings.KNOWN_BETA], inputs[settings.LIFE_TO_SHOW.given(unit=unit)]
    fraction, fixed = inputs[settings.SHARE_TO_SHOW], inputs[settings.FIXED]
    if beta is None:
        return Answer(intro=intro)
    plan = ZeroFailurePlan(beta, life, fraction, confidence)
    if fixed == "units":
        units = inputs[settings.UNITS_ON_TEST]
        time = plan.time_for(units)
    else:
        time = inputs[settings.TEST_TIME.given(unit=unit)]
        units = plan.units_for(time)
    answer = words.zero_failure_summary(plan, units, time, unit)
    figure = with_headline(zero_failure_plot(plan, units, unit), answer, answer.advice)
    return replace(
        answer, intro=intro, plots=(Plot("zero-failure", figure, 340),), rests_on="nothing"
    )


def sudden_death(fitting: Fitting, confidence: Confidence, inputs: Inputs) -> Answer:
    """Analyse and plan tests in which each group stops at its first failure."""
    text, size = inputs[settings.FIRST_FAILURES], inputs[settings.GROUP_SIZE]
    answer = inputs.cached(_analyse_sudden_death)(text, size, fitting, confidence)
    groups, beta = inputs[settings.PLANNED_GROUPS], inputs[settings.KNOWN_BETA.given(place="below")]
    if beta is None:
        return answer
    table = inputs.cached(_plan_sudden_death)(groups, beta, confidence.level)
    return replace(answer, tables=(table,), rests_on="nothing")


def _analyse_sudden_death(text: str, size: int, fitting: Fitting, confidence: Confidence) -> Answer:
    try:
        typed = read_life(read_table(text.encode(errors="replace"), ReadOptions()), ReadOptions())
    except Question as question:
        raise DataError(f"{question.text} Write one plain number on each line.") from question
    fit = Fitting("weibull", fitting.method, fitting.ranks).fit(
        sudden_death_lives(typed.data, size)
    )
    answer = words.sudden_death_summary(fit, size, confidence)
    credit = "Example from IEC 61649." if text == settings.FIRST_FAILURES.default else "Typed data."
    figure = replace(
        probability_plot(fit, replace(confidence, bounds="auto")), title="Sudden-death test"
    )
    return replace(
        answer,
        intro=f"Each group runs until its first failure. {credit}",
        notes=(*(Note("rows-left-out", line) for line in typed.account.left_out), *answer.notes),
        plots=(Plot("sudden-death", with_values(figure, answer, credit)),),
    )


def _plan_sudden_death(groups: int, beta: float, confidence: float) -> ResultTable:
    plans = [plan_sudden_death(groups, size, beta, confidence) for size in _GROUP_SIZES]
    return ResultTable("Plans", words.sudden_death_table(plans), "brief")
