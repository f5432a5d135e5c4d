"""Widgets whose values belong to the study: they survive a switch of page, and are saved.

Each takes the setting's name (see ``Work``) and a label in plain text, and is listed in the record
of a report item. Further keywords go to Streamlit.
"""

from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from datetime import date
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from pages.ui.collecting import shown
from pages.ui.plain_text import escaped
from pages.ui.study.state import Name, work
from pages.ui.widget_state import show_value
from relia_core.formatting import level, short

T = TypeVar("T")
N = TypeVar("N", int, float)


def select(
    name: Name, label: str, options: Collection[T], default: T | None = None, **more: Any
) -> T:
    """One of a list. A mapping gives each option's words; the study keeps the option itself."""
    return _choose(st.selectbox, str, name, label, options, default, more)


def radio(
    name: Name, label: str, options: Collection[T], default: T | None = None, **more: Any
) -> T:
    """As ``select``, with all options in view."""
    return _choose(st.radio, escaped, name, label, options, default, more)


def several(name: Name, label: str, options: list[str], **more: Any) -> list[str]:
    """Any number of a list's names, and at first none."""
    draw = partial(st.multiselect, options=options, **more)

    def fits(value: Any) -> bool:
        return isinstance(value, list) and all(one in options for one in value)

    return _kept(name, label, [], fits, draw, lambda names: ", ".join(names) or "none", list)


def open_question(name: Name, label: str, options: Mapping[T, str], **more: Any) -> T | None:
    """As ``radio``, but nothing is chosen until the user answers."""
    draw = partial(st.radio, options=list(options), index=None, format_func=options.get, **more)
    fits = [None, *options].__contains__
    return _kept(name, label, None, fits, draw, options.__getitem__, shape=("open",))


def percentage(
    name: Name, label: str, options: tuple[float, ...], default: float, **more: Any
) -> float:
    """A slider over a few fractions, shown in percent."""
    draw = partial(st.select_slider, options=options, value=default, format_func=level, **more)
    return _kept(name, label, default, lambda value: value in options, draw, level)


def number(
    name: Name, label: str, default: Any, least: N, most: N, step: N | None = None, **more: Any
) -> Any:
    """A typed number, of the type of its limits. With no default it can be empty: None."""
    kind = type(least)
    # Given limits, Streamlit leaves a refused number in its box, beside the last one's results.
    digits = "%d" if kind is int else "%g"
    draw = partial(st.number_input, value=default, step=step, format=digits, **more)

    def fits(value: Any) -> bool:
        return default is None if value is None else _within(value, least, most)

    def refusal(value: Any) -> str:
        if fits(value):
            return ""
        if value is not None and value > most:
            return f"at most {short(most)}"
        return "above 0" if 0 < least < 1e-5 and (value or 0) <= 0 else f"at least {short(least)}"

    def typed(value: Any) -> Any:
        return value if value is None else kind(value)

    return _kept(name, label, default, fits, draw, short, typed, (least, most), refusal)


def slider(
    name: Name, label: str, default: Any, least: N, most: N, step: N | None = None, **more: Any
) -> Any:
    """A number, or with a pair as the default, a range."""
    kind, pair = type(least), isinstance(default, tuple)
    draw = partial(
        st.slider,
        min_value=least,
        max_value=most,
        value=default,
        step=step,
        format="%d" if kind is int else "%g",
        **more,
    )

    def fits(value: Any) -> bool:
        if not pair:
            return _within(value, least, most)
        both = isinstance(value, list) and len(value) == 2
        return both and _within(value[0], least, most) and _within(value[1], value[0], most)

    words: Any = (lambda ends: " to ".join(map(short, ends))) if pair else short
    typed: Any = (lambda ends: tuple(map(kind, ends))) if pair else kind
    return _kept(name, label, default, fits, draw, words, typed, (least, most, step))


def what_if(
    name: tuple[Any, ...],
    basis: tuple[Any, ...],
    label: str,
    start: N,
    least: N,
    most: N,
    step: N | None = None,
    **more: Any,
) -> N:
    """A slider that departs from typed values, its ``basis``, and starts afresh with others."""
    work().forget_others(name, basis)
    return slider((*name, *basis), label, start, least, most, step, **more)


def tick(name: Name, label: str, default: bool = False, **more: Any) -> bool:
    """Yes or no."""
    draw = partial(st.checkbox, value=default, **more)
    words = {True: "yes", False: "no"}.__getitem__
    return _kept(name, label, default, lambda value: isinstance(value, bool), draw, words)


def text(name: Name, label: str, default: str = "", **more: Any) -> str:
    """A line of text, or with a ``height`` several."""
    widget: Any = st.text_area if "height" in more else st.text_input
    draw = partial(widget, value=default, **more)
    return _kept(name, label, default, lambda value: isinstance(value, str), draw, str)


def day(name: Name, label: str, least: date, most: date, **more: Any) -> date | None:
    """A date, or None. The study keeps it as YYYY-MM-DD."""
    draw = partial(
        st.date_input, value=None, min_value=least, max_value=most, format="YYYY-MM-DD", **more
    )

    def typed(value: Any) -> date | None:
        return None if value is None else date.fromisoformat(value)

    def fits(value: Any) -> bool:
        with suppress(TypeError, ValueError):
            return value is None or least <= date.fromisoformat(value) <= most
        return False

    return _kept(name, label, None, fits, draw, str, typed, (str(least),))


def setting(name: Name, label: str, default: Any, fits: Callable[[Any], bool]) -> Any:
    """The study's value. One that no longer fits gives way to the default, and the page says so."""
    value = work().get(name, default)
    if value is default or fits(value):
        return value
    work().reset(name)
    st.toast(escaped(f"'{label}' was reset: its last value no longer applies."), duration="long")
    return default


def _choose(
    widget: Callable[..., Any],
    safe: Callable[[str], str],
    name: Name,
    label: str,
    options: Collection[T],
    default: T | None,
    more: Mapping[str, Any],
) -> T:
    listed = list(options)
    words: Any = options.__getitem__ if isinstance(options, Mapping) else str
    place = 0 if default is None else listed.index(default)
    draw = partial(
        widget, options=listed, index=place, format_func=lambda one: safe(words(one)), **more
    )
    return _kept(name, label, listed[place], lambda value: value in listed, draw, words)


def _kept(
    name: Name,
    label: str,
    default: Any,
    fits: Callable[[Any], bool],
    draw: partial[Any],
    words: Callable[[Any], str],
    typed: Callable[[Any], Any] = lambda value: value,
    shape: tuple[object, ...] = (),
    refusal: Callable[[Any], str] = lambda _: "",
) -> Any:
    """Draw the widget at the study's value, and write a change back."""
    study = work()
    value = typed(setting(name, label, default, fits))
    # To Streamlit, one key on two pages is two widgets, of which the second starts at its default.
    key = study.key(name, (shown().page or shown()).title, *shape)
    show_value(key, value, default)

    def changed() -> None:
        # A change that arrives together with a switch of page has no value.
        if key not in st.session_state:
            return
        if wanted := refusal(st.session_state[key]):
            st.session_state["refused"] = key, f"{label} must be {wanted}, so it is unchanged."
        else:
            study.set(name, st.session_state[key])

    draw(escaped(label), key=key, on_change=changed)
    if st.session_state.get("refused", (None,))[0] == key:
        st.error(escaped(st.session_state.pop("refused")[1]))
    if value is not None and not draw.keywords.get("disabled"):
        shown().settings[label] = words(value)
    return value


def _within(value: Any, least: float, most: float) -> bool:
    return isinstance(value, int | float) and least <= value <= most
