"""The remaining-life page: from measured wear and stress to the time that is left."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from pages.ui import controls
from pages.ui.answer import show_notes
from pages.ui.data_picker import pick_data
from pages.ui.lazy_tabs import lazy_tabs
from pages.ui.plain_text import escaped
from pages.ui.reading_panel import read_source
from pages.ui.rul import inputs, tabs, typed
from pages.ui.rul.overview import show_overview
from pages.ui.study.heading import heading
from relia_core.degradation.scenarios import nearest_to_failure, settled_threshold
from relia_core.errors import ReliaError
from relia_core.tables.wear.reader import read_wear

with st.sidebar:
    source = pick_data(inputs.WEAR)

heading("Remaining useful life")
read = read_source(inputs.WEAR, source, read_wear)
if read is None:
    st.stop()

contents: dict[str, Callable[[], None]] = {}
with st.sidebar:
    typed_threshold = inputs.choose_threshold(read.data, source)
    choices = st.container()
    asked, model = inputs.choose_asked(read.data), inputs.choose_model()
try:
    if typed_threshold is None:
        st.info(
            "Enter the failure threshold in the sidebar: the reading at which a part has failed."
        )
        show_notes(read.account.notes)
    else:
        threshold, remarks = settled_threshold(read.data, typed_threshold)
        names, unit = read.data.names, nearest_to_failure(read.data, threshold)
        with choices:
            if len(names) > 1:
                unit = names.index(controls.select("wear.unit", "Unit", names, names[unit]))
            stated = inputs.choose_states(read.data, source)
            kind = inputs.choose_scenario(stated.data)
        notes = (*read.account.notes, *remarks)
        study = show_overview(stated, unit, threshold, kind, asked, model, source.credit, notes)
        views = {
            "Fleet": tabs.fleet if len(study.fit.data.names) > 1 else None,
            "Each state": tabs.by_state if study.now and len(study.fit.data.states) > 1 else None,
            "Two thresholds": tabs.two_thresholds
            if study.now and study.scenario.chances and len(study.harms) > 1
            else None,
            "From inspection to inspection": tabs.history,
            "Wear rates and checks": tabs.model,
        }
        contents = {title: partial(view, study) for title, view in views.items() if view}
except ReliaError as error:
    st.error(escaped(str(error)))
    show_notes(read.account.notes)
contents["Typed parameters"] = partial(typed.gamma_process, asked.confidence)
contents["Shock model"] = typed.shock_model
lazy_tabs(contents, "rul")
