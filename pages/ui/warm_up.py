"""Import the libraries while the first browser is still loading the dashboard."""

import importlib
import sys
import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

# What every page needs. scipy.optimize and matplotlib wait until they are asked for.
_MODULES = (
    "numpy",
    "scipy.special",
    "pandas",
    "pyarrow.csv",
    "relia_core.study.keeper",
    "relia_core.study.updates",
)
_done = threading.Event()
_done.set()


@asynccontextmanager
async def warming_up(_: object) -> AsyncIterator[None]:
    """The server's lifespan."""
    _done.clear()
    threading.Thread(target=_import_all, daemon=True).start()
    yield


def wait() -> None:
    """Two threads that import one package can each be handed half of it, so a page waits here."""
    _done.wait()


def _import_all() -> None:
    # Otherwise each piece of a file that the server sends waits 5 ms for this thread.
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-4)
    try:
        for name in _MODULES:
            importlib.import_module(name)
    finally:
        sys.setswitchinterval(usual)
        _done.set()
