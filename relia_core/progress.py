"""Lets long work say how far it has come, to whoever is listening. It changes no result."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[str, float], None]
_LISTENER: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    """Within the block, and in this thread only."""
    token = _LISTENER.set(listener)
    try:
        yield
    finally:
        _LISTENER.reset(token)


def report_progress(task: str, fraction: float) -> None:
    """``task`` says in a few words what is going on."""
    if listener := _LISTENER.get():
        listener(task, min(fraction, 1.0))
