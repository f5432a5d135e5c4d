"""The control of each kind of setting. It shows the study's value, and writes a change back."""

import datetime
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from pages.ui.grid import edit_grid
from pages.ui.keys import widget_key
from pages.ui.plain_text import escaped
from pages.ui.state import study
from relia_core.answers import settings as kinds
from relia_core.answers.parts import Action
from relia_core.answers.settings import Chosen
from relia_core.arrays import Array
from relia_core.formatting import short
from relia_core.tables.cells.dates import iso_moment

_EPOCH, _DAY = datetime.datetime(1970, 1, 1), datetime.timedelta(days=1)
_IN_A_ROW = ("heading", "top", "below")


def control(chosen: Chosen) -> None:
    """Draw the setting's widget."""
    setting, value = chosen.setting, chosen.value
    if isinstance(setting, kinds.Grid):
        edit_grid(setting)
        return
    key = widget_key(setting.key, type(setting).__name__)
    shown = list(value) if isinstance(setting, kinds.Several) else value
    # A box can be emptied only if it is declared empty. Its value then comes through its state.
    declared = None if setting.default is None else shown
    # Setting a widget's state interrupts typing, so that is done only where the study differs.
    if st.session_state.get(key, declared) != shown:
        st.session_state[key] = shown
    _widget(setting, declared)(
        escaped(setting.title),
        key=key,
        help=escaped(setting.help) or None,
        disabled=setting.disabled,
        on_change=partial(_take, setting, key),
    )
    if refusal := st.session_state.pop(f"refused {key}", None):
        st.error(escaped(refusal))
    if isinstance(setting, kinds.Span) and setting.dates is not None:
        _dates(setting.key, setting.dates, value)


def buttons(actions: Iterable[Action]) -> None:
    """A button for each action."""
    for action in actions:
        change = partial(study().change, action.changes)
        look: Any = "secondary" if action.place in _IN_A_ROW else "tertiary"
        st.button(escaped(action.label), on_click=change, disabled=action.disabled, type=look)


def _widget(setting: kinds.Setting[Any], value: Any) -> Callable[..., Any]:
    """Streamlit's widget for a setting, with all that is particular to its kind."""
    width: Any = 236 if setting.place in _IN_A_ROW else "stretch"
    match setting:
        case kinds.Flag():
            return partial(st.checkbox, value=value)
        case kinds.Text(height=None):
            return partial(st.text_input, value=value, max_chars=setting.longest)
        case kinds.Text():
            return partial(st.text_area, value=value, height=setting.height, width=width)
        case kinds.Day():
            limits = {"min_value": setting.least, "max_value": setting.most}
            return partial(st.date_input, value=value, format="YYYY-MM-DD", **limits)
        case kinds.Percentage():
            return partial(
                st.select_slider,
                options=setting.options,
                value=value,
                format_func=setting.words,
                width=width,
            )
        case kinds.Choice():
            return _choice(setting, value, width)
        case kinds.Several():
            listed = {"options": setting.options, "format_func": setting.option_words}
            return partial(
                st.multiselect,
                default=value,
                placeholder=setting.placeholder,
                width=width,
                **listed,
            )
    assert isinstance(setting, kinds.Number)
    kind = type(setting.least)
    numeric = {"value": value, "step": setting.step and kind(setting.step), "width": width}
    numeric["format"] = "%d" if kind is int else "%g"
    if isinstance(setting, kinds.Slider | kinds.Span):
        return partial(st.slider, min_value=setting.least, max_value=kind(setting.most), **numeric)
    # Given limits, Streamlit would leave a refused number in its box, beside the old results.
    return partial(st.number_input, placeholder=setting.placeholder, **numeric)


def _choice(setting: kinds.Choice[Any], value: Any, width: Any) -> Callable[..., Any]:
    options = list(setting.options)
    index = None if value is None else options.index(value)
    if not setting.all_in_view:
        return partial(
            st.selectbox, options=options, index=index, format_func=setting.words, width=width
        )
    return partial(
        st.radio,
        options=options,
        index=index,
        format_func=lambda option: escaped(setting.words(option)),
        horizontal=setting.place in (*_IN_A_ROW, "beside"),
        label_visibility="collapsed" if setting.place == "heading" else "visible",
    )


def _take(setting: kinds.Setting[Any], key: str) -> None:
    # A change that arrives together with a switch of page has no value.
    if key not in st.session_state:
        return
    value = st.session_state[key]
    if type(setting) is kinds.Number and not setting.fits(value):
        st.session_state[f"refused {key}"] = (
            f"{setting.title} must be {_wanted(setting, value)}, so it is unchanged."
        )
    else:
        study().set(setting.key, value)


def _wanted(number: kinds.Number[Any], value: float | None) -> str:
    if value is not None and value > number.most:
        return f"at most {short(number.most)}"
    is_barely_positive = 0 < number.least < 1e-5
    return (
        "above 0" if is_barely_positive and (value or 0) <= 0 else f"at least {short(number.least)}"
    )


def _dates(setting: kinds.Key, days: Array, span: tuple[int, int]) -> None:
    """The same span of samples, by their dates."""
    keys = [widget_key(setting, end, span) for end in ("from", "to")]

    def take() -> None:
        start, end = sorted((st.session_state[key] - _EPOCH) / _DAY for key in keys)
        # The boxes show whole minutes, so the last one counts to its end.
        before, last = np.searchsorted(days, [start - 1e-8, end + 59.5 / 86400]).tolist()
        if last > before:
            study().set(setting, [before + 1, last])
        else:
            st.toast("The log has no sample between these dates, so the baseline is unchanged.")

    moments = [
        datetime.datetime.fromisoformat(iso_moment(day))
        for day in days[[0, -1, span[0] - 1, span[1] - 1]]
    ]
    limits = moments[0] - _DAY, moments[1] + _DAY
    for key, label, moment in zip(keys, ("Baseline from", "Baseline to"), moments[2:], strict=True):
        st.datetime_input(label, moment, *limits, key=key, on_change=take, format="YYYY-MM-DD")
