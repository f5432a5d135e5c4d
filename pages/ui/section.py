"""Parts of a page that rerun by themselves, which is what keeps a slider quick."""

import itertools
import logging
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.ui.collecting import resume, shown
from pages.ui.plain_text import escaped
from pages.ui.study.state import work
from relia_core.errors import ReliaError

# The browser draws nothing while new elements keep arriving. So after a slider, whatever is left
# for later waits this many seconds, about the time that the browser needs for the results.
HEAD_START = 0.25


def section(draw: Callable[..., None], *slots: DeltaGenerator) -> None:
    """A widget that ``draw`` makes reruns only ``draw``, so nothing after it may use its value.

    ``draw`` gets a container inside each of the ``slots``, which lie elsewhere on the page.
    """
    before, runs = shown().copy(), itertools.count()
    # Inside another section it is the tabs, where the last tab would linger during a pause.
    pause = HEAD_START if before.waiting is None else 0

    @st.fragment
    def run() -> None:
        resume(before)
        waiting = shown().waiting = []
        with guarded():
            draw(*(slot.container() for slot in slots))
        with guarded():
            time.sleep(pause if next(runs) and waiting else 0)
            for place, rest in waiting:
                with place:
                    rest()

    run()


def later(place: DeltaGenerator, draw: Callable[[], None]) -> None:
    """Fill ``place`` once the section has sent its results; outside a section, at once."""
    if (waiting := shown().waiting) is not None:
        waiting.append((place, draw))
    else:
        with place:
            draw()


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
