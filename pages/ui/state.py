"""This visitor's study, and the guard around everything that draws it."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from pages.ui.plain_text import escaped
from relia_core.errors import ReliaError
from relia_core.study.study import Study


def study() -> Study:
    """Streamlit's own caches are shared among visitors, so all results are kept here."""
    if "study" not in st.session_state:
        st.session_state["study"] = Study()
    return st.session_state["study"]


@contextmanager
def guarded() -> Iterator[None]:
    """Show why the work stopped, in place of a traceback."""
    try:
        yield
    except ReliaError as error:
        st.error(escaped(str(error)))
    except OSError as error:
        st.error(escaped(f"The disk refused: {error.strerror or error}."))
    except Exception:
        logging.getLogger("relia").exception("A page failed")
        st.error(
            "Relia met a fault of its own and could not finish this page. Your data is unchanged."
            " The details are in the window from which Relia was started."
        )
