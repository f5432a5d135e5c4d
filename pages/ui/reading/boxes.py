"""Widgets that show a reading option as it is in force, and write a change into it."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from pages.ui.plain_text import escaped
from pages.ui.state import study
from relia_core.answers.sources import FileRead

NARROW, WIDE = 170, 250


def choice(
    read: FileRead,
    label: str,
    choices: Mapping[str, str],
    current: str,
    option: str,
    entry: str | None = None,
    width: Any = WIDE,
) -> None:
    """One of a list, for the option or for one ``entry`` of it."""
    key = f"option.{read.source.serial}.{option}.{entry}.{current}"

    def apply() -> None:
        value = st.session_state[key]
        study().correct(
            read.kind.slot, {option: (value or None) if entry is None else {entry: value}}
        )

    names = list(choices)
    place = names.index(current) if current in names else None
    st.selectbox(
        escaped(label), names, place, choices.__getitem__, key, on_change=apply, width=width
    )


def optional(
    read: FileRead, label: str, option: str, choices: Mapping[str, str], width: int = NARROW
) -> None:
    """As ``choice``, for an option that the reader otherwise works out."""
    current = getattr(read.source.options, option) or ""
    choice(read, label, {"": "Automatic", **choices}, current, option, width=width)


def typed(
    read: FileRead, option: str, convert: Callable[[Any], Any], width: int = NARROW, part: str = ""
) -> dict[str, Any]:
    """The keywords that tie a box of Streamlit's to an option, or to one ``part`` of it."""
    key = f"option.{read.source.serial}.{option}.{part}.{getattr(read.source.options, option)}"

    def apply() -> None:
        study().correct(read.kind.slot, {option: convert(st.session_state[key])})

    return {"key": key, "on_change": apply, "width": width}
