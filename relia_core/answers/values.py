"""A number with its unit and its bounds, as text."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from relia_core.formatting import level, number, percent
from relia_core.life.result import Estimate


@dataclass(frozen=True)
class Value:
    """A figure with its unit, its bounds and a line on what it means, all as text.

    ``symbol`` stands for the label above a chart, and ``span`` is the bounds without their level.
    """

    label: str
    text: str
    bounds: str = ""
    meaning: str = ""
    symbol: str = ""
    span: str = ""


def span(estimate: Estimate, unit: str = "") -> str:
    """'18.8 to 37.6 h', 'at least 20.4 h' or 'at most 35.1 h'. The unit '%' is for fractions."""
    if not estimate.has_bounds:
        return "no bounds"
    lower, upper = (
        percent(value) if unit == "%" else number(value, _digits(estimate))
        for value in (estimate.lower, estimate.upper)
    )
    texts = {
        "both": f"{lower} to {upper}",
        "lower": f"at least {lower}",
        "upper": f"at most {upper}",
    }
    return f"{texts[estimate.sides]} {'' if unit == '%' else unit}".strip()


def value_of(
    label: str, estimate: Estimate, unit: str = "", meaning: str = "", symbol: str = ""
) -> Value:
    """An estimate and its bounds, ready to show."""
    if estimate.estimate == math.inf:
        known = (
            f"at least {number(estimate.lower, 3)} {unit}" if 0 < estimate.lower < math.inf else ""
        )
        return Value(label, "never reached", known.strip(), meaning, symbol)
    text = (
        percent(estimate.estimate)
        if unit == "%"
        else f"{number(estimate.estimate, max(4, _digits(estimate)))} {unit}"
    )
    if not estimate.has_bounds:
        return Value(label, text.strip(), span(estimate), meaning, symbol)
    bounds = f"{level(estimate.confidence)} bound{'s' if estimate.sides == 'both' else ''}"
    ends = span(estimate, unit)
    return Value(label, text.strip(), f"{bounds}: {ends}", meaning, symbol, ends)


def _digits(estimate: Estimate) -> int:
    """Three digits, or as many as it takes to tell bounds apart that are close together."""
    width = (estimate.upper - estimate.lower) / (abs(estimate.estimate) or abs(estimate.upper) or 1)
    return min(7, max(3, 3 - math.floor(math.log10(10 * width)))) if 0 < width < math.inf else 3


def details_table(values: Sequence[Value]) -> dict[str, list[str]]:
    """Values one below the other, with their bounds."""
    return {
        "Parameter": [value.label for value in values],
        "Estimate": [value.text for value in values],
        "Bounds": [value.span or value.bounds for value in values],
    }
