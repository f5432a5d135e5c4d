"""Numbers as people write them: 1,200.5 or 1.200,5, ۱۲۰۰, '1200 h', '1200+'."""

import re
from functools import lru_cache
from typing import NamedTuple

from relia_core.tables.cells.units import physical_unit, unit_named
from relia_core.tables.cells.words import plain

_CELL = re.compile(
    r"""(?:'|=")?(?P<before>[<>≤≥]=?)?\s*
    (?P<sign>[-+]?)(?P<digits>(?:\d+(?:[.,'\ ٫٬]\d+)*\.?|[.,٫]\d+)
        (?:(?::[0-5]\d){1,2}(?:[.,]\d+)?)?)
    (?P<exponent>[eE][-+]?\d{1,3})?\s*
    (?P<early>\+)?\s*(?P<unit>[^\W\d][^\d+"]{0,19}?|[%°][^\d+"]{0,3})?\s*(?P<late>\+)?"?""",
    re.VERBOSE,
)
_GROUPED = r"[1-9]\d{0,2}(?:G\d{3})+|[1-9]\d?(?:G\d\d)+G\d{3}"
_STYLES = {
    style: re.compile(
        rf"(\d*|{_GROUPED.replace('G', f'[{group}]')})(?:[{decimal}](\d*))?", re.ASCII
    )
    for style, group, decimal in (("point", ",' ٬", ".٫"), ("comma", ".' ٬", ",٫"))
}


class Written(NamedTuple):
    """A cell's value under each decimal sign (None where impossible), its mark and its unit.

    The mark is '+' for 'at least', '<' for 'at most', 'F' for a failure, or ''.
    """

    point: float | None
    comma: float | None
    mark: str
    unit: str


@lru_cache(maxsize=4096)
def split_number(cell: str) -> Written | None:
    """Take a cell apart; None where it is not a number."""
    text = plain(cell)
    if not cell.isascii() and re.fullmatch(r"[۰-۹]+/[۰-۹]+", cell):
        text = text.replace("/", "٫")  # Persian typists use the slash as the decimal sign.
    if text.endswith(("(S)", "(F)")):
        text = text[:-3] + text[-2]
    match = _CELL.fullmatch(text) if len(text) < 60 else None
    if not match:
        return None
    mark = "+" if match["early"] or match["late"] else ""
    if match["before"]:
        mark = "<" if match["before"][0] in "<≤" else "+"
    unit = match["unit"] or ""
    if unit in ("F", "S"):
        mark, unit = ("F" if unit == "F" else "+"), ""
    elif unit:
        known = unit_named(unit) or physical_unit(unit)
        if known is None:
            return None
        unit = known
    if ":" in match["digits"]:
        return _clock(match["sign"], match["digits"], mark)
    values = []
    for pattern in _STYLES.values():
        parts = pattern.fullmatch(match["digits"])
        whole = parts and re.sub(r"\D", "", parts[1])
        values.append(
            parts and float(f"{match['sign']}0{whole}.{parts[2] or 0}{match['exponent'] or ''}")
        )
    point, comma = values
    if match["exponent"] and point is not None and comma is not None and point != comma:
        point, comma = (point, None) if "." in match["digits"] else (None, comma)
    return None if point is None and comma is None else Written(point, comma, mark, unit)


def _clock(sign: str, digits: str, mark: str) -> Written | None:
    """A duration written as hours:minutes, hours:minutes:seconds or minutes:seconds.tenths."""
    parts = digits.replace(",", ".").split(":")
    if not parts[0].isdecimal():
        return None
    if len(parts) == 2 and "." in parts[1]:
        parts.insert(0, "0")
    hours = sum(float(sign + part) / 60**place for place, part in enumerate(parts))
    return Written(hours, hours, mark, "h")
