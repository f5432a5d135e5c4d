"""Conversions between units of life."""

_HOURS = {"s": 1 / 3600, "min": 1 / 60, "h": 1, "days": 24, "weeks": 168, "months": 730.5}
_HOURS["years"] = 8766
_KILOMETRES = {"km": 1, "miles": 1.609344}
_MULTIPLES = {"hundred": 1e2, "thousand": 1e3, "million": 1e6, "billion": 1e9}
_SYMBOLS = {"seconds": "s", "minutes": "min", "hours": "h"}


def factor(unit: str, wanted: str) -> float | None:
    """How many of ``wanted`` make one ``unit``; None where they measure different things."""
    (size, unit), (wanted_size, wanted) = _split(unit), _split(wanted)
    if unit == wanted:
        return size / wanted_size
    for sizes in (_HOURS, _KILOMETRES):
        if unit in sizes and wanted in sizes:
            return size * sizes[unit] / (wanted_size * sizes[wanted])
    return None


def _split(unit: str) -> tuple[float, str]:
    """1000 and 'h' for 'thousand hours'."""
    first, _, rest = unit.partition(" ")
    if first not in _MULTIPLES:
        return 1.0, unit
    return _MULTIPLES[first], _SYMBOLS.get(rest, rest)
