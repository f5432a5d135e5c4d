"""Print a command's result as text or as JSON."""

import json
import math
import sys
from dataclasses import dataclass
from typing import Any

from relia_core.version import __version__


@dataclass(frozen=True)
class Result:
    """What a command found: for people, for programs, and the warnings for both."""

    text: str
    record: dict[str, Any]
    notes: tuple[str, ...]


def show(result: Result, *, as_json: bool) -> None:
    """The result goes to standard output, and the notes to standard error."""
    if as_json:
        record = {**result.record, "notes": list(result.notes), "version": __version__}
        print(json.dumps(_finite(record), indent=2, allow_nan=False))
    else:
        print(printable(result.text))
    for note in result.notes:
        print(f"Note: {printable(note)}", file=sys.stderr)


def printable(text: str) -> str:
    """Text without the control characters by which a file could steer the terminal."""
    return text.translate({code: " " for code in (*range(32), *range(127, 160)) if code != 10})


def _finite(value: Any) -> Any:
    """JSON has no infinity, so an open bound is null."""
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
