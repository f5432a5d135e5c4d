"""The remaining-life page: from measured wear and stress to the time that is left."""

from collections.abc import Callable
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.ui import controls
from pages.ui.answer import show_notes
from pages.ui.data_picker import pick_data
from pages.ui.lazy_tabs import lazy_tabs
from pages.ui.plain_text import escaped
from pages.ui.reading_panel import read_source
from pages.ui.rul import inputs, tabs, typed
from pages.ui.rul.overview import Study, show_overview
from pages.ui.section import section
from relia_core.degradation.outlook import Asked
from relia_core.degradation.scenarios import nearest_to_failure, settled_threshold
from relia_core.errors import ReliaError
from relia_core.tables.wear.reader import WearReading, read_wear

with st.sidebar:
    source = pick_data(inputs.WEAR)

read = read_source(inputs.WEAR, source, read_wear)
if read is None:
    st.stop()

with st.sidebar:
    typed_threshold = inputs.choose_threshold(read.data, source)
    choices, slot, model = st.container(), st.container(), inputs.choose_model()
case: Callable[[Asked], Study] | None = None
if typed_threshold is None:
    st.info("Enter the failure threshold in the sidebar: the reading at which a part has failed.")
else:
    try:
        threshold, remarks = settled_threshold(read.data, typed_threshold)
        names, unit = read.data.names, nearest_to_failure(read.data, threshold)
        with choices:
            if len(names) > 1:
                unit = names.index(controls.select("wear.unit", "Unit", names, names[unit]))
            stated = inputs.choose_states(read.data, source)
            kind = inputs.choose_scenario(stated.data)
        notes = (*read.account.notes, *remarks)
        case = partial(show_overview, stated, unit, threshold, kind, model, source.credit, notes)
    except ReliaError as error:
        st.error(escaped(str(error)))


def results(read: WearReading, side: DeltaGenerator) -> None:
    """All that the sliders change."""
    with side:
        asked = inputs.choose_asked(read.data)
    contents: dict[str, Callable[[], None]] = {}
    try:
        contents = tabs.tabs_of(case(asked)) if case else {}
    except ReliaError as error:
        st.error(escaped(str(error)))
    if not contents:
        show_notes(read.account.notes)
        # Their example values must not be taken for the forecast that is missing.
        if not controls.tick("rul.typed", "Work from typed parameters instead"):
            return
    contents["Typed parameters"] = partial(typed.gamma_process, asked.confidence)
    contents["Shock model"] = typed.shock_model
    lazy_tabs(contents, "rul")


section(partial(results, read), slot)
