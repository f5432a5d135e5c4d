"""Keep results between runs of a page, for this visitor alone."""

from collections.abc import Callable
from contextlib import nullcontext
from typing import TypeVar

import streamlit as st

from relia_core.errors import ReliaError

T = TypeVar("T")


def remember(slot: str, inputs: object, compute: Callable[[], T], doing: str = "Working…") -> T:
    """The result of ``compute``, or the error that it raised, redone only when ``inputs`` change.

    Each slot holds one result. Data and fits in ``inputs`` compare by identity, which costs
    nothing however large they are. A spinner costs a few milliseconds even unseen, so work that
    never takes a second has an empty ``doing``.
    """
    store = st.session_state.setdefault("remembered", {})
    if slot not in store or store[slot][0] != inputs:
        store.pop(slot, None)
        with st.spinner(doing) if doing else nullcontext():
            try:
                store[slot] = inputs, compute(), None
            except ReliaError as raised:
                store[slot] = inputs, None, raised
    _, value, error = store[slot]
    if error:
        raise error.with_traceback(None)
    return value


def forget_all() -> None:
    """Free the memory of results that belong to another study."""
    st.session_state.pop("remembered", None)
