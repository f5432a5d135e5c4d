"""Keep this tab's study on disk, and its address in the browser's address bar."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from urllib.parse import urlsplit

import streamlit as st

from pages.ui.plain_text import escaped
from pages.ui.state import study
from relia_core.errors import ReliaError
from relia_core.study.keeper import Keeper
from relia_core.study.store import usual_store
from relia_core.study.study import Study

_THIS_COMPUTER = {"127.0.0.1", "localhost", "::1", "[::1]"}
_PROXY_HEADERS = ("Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Real-Ip", "Via")


def is_shared() -> bool:
    """Whether anything suggests that other people reach this server. They then get no list."""
    hosts, headers = st.get_option("server.allowedHosts"), st.context.headers
    asked_for = urlsplit(f"//{headers.get('Host', 'localhost')}").hostname
    return bool(
        os.environ.get("RELIA_SHARED")
        or not hosts
        or not {st.get_option("server.address"), asked_for, *hosts} <= _THIS_COMPUTER
        or st.get_option("server.baseUrlPath")
        or st.get_option("server.corsAllowedOrigins")
        or any(name in headers for name in _PROXY_HEADERS)
    )


def keeper() -> Keeper | None:
    """That of the open study, or None where nothing is kept."""
    if os.environ.get("RELIA_NO_AUTOSAVE"):
        return None
    found = st.session_state.get("keeper")
    if found is None or found.study is not study():
        found = st.session_state["keeper"] = Keeper(usual_store(), study())
    return found


def switch_to(other: Study) -> None:
    """Go on with a study that is not yet kept. The last one stays where it is."""
    st.session_state["study"] = other


def open_kept(address: str) -> bool:
    """Go on with the study at this address, or say why that cannot be."""
    try:
        found = Keeper.at(usual_store(), address)
    except (ReliaError, OSError) as error:
        if present := keeper():
            cause = error if isinstance(error, ReliaError) else f"{error.strerror or error}."
            present.news = f"The study could not be opened. {cause}"
        return False
    st.session_state.update({"study": found.study, "keeper": found})
    return True


def resume() -> None:
    """A new tab opens the study in its address. An idle one takes up another tab's changes."""
    is_new_tab, present = "study" not in st.session_state, keeper()
    if present is None:
        return
    if is_new_tab and (address := st.query_params.get("study")):
        open_kept(address)
    elif present.is_behind and open_kept(present.address):
        st.toast("This study was changed in another tab, and now shows those changes.")
    show_address()


@contextmanager
def kept_afterwards() -> Iterator[None]:
    """Save after drawing, so that no chart waits for the disk, and also when a run is cut short."""
    present = keeper()
    try:
        yield
    finally:
        if present:
            present.keep()
    show_address()


def show_address() -> None:
    """Streamlit clears it from the address bar at each switch of page."""
    present = keeper()
    address = present.address if present else ""
    if address != st.query_params.get("study", ""):
        st.query_params.from_dict({"study": address} if address else {})


def messages() -> tuple[str, str]:
    """Why the last save failed, and any news of the study. Either may be empty."""
    present = keeper()
    return (present.trouble, present.news) if present else ("", "")


def show_messages() -> None:
    """They stay until the trouble is over, or the news is acknowledged."""
    trouble, news = st.session_state["messages on show"] = messages()
    if trouble:
        st.error(escaped(trouble))
    if news:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(escaped(news))
            st.button("OK", "news", on_click=setattr, args=(keeper(), "news", ""))


def has_new_message() -> bool:
    """Whether the whole page must run for a message to appear or to go."""
    return messages() != st.session_state.get("messages on show", messages())
