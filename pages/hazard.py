"""The hazard page: how the failure rate changes with age."""

from functools import partial

import streamlit as st

from pages.ui import controls
from pages.ui.answer import show_notes
from pages.ui.data_picker import pick_data
from pages.ui.lazy_tabs import lazy_tabs
from pages.ui.life import hazard_views
from pages.ui.life.inputs import LIVES, choose_group, confidence_section
from pages.ui.life.lives_view import lives
from pages.ui.plain_text import escaped
from pages.ui.reading.panel import read_source
from relia_core.errors import ReliaError
from relia_core.life.comparing.ranking import HAZARD_MODELS
from relia_core.tables.life.reader import LifeReading, read_life

with st.sidebar:
    source = pick_data(LIVES)
    data_settings = st.container()
    titles = {"best": "The best by AICc"} | {model.name: model.title for model in HAZARD_MODELS}
    model = controls.select(
        "hazard.model",
        "Model",
        titles,
        help="The bathtub model has five parameters. The others are simpler cases of it.",
    )
    slot = st.container()
    with st.expander("Expert options"):
        margin = controls.percentage(
            "hazard.margin",
            "Useful life: rate above its lowest by at most",
            (0.1, 0.25, 0.5, 1.0, 2.0),
            0.5,
            help="Sets where early life ends and wear-out starts.",
        )

read = read_source(LIVES, source, read_life)
if read is None:
    st.stop()
with data_settings:
    data, credit = choose_group(read.data, source)

try:
    study = hazard_views.study(data, credit)
except ReliaError as error:
    st.error(escaped(str(error)))
    show_notes(read.account.notes)
    st.stop()
with data_settings:
    age = hazard_views.choose_age(data)


def results(read: LifeReading, confidence: float) -> None:
    """All that the confidence slider changes."""
    hazard_views.overview(study, titles[model], confidence, margin, age, read.account.notes)
    lazy_tabs(
        {
            "Models": partial(hazard_views.models, study),
            "Worksheet": partial(hazard_views.hazard_worksheet, study),
            "Total time on test": partial(hazard_views.total_time, study),
            "Lives": partial(lives, read, source.credit),
        },
        "hazard",
    )


confidence_section(partial(results, read), slot)
