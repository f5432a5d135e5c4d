"""What a column's name says about a stress: its kind, its unit, or the level itself."""

import re

from relia_core.tables.units import name_and_unit, physical_unit
from relia_core.tables.words import fold_header, plain

_HOT = re.compile(
    r"temp(?!s\b|o\b|t|l)|kelvin|celsius|fahrenheit|\b(tj|oven|ofen|four|horno|junction)\b|دما"
)
_STRESS = re.compile(
    r"stress|volt|\bpress|presion|druck|humid|humed|feucht|\brh\b|\bload|\bfield\b|current|speed"
    r"|vibration|salt|torque|force|spannung|tension|ولتاژ|فشار|رطوبت|تنش"
)
_SWING = re.compile(r"delta|δ|\bd ?t\b|range|swing|rise|amplitude|differen|hub\b")
_TIME = re.compile(r"time|hour|cycle|life|\bage\b")
_DEGREES = re.compile(r"(?:^| )(deg(?:rees?)? ?|grad ?|o ?)?(c|f|k|celsius|fahrenheit|kelvin)$")
_SIGNS = {"c": "°C", "f": "°F", "k": "K"}
_VALUE = re.compile(r"(?<![\w.,])(-?\d+(?:[.,]\d+)*)\s*(°?\s?[^\s\d,;/()\[\]]*)")


def temperature_unit(header: str) -> str | None:
    """The degrees of a temperature, '' where it names none, and None for anything else."""
    words = fold_header(header)
    found = _DEGREES.search(words)
    if (unit := name_and_unit(header)[1]) in _SIGNS.values():
        return unit
    if found and (found[1] or _HOT.search(words) or re.match(r"t[a-z]? ", words)):
        return _SIGNS[found[2][0]]
    return "" if _HOT.search(words) and not physical_unit(unit) else None


def is_swing(header: str) -> bool:
    """Whether it is a difference of temperatures, as in thermal cycling, which has its own zero."""
    return bool(_SWING.search(fold_header(header))) or "∆" in header


def names_a_stress(header: str) -> bool:
    """Whether its words, and not only its unit, are those of a stress."""
    words = fold_header(header)
    says = temperature_unit(header) is not None or _STRESS.search(words)
    return bool(says) and not _TIME.search(words)


def level_in(header: str) -> list[tuple[str, str]]:
    """The stresses that a column's name gives, as written, each with its unit: '85 °C, 60 %'."""
    found = [
        (value, physical_unit(unit) or _sign(unit))
        for value, unit in _VALUE.findall(plain(header).replace("_", " ").replace("−", "-"))
    ]
    # The 1 of 'Oven 1 (85 °C)' is no stress.
    return [level for level in found if level[1]] or found


def _sign(unit: str) -> str:
    found = _DEGREES.fullmatch(fold_header(unit))
    return _SIGNS[found[2][0]] if found else ""
