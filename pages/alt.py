"""The accelerated-test page: from lives at high stress to life in use."""

from functools import partial

import streamlit as st

from pages.ui import controls
from pages.ui.alt import inputs, link, views
from pages.ui.answer import show_notes
from pages.ui.data_picker import pick_data
from pages.ui.lazy_tabs import lazy_tabs
from pages.ui.life.inputs import confidence_section
from pages.ui.plain_text import escaped
from pages.ui.reading.panel import read_source
from pages.ui.study.state import work
from relia_core.alt.result import ALT_BOUNDS
from relia_core.arrays import Array
from relia_core.errors import ReliaError
from relia_core.life.result import Confidence
from relia_core.study.content import Acceleration
from relia_core.tables.alt.reader import read_study

with st.sidebar:
    source = pick_data(inputs.TESTS)
    settings, sliders = st.container(), st.container()
    with st.expander("Expert options"):
        bounds = controls.select(
            "alt.bounds",
            "Bounds",
            ALT_BOUNDS,
            help="Automatic holds its confidence even with few failures.",
        )
        squares = controls.tick(
            "alt.least squares",
            "Least squares on ln t",
            help="For tests in which every unit failed. It implies the lognormal distribution.",
        )

work().handed_on.acceleration = None
read = read_source(inputs.TESTS, source, read_study)
if read is None:
    st.stop()

try:
    with settings:
        laws, model = inputs.choose_model(read, source)
    relation = inputs.relation_of(read, laws)
    typed = inputs.choose_use(relation, source)
    model = "lognormal" if squares else model
    fit = link.fitted(read, relation, model, "ls" if squares else "mle")
    if typed is None:
        st.info("Enter the stress under which the units will be used.")
        show_notes(read.account.notes)
        st.stop()
    link.publish(source.name, fit, Acceleration(laws, model, fit.method, tuple(typed.tolist())))
except ReliaError as error:
    st.error(escaped(str(error)))
    show_notes(read.account.notes)
    st.stop()
notes = (*read.account.notes, *inputs.assumed_units(read, relation))


def results(typed: Array, level: float) -> None:
    """All that the sliders change."""
    answer = st.container()
    plot, beside = st.columns([7, 3], gap="medium")
    try:
        with beside:
            use = inputs.what_if(fit, typed)
        with answer:
            view = views.view_of(fit, typed, use, Confidence(level, bounds=bounds), source.credit)
        views.overview(view, notes, answer, plot, beside)
    except ReliaError as error:
        with answer:
            st.error(escaped(str(error)))
            show_notes(notes)
        return
    tabs = {
        "Acceleration factors": views.factors,
        "Checks": views.checks,
        "Residuals": views.residuals,
        "Compare laws": views.ranking,
        "At an age": views.at_an_age,
        "Highest stress": views.highest,
    } | ({"Contour map": views.contours} if len(use) == 2 else {})
    lazy_tabs({title: partial(show, view) for title, show in tabs.items()}, "alt")


confidence_section(partial(results, typed), sliders)
