"""Parts of a page that rerun by themselves, which is what keeps a slider quick."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.ui.collecting import resume, shown
from pages.ui.plain_text import escaped
from pages.ui.study.state import work
from relia_core.errors import ReliaError


def section(draw: Callable[..., None], *slots: DeltaGenerator) -> None:
    """A widget that ``draw`` makes reruns only ``draw``, so nothing after it may use its value.

    ``draw`` gets a container inside each of the ``slots``, which lie elsewhere on the page.
    """
    before = shown().copy()

    @st.fragment
    def run() -> None:
        resume(before)
        # For the next call, which can only come from one of its own widgets.
        before.is_redrawn = True
        with guarded():
            draw(*(slot.container() for slot in slots))

    run()


@contextmanager
def guarded() -> Iterator[None]:
    """Show why the work stopped, in place of a traceback."""
    try:
        with work().in_use():
            yield
    except ReliaError as error:
        st.error(escaped(str(error)))
    except Exception:
        logging.getLogger("relia").exception("The page '%s' failed", shown().title)
        st.error(
            "Relia met a fault of its own and could not finish this page. Your data is unchanged."
            " The details are in the window from which Relia was started."
        )
