"""The test's data, the choice of laws, and the use condition with its sliders."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import streamlit as st

from pages.ui.data_picker import DataKind, Source
from pages.ui.memory import KEEP
from pages.ui.plain_text import escaped
from relia_core.alt.fitting import ALT_MODELS
from relia_core.alt.laws import GENERAL, LAWS, TEMPERATURES, Relation
from relia_core.alt.questions import stress_range
from relia_core.alt.result import AltFit
from relia_core.arrays import Array
from relia_core.examples import ALT_EXAMPLES, ALT_TEMPLATE
from relia_core.figures.description import with_unit
from relia_core.life.models import MODELS
from relia_core.tables.alt.reader import StudyReading
from relia_core.tables.alt.roles import ROLES, guess_roles

TESTS = DataKind(
    "accelerated",
    ALT_EXAMPLES,
    ALT_TEMPLATE,
    {"Time": (), "Status": ("Failed", "Suspended"), "Count": (), "Stress": (), "Second stress": ()},
    ROLES,
    guess_roles,
)


def choose_model(read: StudyReading, source: Source) -> tuple[Relation, str]:
    """The law of each stress, and the distribution."""
    settings, stresses = _settings(source), []
    for place, column in enumerate(read.stresses):
        key = f"alt.{source.serial}.{place}.{column.column}"
        laws = [
            name
            for name, law in LAWS.items()
            if (not law.thermal or column.unit in ("", *TEMPERATURES))
            and (name != GENERAL or len(read.stresses) == 2)
        ]
        law = st.selectbox(
            escaped(f"Law for {column.name}"),
            laws,
            laws.index(settings["laws"][place] if "laws" in settings else column.usual_law),
            lambda name: LAWS[name].title,
            f"{key}.law",
            "Arrhenius suits temperature. Inverse power suits voltage, load and pressure.",
            **KEEP,
        )
        degrees = "°C"
        if column.needs_unit(law):
            label = escaped(f"{column.name} is in")
            degrees = st.radio(label, TEMPERATURES, key=f"{key}.degrees", horizontal=True, **KEEP)
        stresses.append(column.with_law(law, degrees))
    model = st.selectbox(
        "Distribution",
        ALT_MODELS,
        ALT_MODELS.index(settings.get("model", "weibull")),
        lambda name: MODELS[name].title,
        f"alt.{source.serial}.model",
        **KEEP,
    )
    return Relation(tuple(stresses)), model


def assumed_units(read: StudyReading, relation: Relation) -> list[str]:
    """A warning for each temperature that is in °C only because the file does not say."""
    return [
        f"{stress.name} names no unit, and is read in °C. Change that in the sidebar if it is not."
        for column, stress in zip(read.stresses, relation.stresses, strict=True)
        if stress.unit == "°C" and not column.unit
    ]


def choose_use(relation: Relation, source: Source) -> Array | None:
    """The use condition, or None until all of it is typed."""
    known = _settings(source).get("use", (None, None))
    with st.container(horizontal=True):
        values = [
            st.number_input(
                escaped(with_unit(f"{stress.name} in use", stress.unit)),
                value=known[place],
                step=1.0,
                format="%g",
                key=f"alt.{source.serial}.{place}.{stress.name}.use",
                width=220,
                **KEEP,
            )
            for place, stress in enumerate(relation.stresses)
        ]
    return None if None in values else np.array(values, dtype=float)


def what_if(fit: AltFit, use: Array) -> Array:
    """The use condition, as the sliders have moved it."""
    values = []
    for place, stress in enumerate(fit.relation.stresses):
        low, high, step = stress_range(fit, use, place)
        label = escaped(with_unit(f"What if: {stress.name}", stress.unit))
        # A newly typed value gives the slider a new key, and so starts it afresh.
        key = f"alt.what-if.{place}.{stress.name}.{use[place]}.{low}.{high}"
        values.append(st.slider(label, low, high, float(use[place]), step, "%g", key, **KEEP))
    return np.array(values)


def _settings(source: Source) -> Mapping[str, Any]:
    """An example's settings, unless its columns were given other roles."""
    return source.example.settings if source.example and not source.options.roles else {}
