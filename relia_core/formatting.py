"""One way to write numbers and counts, for pages, figures and the command line."""

import math
import unicodedata
from collections.abc import Sequence

from relia_core.arrays import Array

_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def number(value: float, digits: int = 4) -> str:
    """Round to significant digits: 2.091, 27,720, 9.48 × 10¹³."""
    if math.isnan(value):
        return "not available"
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    if value == 0:
        return "0"
    rounded = float(f"{value:.{digits - 1}e}")
    if 1e-4 <= abs(rounded) < 1e9:
        decimals = max(0, digits - 1 - math.floor(math.log10(abs(rounded))))
        return f"{rounded:,.{decimals}f}".replace("-", "−")
    mantissa, exponent = f"{value:.{min(digits, 3) - 1}e}".split("e")
    return f"{mantissa.replace('-', '−')} × 10{str(int(exponent)).translate(_SUPERSCRIPT)}"


def short(value: float, digits: int = 6) -> str:
    """As ``number``, without trailing zeros: for ticks and for values that the user gave."""
    mantissa, times, power = number(value, digits).partition(" × ")
    if "." in mantissa:
        mantissa = mantissa.rstrip("0").rstrip(".")
    return power if times and mantissa == "1" else mantissa + times + power


def percent(fraction: float) -> str:
    """A probability in percent. It is never rounded to certainty or to impossibility."""
    if math.isnan(fraction):
        return number(fraction)
    if fraction > 0.999999:
        return "> 99.9999 %"
    if fraction < 0.000001:
        return "< 0.0001 %"
    decimals = max(1, math.ceil(-math.log10(min(fraction, 1 - fraction))) - 1)
    return f"{100 * fraction:.{decimals}f} %"


def share(fraction: float) -> str:
    """A share of a whole, which unlike a probability can be exactly none or all."""
    return f"{100 * fraction:.0f} %" if fraction in (0, 1) else percent(fraction)


def rough_share(fraction: float) -> str:
    """A share in whole percent."""
    return f"{100 * fraction:,.0f} %"


def with_unit(title: str, unit: str) -> str:
    """An axis or column title: 'Age (h)'."""
    return f"{title} ({unit})" if unit else title


def level(fraction: float) -> str:
    """A percentage that the user chose, such as a confidence level: 90 %, 97.5 %."""
    return f"{short(100 * fraction)} %"


def quantity(value: float, unit: str, digits: int = 4) -> str:
    """A number with its unit, if it has one."""
    return f"{number(value, digits)} {unit}".strip()


def counted(count: float, noun: str, plural: str = "") -> str:
    """'1 failure', '1,703 units'."""
    return f"{int(count):,} {noun if count == 1 else plural or noun + 's'}"


def listing(items: Sequence[object] | Array, most: int = 6) -> str:
    """'3, 7 and 9', or the first few and how many more."""
    words = [str(item) for item in items[:most]]
    if len(items) > most:
        words.append(f"{len(items) - most:,} more")
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def p_value(chance: float) -> str:
    """'p = 0.031', or 'p < 0.001'."""
    return "p < 0.001" if chance < 0.001 else f"p = {number(chance, 2)}"


def slider_range(least: float, most: float) -> tuple[float, float, float]:
    """Round ends just outside these values, and a round step of 50 to 500 between them."""
    span = (most - least) or abs(most) or 1.0
    step = 10.0 ** math.floor(math.log10(span / 50))
    low, high = math.floor((least - span / 20) / step), math.ceil((most + span / 20) / step)
    return float(f"{low * step:.12g}"), float(f"{high * step:.12g}"), step


def per(unit: str) -> str:
    """The unit of a rate: 'per h', 'per day'."""
    single = unit.removesuffix("s") if len(unit) > 2 and " " not in unit else unit
    return f"per {single or 'unit of time'}"


def money(amount: float, currency: str = "") -> str:
    """An estimate of money, to three digits: '12,400 EUR' or '£12,400'."""
    digits = min(3, max(1, len(f"{abs(amount):.0f}"))) if abs(amount) >= 10 else 2
    return in_currency(short(amount, digits), currency)


def in_currency(amount: str, currency: str) -> str:
    """A sign such as £ stands before the amount, and a code or a name behind it."""
    if len(currency) == 1 and unicodedata.category(currency) == "Sc":
        return f"−{currency}{amount[1:]}" if amount[0] in "−-" else f"{currency}{amount}"
    return f"{amount} {currency}".strip()
