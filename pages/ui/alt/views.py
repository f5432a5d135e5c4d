"""The answer, the main figure and the tabs of the accelerated-test page."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.ui import controls
from pages.ui.answer import (
    show_answer,
    show_finding,
    show_method,
    show_notes,
    show_values,
    small_table,
)
from pages.ui.collecting import shown
from pages.ui.figure_card import figure_card, long_table_card, table_card
from pages.ui.memory import remember
from pages.ui.plain_text import escaped
from relia_core.alt.checks import LevelChecks, check_levels
from relia_core.alt.questions import along, candidates
from relia_core.alt.result import AltFit
from relia_core.analyses.alt import words as words
from relia_core.analyses.alt.doubts import law_verdict, shape_verdict
from relia_core.answers.answer import Answer, details_table
from relia_core.answers.captions import captioned
from relia_core.arrays import Array
from relia_core.figures import accelerated as figures
from relia_core.figures.description import Figure
from relia_core.formatting import short, with_unit
from relia_core.life.result import Confidence


@dataclass(frozen=True, eq=False)
class View:
    """``typed`` is the use condition as typed, and ``use`` as the sliders have it."""

    fit: AltFit
    checks: LevelChecks
    typed: Array
    use: Array
    confidence: Confidence
    summary: Answer
    credit: str

    @property
    def key(self) -> tuple[object, ...]:
        """What every result at use depends on."""
        return self.fit, tuple(self.use), self.confidence

    def draw(self, figure: Figure, key: str, height: int = 400) -> None:
        """A figure whose files carry the results, the condition and the warnings."""
        source = f"Values at {self.fit.relation.text(self.use)}. {self.credit}"
        doubts = " ".join(note.partition(". ")[0].rstrip(".") + "." for note in self.summary.notes)
        figure_card(captioned(figure, self.summary, f"{source} {doubts}".strip()), key, height)


def view_of(fit: AltFit, typed: Array, use: Array, confidence: Confidence, credit: str) -> View:
    """Each part is worked out again only where a slider affects it."""
    checked = remember("alt checks", fit, partial(check_levels, fit))
    details = remember(
        "alt details", (fit, confidence), partial(words.parameter_values, fit, confidence)
    )
    summarise = partial(words.alt_summary, fit, checked, use, confidence, details)
    summary = remember("alt summary", (fit, tuple(use), confidence), summarise)
    return View(fit, checked, typed, use, confidence, summary, credit)


def overview(
    view: View,
    notes: tuple[str, ...],
    top: DeltaGenerator,
    chart: DeltaGenerator,
    side: DeltaGenerator,
) -> None:
    """The answer, and the life–stress plot beside the warnings and the parameters."""
    fit, use = view.fit, view.use
    with top:
        show_answer(view.summary)
    shown().record.append(("Use condition", fit.relation.text(use)))
    with side:
        place = _choose_stress(fit, "accelerated.plot against", "Plot against")
        # Below the sliders, which must stay where they are when a message appears.
        with st.container():
            if (use != view.typed).any():
                ratio = short(float(fit.factors(use, view.typed)[0]), 3)
                typed = fit.relation.text(view.typed)
                st.info(escaped(f"What if: {ratio} times the life at {typed}."))
            show_notes((*notes, *view.summary.notes))
        small_table(details_table(view.summary.details))
        st.caption(escaped(view.summary.method))
    # The curves do not depend on the slider of their own stress.
    held = along(use, place, view.typed[place])[0]
    curves = remember(
        "alt curves",
        (fit, tuple(held), place, view.confidence),
        partial(figures.life_stress_plot, fit, held, place, view.confidence),
    )
    with chart:
        view.draw(figures.with_use_marked(curves, fit, use, place), "life-stress")


def factors(view: View) -> None:
    """The acceleration factor of each level."""
    st.caption(escaped(f"Life at {view.fit.relation.text(view.use)} ÷ life at each tested level."))
    table = partial(words.factor_table, view.fit, view.use, view.confidence)
    long_table_card(remember("alt factors", view.key, table), "Acceleration factors")


def checks(view: View) -> None:
    """The tests in words, the probability plot, and each level alone."""
    fit = view.fit
    show_finding("The law:", law_verdict(fit, view.checks))
    show_finding("The shape:", shape_verdict(fit, view.checks))
    plot = partial(figures.levels_plot, fit, view.use, view.confidence)
    view.draw(remember("alt paper", view.key, plot), "levels", 500)
    if table := remember("alt levels", fit, partial(words.level_table, fit, view.checks)):
        table_card(table, "Levels")


def residuals(view: View) -> None:
    """What the law leaves unexplained."""
    if view.fit.study.steps is None:
        st.caption("If the law is right, each level scatters alike around 1.")
        view.draw(figures.residual_plot(view.fit), "residuals", 340)
    st.caption("If the distribution is right too, the lives moved to use follow its line.")
    plot = partial(figures.pooled_plot, view.fit, view.use, view.confidence)
    view.draw(remember("alt pooled", view.key, plot), "pooled")


def ranking(view: View) -> None:
    """Other laws and distributions."""
    fits = remember("alt candidates", view.fit, partial(candidates, view.fit))
    sentence, table = words.ranking(fits, view.use)
    show_finding("", sentence)
    table_card(table, "Laws compared")
    st.caption("Each is fitted by maximum likelihood. The best of them may still fit badly.")


def at_an_age(view: View) -> None:
    """Reliability, failure rate and any B-life."""
    with st.container(horizontal=True):
        age, fraction = _life(view, "accelerated.age", "Age"), _fraction("alt.percent at age")
    show_values(words.age_values(view.fit, view.use, view.confidence, age, fraction))


def highest(view: View) -> None:
    """The inverse question."""
    with st.container(horizontal=True):
        life, fraction = (
            _life(view, "accelerated.required life", "Required life"),
            _fraction("alt.percent required"),
        )
        place = _choose_stress(view.fit, "accelerated.limited stress", "Stress to limit")
    limits = partial(
        words.stress_limits, view.fit, view.use, place, fraction, life, view.confidence
    )
    show_values(remember("alt highest", (view.key, place, fraction, life), limits))
    stresses, unit = view.fit.relation.stresses, view.fit.study.data.unit
    asked = f"{stresses[place].name} for a B{short(100 * fraction)} of {short(life)} {unit}".strip()
    if len(stresses) == 2:
        other = stresses[1 - place]
        asked += f", with the other stress held at {other.text(view.use[1 - place])}"
    show_method(f"{asked}.")


def contours(view: View) -> None:
    """The map of two stresses."""
    view.draw(figures.contour_map(view.fit, view.use), "contours", 480)


def _choose_stress(fit: AltFit, name: str, label: str) -> int:
    names = {place: stress.name for place, stress in enumerate(fit.relation.stresses)}
    return controls.radio(name, label, names, horizontal=True) if len(names) > 1 else 0


def _life(view: View, name: str, label: str) -> float:
    start = float(f"{np.clip(view.fit.at(view.typed).quantile(0.1), 1e-9, 1e15):.1g}")
    unit = view.fit.study.data.unit
    return controls.number((name, unit), with_unit(label, unit), start, 1e-9, 1e15, start / 10)


def _fraction(name: str) -> float:
    return controls.number(name, "Percent failed", 10.0, 0.001, 99.9, 1.0) / 100
