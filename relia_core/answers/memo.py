"""Keep slow results, so that a changed setting redoes only what it affects."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from relia_core.errors import ReliaError


class _Call(NamedTuple):
    arguments: tuple[Any, ...]
    result: Any = None
    error: ReliaError | None = None


class Memo:
    """The last result of each pure function, or its error. It never changes an answer.

    Data and fits compare by identity, which costs nothing however large they are.
    """

    def __init__(self) -> None:
        self._calls: dict[tuple[Callable[..., Any], str], _Call] = {}

    def call(self, function: Callable[..., Any], tag: str, *arguments: Any) -> Any:
        """A function keeps one result for each ``tag``."""
        call = self._calls.get((function, tag))
        if call is None or not _all_same(call.arguments, arguments):
            # The old result may be large, so it is let go before the new one is made.
            call = None
            self._calls.pop((function, tag), None)
            try:
                call = _Call(arguments, function(*arguments))
            except ReliaError as error:
                call = _Call(arguments, error=error)
            self._calls[function, tag] = call
        if call.error:
            raise call.error.with_traceback(None)
        return call.result

    def forget(self, tag: str) -> None:
        """Let go of the results that were kept under this tag."""
        self._calls = {key: call for key, call in self._calls.items() if key[1] != tag}


def _all_same(first: tuple[Any, ...], second: tuple[Any, ...]) -> bool:
    return len(first) == len(second) and all(map(_same, first, second))


def _same(first: Any, second: Any) -> bool:
    if isinstance(first, np.ndarray) or isinstance(second, np.ndarray):
        return np.array_equal(first, second)
    return first is second or first == second
