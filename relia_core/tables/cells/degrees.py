"""Temperatures as people write them, in headers and in cells."""

import re
from dataclasses import replace

import pyarrow.compute as pc

from relia_core.tables.cells.column import Column
from relia_core.tables.cells.units import name_and_unit, physical_unit
from relia_core.tables.cells.words import fold_header
from relia_core.tables.files.grid import raw_bytes
from relia_core.tables.table import Table

_HOT = re.compile(
    r"temp(?!s\b|o\b|t|l)|kelvin|celsius|fahrenheit|\b(tj|oven|ofen|four|horno|junction)\b|دما"
)
_DEGREES = re.compile(r"(?:^| )(deg(?:rees?)? ?|grad ?|o ?)?(c|f|k|celsius|fahrenheit|kelvin)$")
_SIGNS = {"c": "°C", "f": "°F", "k": "K"}
_TEMPERATURE = re.compile(
    r"temp(?!s\b|o\b|t|l)|celsius|fahrenheit|^tj?\b.* [cf]$|^(tj|stress( level)?)$|دما"
)
_BARE_LETTER = r"^([-+−]?[0-9.,]+) ?([CcFf])$"


def temperature_unit(header: str) -> str | None:
    """The degrees of a temperature, '' where it names none, and None for anything else."""
    words = fold_header(header)
    found = _DEGREES.search(words)
    if (unit := name_and_unit(header)[1]) in _SIGNS.values():
        return unit
    if found and (found[1] or _HOT.search(words) or re.match(r"t[a-z]? ", words)):
        return _SIGNS[found[2][0]]
    return "" if _HOT.search(words) and not physical_unit(unit) else None


def degree_sign(unit: str) -> str:
    """'°C' for 'C' or 'deg C', and '' for what names no degrees."""
    found = _DEGREES.fullmatch(fold_header(unit))
    return _SIGNS[found[2][0]] if found else ""


def with_degree_signs(table: Table) -> Table:
    """85C and 185F as 85 °C and 185 °F, in the columns that are named as temperatures.

    Elsewhere the letter may mean 'censored' or 'failed', or belong to a name.
    """
    return replace(table, columns=tuple(map(_with_signs, table.columns)))


def _with_signs(column: Column) -> Column:
    # Under 'Oven', 1C may be a name. Under 'Temp 60 °C' stand lives.
    named = _TEMPERATURE.search(column.words) or name_and_unit(column.header)[1] in ("°C", "°F")
    if not named or re.search(r"\d\d ?(deg\w* ?|o)?[cfk]\b", column.words):
        return column
    if raw_bytes(column.cells)[0].max(initial=0) < ord("C"):
        return column
    return replace(column, cells=pc.replace_substring_regex(column.cells, _BARE_LETTER, r"\1 °\2"))
