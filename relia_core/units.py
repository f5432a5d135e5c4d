"""Conversions between units of life."""

_HOURS = {"s": 1 / 3600, "min": 1 / 60, "h": 1, "days": 24, "weeks": 168, "months": 730.5}
_HOURS["years"] = 8766
_KILOMETRES = {"km": 1, "miles": 1.609344}


def factor(unit: str, wanted: str) -> float | None:
    """How many of ``wanted`` make one ``unit``; None where they measure different things."""
    if unit == wanted:
        return 1.0
    for sizes in (_HOURS, _KILOMETRES):
        if unit in sizes and wanted in sizes:
            return sizes[unit] / sizes[wanted]
    return None
