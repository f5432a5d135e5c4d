"""Units, as they are written in headers and cells."""

import re

from relia_core.tables.cells.words import fold, fold_header, plain, vocabulary

_SPELLINGS = {
    "s": "s, sec, secs, second, seconds, sekunden, secondes, segundos, ثانیه",
    "min": "min, mins, minute, minutes, minuten, minutos, دقیقه",
    "h": "h, hr, hrs, hour, hours, std, stunde, stunden, betriebsstunden, bh, heure, heures, hora,"
    " horas, ساعت, ساعات",
    "days": "d, day, days, tag, tage, tagen, j, jour, jours, día, días, روز, يوم, أيام",
    "weeks": "wk, wks, week, weeks, woche, wochen, semaine, semaines, semana, semanas, هفته",
    "months": "mo, month, months, monat, monate, mois, mes, meses, ماه",
    "years": "y, yr, yrs, year, years, jahr, jahre, an, ans, années, año, años, سال",
    "km": "km, kms, kilometre, kilometres, kilometer, kilometers, kilómetros, کیلومتر",
    "miles": "mi, mile, miles, meilen, millas",
    "cycles": "cyc, cycle, cycles, zyklen, lastwechsel, ciclo, ciclos, سیکل, چرخه",
    "kilocycles": "kcycles, kilocycles",
    "revolutions": "rev, revs, revolutions, umdrehungen, tours",
    "starts": "starts",
    "operations": "ops, operations",
}
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in vocabulary(words)}
_SYMBOLS = (
    "°C °F K % V kV mV A mA W kW MW Hz kHz rpm bar mbar Pa kPa MPa psi N kN Nm"
    " mm μm cm m in mil mm/s m/s l/min m3/h kg g mg dB ppm"
)
_PHYSICAL = {symbol.lower(): symbol for symbol in _SYMBOLS.split()} | {
    "degc": "°C",
    "degf": "°F",
    "oc": "°C",
    "pct": "%",
    "percent": "%",
    "um": "μm",
    "%rh": "%",
}
_BRACKETS = str.maketrans("\uff08\uff09", "()")
_MULTIPLES = {
    "hundred": r"hundreds?|hundert|centaines?|cientos|صد|(x ?)?100s?|x ?10 2",
    "thousand": r"thousands?|tausend|tsd|milliers?|miles de|هزار|k"
    r"|(x ?)?1 ?000s?|000s?|x? ?10 3|1e3",
    "million": r"millions?|millionen|millones|mio|میلیون|(x ?)?1 ?000 ?000s?|x? ?10 6|1e6",
    "billion": r"billions?|x? ?10 9|1e9",
}
_LONG_NAMES = {"s": "seconds", "min": "minutes", "h": "hours"}


def unit_named(text: str) -> str | None:
    """The unit that this text spells, in Relia's spelling."""
    return _UNITS.get(fold(text))


def unit_in_header(name: str) -> str:
    """The unit that a header gives, as in 'Life (h)', 'life_days' or 'Operating hours'."""
    bracket = re.search(r"[(\[]([^()\[\]]{1,24})[)\]]", name)
    words = fold_header(name).split()
    # 'Life (1000 h)' is not in hours, and the user's own words serve as the unit.
    if bracket and re.fullmatch(r"10+ ?[^\W\d]+", bracket[1].strip()):
        return bracket[1].strip()
    if multiple := _multiple(words):
        return multiple
    if bracket and (unit := unit_named(bracket[1])):
        return unit
    for place, word in reversed(list(enumerate(words))):
        # 'y' or 'an' is a unit only at the end of a longer name.
        if word in _UNITS and (
            len(word) > 2 or word in ("km", "hr") or 0 < place == len(words) - 1
        ):
            return _UNITS[word]
    return ""


def _multiple(words: list[str]) -> str:
    """'thousand cycles' for 'Thousands of cycles', 'Cycles (x 1000)' or 'Life (1000 cycles)'."""
    text = " ".join(words)
    for size, pattern in _MULTIPLES.items():
        if not (found := re.search(rf"\b(?:{pattern})\b", text)):
            continue
        before, after = text[: found.start()].split(), text[found.end() :].split()
        counted = after[1:] if after[:1] in (["of"], ["de"]) else after
        unit = next((_UNITS[word] for word in counted[:1] if word in _UNITS), "")
        # 'K' may be kelvins, and the number in 'Hours at 100 C' is no multiple.
        is_condition = found[0].isdecimal() and (after or before[-1:] in (["at"], ["per"]))
        if not unit and (found[0] == "k" or is_condition):
            continue
        unit = unit or next((_UNITS[word] for word in before[::-1] if word in _UNITS), "")
        if not unit and counted != after:
            unit = " ".join(word for word in counted if word not in ("lower", "upper"))
        if unit or found[0].isalpha() or found[0].startswith("x"):
            return f"{size} {_LONG_NAMES.get(unit, unit)}" if unit else f"{size}s"
    return ""


def physical_unit(text: str) -> str | None:
    """The unit of a stress or of wear that this text spells, such as °C or mm."""
    return _PHYSICAL.get(plain(text).replace(" ", "").lower())


def name_and_unit(header: str) -> tuple[str, str]:
    """'Temperature' and '°C' from 'temperature_c' or 'Temperature (°C)'."""
    header = header.translate(_BRACKETS)
    name, unit = header, ""
    if bracket := re.fullmatch(r"(.*\S)\s*[(\[]([^()\[\]]{1,16})[)\]]", header):
        name, unit = bracket[1], physical_unit(bracket[2]) or bracket[2].strip()
        # A row of units may repeat the one in the name.
        if len(name) < 100 and (inner := name_and_unit(name))[1] == unit:
            name = inner[0]
    elif suffix := re.fullmatch(r"(.*\S)([_ ])(\S+)", header):
        name, unit = suffix[1], physical_unit(suffix[3]) or ""
        if re.search("temp", name, re.IGNORECASE) and suffix[3].lower() in ("c", "f"):
            unit = f"°{suffix[3].upper()}"
        # 'Phase A' and 'Oil in' end in no unit.
        if not unit or (suffix[3].lower() in ("a", "in", "n", "m", "w", "g") and suffix[2] == " "):
            name, unit = header, ""
    name = name.replace("_", " ").strip()
    return name[:1].upper() + name[1:] if name.islower() else name, unit
