"""Print a command's result as text or as JSON."""

import json
import math
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import msgspec

from relia_core.formatting import short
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
        # The standard library's own indenting takes ten times as long as the encoding.
        print(msgspec.json.format(json.dumps(_finite(record), allow_nan=False), indent=2))
    else:
        print(printable(result.text))
    for note in result.notes:
        print(f"Note: {printable(note)}", file=sys.stderr)


def as_columns(columns: Mapping[str, Any], most: int) -> str:
    """The first rows of a table, with its cells lined up."""
    cells = [[title, *map(_cell_text, values[:most])] for title, values in columns.items()]
    padded = [[cell.ljust(max(map(len, column))) for cell in column] for column in cells]
    lines = [f"  {'  '.join(row)}".rstrip() for row in zip(*padded, strict=True)]
    more = len(next(iter(columns.values()))) - most
    return "\n".join([*lines, f"  and {more:,} more"] if more > 0 else lines)


def _cell_text(cell: Any) -> str:
    if isinstance(cell, float):
        return "" if math.isnan(cell) else short(cell, 9)
    return str(cell)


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
