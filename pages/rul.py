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
from pages.ui.rul import conditions, files, inputs, tabs, typed
from pages.ui.rul.fitted import choose_unit, fit_fleet
from pages.ui.rul.overview import Overview, show_overview
from pages.ui.section import section
from relia_core.degradation.outlook import ForecastTerms
from relia_core.errors import ReliaError

with st.sidebar:
    source = pick_data(files.WEAR)
    history, log = files.pick_further_files(source)

readings = files.read_readings(source, history)
if readings is None:
    st.stop()

with st.sidebar:
    for_threshold, for_unit, for_stress, slot = (st.container() for _ in range(4))
    options = inputs.choose_expert_options()


def prepare(readings: files.Readings) -> Callable[[ForecastTerms], Overview] | None:
    """Ask for the settings and fit. None where the stress log cannot be read."""
    has_log = bool(log or (source.example and "stresses" in source.example.settings))
    with for_stress:
        origin = conditions.choose_origin(readings.data, has_log=has_log and options.is_automatic)
    with for_threshold:
        threshold, remarks = inputs.choose_threshold(readings.data, source)
    if origin != "log":
        stressed = conditions.with_states(readings.data, source, origin)
    elif (joined := conditions.with_log(readings.data, source, log)) is not None:
        stressed = joined
    else:
        return None
    fitted = fit_fleet(stressed, options, threshold)
    with for_stress:
        kind = conditions.choose_future(stressed, source, fitted.model.usual_future)
    fitted, unit = choose_unit(fitted, kind, for_unit)
    return partial(show_overview, fitted, unit, kind, readings.credit, (*readings.notes, *remarks))


case = None
try:
    case = prepare(readings)
except inputs.Unanswered as question:
    st.info(escaped(str(question)))
except ReliaError as error:
    st.error(escaped(str(error)))


def results(readings: files.Readings, side: DeltaGenerator) -> None:
    """All that the sliders change."""
    contents: dict[str, Callable[[], None]] = {}
    with side:
        asked = inputs.choose_asked(readings.data)
    try:
        contents = tabs.tabs_of(case(asked)) if case else {}
    except ReliaError as error:
        st.error(escaped(str(error)))
    if not contents:
        show_notes(readings.notes)
        # Their example values must not be taken for the forecast that is missing.
        if not controls.tick("rul.typed", "Work from typed parameters instead"):
            return
    contents["Typed parameters"] = partial(typed.gamma_process, asked.confidence)
    contents["Shock model"] = typed.shock_model
    lazy_tabs(contents, "rul")


section(partial(results, readings), slot)
