"""The shape of the failure rate from the data alone, and its phases from a model."""

from dataclasses import replace
from functools import partial

from relia_core.analyses.hazard import settings, words
from relia_core.analyses.hazard.typed import typed_bathtub
from relia_core.analyses.settings import CONFIDENCE
from relia_core.analyses.weibull.comparison_words import ranking
from relia_core.analyses.weibull.details import suggested_ages
from relia_core.analyses.weibull.lives import ChosenLives, choose_lives, lives_as_read
from relia_core.answers.answer import Answer
from relia_core.answers.captions import with_footnote, with_headline
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import Plot, ResultTable
from relia_core.figures.hazard import cumulative_hazard_plot, hazard_rate_plot, time_on_test_plot
from relia_core.life.comparing.ranking import HAZARD_MODELS, Comparison, compare
from relia_core.life.empirical.hazard import band_rates, hazard_by_mode, time_on_test
from relia_core.life.models.phases import life_phases
from relia_core.life.result import Confidence, LifeFit
from relia_core.notes import Note


def analyse(inputs: Inputs) -> Answer:
    """The verdict, the chosen model's values, and the two plots."""
    lives = choose_lives(inputs)
    data, source = lives.data.in_order, lives.description
    model, margin = inputs[settings.MODEL], inputs[settings.MARGIN]
    confidence = Confidence(inputs[CONFIDENCE])
    modes, on_test = inputs.cached(hazard_by_mode)(data), inputs.cached(time_on_test)(data)
    comparison = inputs.cached(compare, "hazard")(data, HAZARD_MODELS)
    oldest, (usual, step) = float(data.time.max()), suggested_ages(data)
    age = inputs[settings.WORKING_AGE.in_unit(data.unit, default=usual, most=oldest, step=step)]

    fits = [one.fit for one in (*comparison.ranked, *comparison.set_aside)]
    usual_fit = comparison.weibull_unless_rejected(bathtub_seen=on_test.shape == "bathtub").fit
    fit = next((one for one in fits if one.model == model), usual_fit)
    phases = life_phases(fit.solution.distribution, oldest, margin)
    answer = inputs.cached(words.hazard_summary)(on_test.shape, fit, phases, margin, confidence)
    if why_not := comparison.refused.get(settings.MODEL.words(model)):
        refused = Note("model-refused", f"{why_not} The automatic choice is shown.")
        answer = replace(answer, notes=(refused, *answer.notes))
    rivals = [one.fit for one in comparison.ranked if one.fit is not fit][:2]
    rates = inputs.cached(band_rates)(data, confidence.level)
    rate_plot = hazard_rate_plot(rates, confidence.level, [fit, *rivals], phases, data.unit)
    hazard_plot = inputs.cached(cumulative_hazard_plot)(modes, data.unit)
    return replace(
        lives.named(answer),
        values=(*answer.values, inputs.cached(words.residual_life_value)(fit, age, confidence)),
        plots=(
            Plot(
                "cumulative-hazard",
                with_footnote(hazard_plot, f"{source} Lines: ln H regressed on ln t."),
                half=True,
            ),
            Plot("failure-rate", with_headline(rate_plot, answer, source), half=True),
        ),
        tabs={
            "Models": partial(_models, comparison, fit),
            "Worksheet": partial(_worksheet, lives),
            "Total time on test": partial(_total_time, lives),
            "Typed bathtub": typed_bathtub,
            "Lives": partial(lives_as_read, lives),
        },
    )


def _models(comparison: Comparison, shown: LifeFit, inputs: Inputs) -> Answer:
    answer = ranking(comparison, "Hazard models compared")
    if shown is not comparison.ranked[0].fit:
        instead = (
            f"The figures above are those of the {shown.solution.model.title}. The automatic choice"
            " leaves the Weibull only on clear evidence, and never for a model with a fixed slope."
        )
        answer = replace(answer, findings=(instead,))
    formula = "The bathtub model is H(t) = λ1 t^β1 + λ2 t^β2 exp(kt). The others fix some of it."
    return replace(answer, remarks=(*answer.remarks, formula), rests_on="data")


def _worksheet(lives: ChosenLives, inputs: Inputs) -> Answer:
    """The lines of the cumulative hazard plot, and the sums behind its points."""
    modes = inputs.cached(hazard_by_mode)(lives.data.in_order)
    lines = ResultTable("Lines", words.lines_table(modes, lives.data), "brief")
    sums = inputs.cached(words.worksheet)(modes, lives.data.unit)
    return Answer(tables=(lines, ResultTable("Hazard worksheet", sums)), rests_on="data")


def _total_time(lives: ChosenLives, inputs: Inputs) -> Answer:
    """The plot on which the verdict rests."""
    on_test = inputs.cached(time_on_test)(lives.data.in_order)
    figure = replace(time_on_test_plot(on_test), subtitle=words.shape_verdict(on_test.shape)[0])
    return Answer(
        intro="Along the diagonal the rate is constant. A curve that bows above it shows a rising"
        " rate, and below it a falling one. A bathtub is flat, then steep, then flat again.",
        plots=(Plot("total-time", with_footnote(figure, lives.description), 460, half=True),),
        rests_on="data",
    )
