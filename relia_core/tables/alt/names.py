"""What a column's name says about a stress: its kind, its unit, or the level itself."""

import re

from relia_core.tables.cells.degrees import degree_sign, temperature_unit
from relia_core.tables.cells.units import physical_unit
from relia_core.tables.cells.words import fold_header, plain

_STRESS = re.compile(
    r"stress|volt|\bpress|presion|druck|humid|humed|feucht|\brh\b|\bload|\bfield\b|current|speed"
    r"|vibration|salt|torque|force|spannung|tension|ولتاژ|فشار|رطوبت|تنش"
)
_SWING = re.compile(r"delta|δ|\bd ?t\b|range|swing|rise|amplitude|differen|hub\b")
_TIME = re.compile(r"time|hour|cycle|life|\bage\b")
_VALUE = re.compile(r"(?<![\w.,])(-?\d+(?:[.,]\d+)*)\s*(°?\s?[^\s\d,;/()\[\]]*)")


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
        (value, physical_unit(unit) or degree_sign(unit))
        for value, unit in _VALUE.findall(plain(header).replace("_", " ").replace("−", "-"))
    ]
    # The 1 of 'Oven 1 (85 °C)' is no stress.
    return [level for level in found if level[1]] or found
