"""The test's data, the choice of laws, and the use condition with its sliders."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import streamlit as st

from pages.ui import controls
from pages.ui.data_picker import DataKind
from pages.ui.study.source import Source
from relia_core.alt.fitting import ALT_MODELS
from relia_core.alt.laws import GENERAL, LAWS, TEMPERATURES, Relation
from relia_core.alt.questions import stress_range
from relia_core.alt.result import AltFit
from relia_core.arrays import Array
from relia_core.examples import ALT_EXAMPLES, ALT_TEMPLATE
from relia_core.formatting import with_unit
from relia_core.life.models import MODELS
from relia_core.tables.alt.reader import AltReading
from relia_core.tables.alt.roles import ROLES, guess_roles

TESTS = DataKind(
    "accelerated",
    ALT_EXAMPLES,
    ALT_TEMPLATE,
    {"Time": (), "Status": ("Failed", "Suspended"), "Count": (), "Stress": (), "Second stress": ()},
    ROLES,
    guess_roles,
)


Laws = tuple[tuple[str, str], ...]


def choose_model(read: AltReading, source: Source) -> tuple[Laws, str]:
    """The law and the degrees of each stress, and the distribution."""
    settings, chosen = _settings(source), []
    for place, column in enumerate(read.stresses):
        laws = {
            name: law.title
            for name, law in LAWS.items()
            if (not law.thermal or column.unit in ("", *TEMPERATURES))
            and (name != GENERAL or len(read.stresses) == 2)
        }
        law = controls.select(
            ("accelerated.law", place, column.column),
            f"Law for {column.name}",
            laws,
            settings["laws"][place] if "laws" in settings else column.usual_law,
            help="Arrhenius suits temperature. Inverse power suits voltage, load and pressure.",
        )
        degrees = "°C"
        if column.needs_unit(law):
            name = ("accelerated.degrees", place, column.column)
            degrees = controls.radio(
                name, f"{column.name} is in", list(TEMPERATURES), horizontal=True
            )
        chosen.append((law, degrees))
    models = {name: MODELS[name].title for name in ALT_MODELS}
    model = controls.select("accelerated.model", "Distribution", models, settings.get("model"))
    return tuple(chosen), model


def relation_of(read: AltReading, laws: Laws) -> Relation:
    """The file's stresses with the chosen laws."""
    return Relation(tuple(one.with_law(*law) for one, law in zip(read.stresses, laws, strict=True)))


def assumed_units(read: AltReading, relation: Relation) -> list[str]:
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
            controls.number(
                ("accelerated.use", place, stress.name),
                with_unit(f"{stress.name} in use", stress.unit),
                known[place],
                -1e15,
                1e15,
                1.0,
                width=220,
            )
            for place, stress in enumerate(relation.stresses)
        ]
    return None if None in values else np.array(values, dtype=float)


def what_if(fit: AltFit, use: Array) -> Array:
    """The use condition, as the sliders have moved it."""
    values = []
    for place, stress in enumerate(fit.relation.stresses):
        low, high, step = stress_range(fit, use, place)
        label = with_unit(f"What if: {stress.name}", stress.unit)
        name, typed = ("accelerated.what-if", place, stress.name), float(use[place])
        values.append(controls.what_if(name, (typed,), label, typed, low, high, step))
    return np.array(values)


def _settings(source: Source) -> Mapping[str, Any]:
    """An example's settings, unless its columns were given other roles."""
    return source.example.settings if source.example and not source.options.roles else {}
