"""Dates as people write them, as days since 1970-01-01."""

import datetime
import math
import re
from functools import lru_cache

import jdatetime

from relia_core.tables.cells.words import fold, plain, vocabulary

EPOCH = datetime.date(1970, 1, 1).toordinal()
# Excel's day numbers from 1927 to 2119, and the number that it gives to 1970-01-01.
SERIALS, _SERIAL_EPOCH = (10_000, 80_000), 25569
# Later years in the 1400s are of the lunar Hijri calendar, which is not read.
_JALALI_YEARS = range(1300, 1430)

_MONTH_NAMES = (
    "jan, january, januar, jän, janv, janvier, ene, enero, فروردین",
    "feb, february, februar, fév, févr, février, febrero, اردیبهشت",
    "mar, march, mär, mrz, märz, mars, marzo, خرداد",
    "apr, april, avr, avril, abr, abril, تیر",
    "may, mai, mayo, مرداد",
    "jun, june, juni, juin, junio, شهریور",
    "jul, july, juli, juil, juillet, julio, مهر",
    "aug, august, août, ago, agosto, آبان",
    "sep, sept, september, septembre, septiembre, آذر",
    "oct, october, okt, oktober, octobre, octubre, دی",
    "nov, november, novembre, noviembre, بهمن",
    "dec, december, dez, dezember, déc, décembre, dic, diciembre, اسفند",
)
MONTHS = {word: n for n, words in enumerate(_MONTH_NAMES, 1) for word in vocabulary(words)}
_FILLER = vocabulary(
    "st, nd, rd, th, er, of, de, del, mon, tue, wed, thu, fri, sat, sun, monday, tuesday,"
    " wednesday, thursday, friday, saturday, sunday"
)
_CLOCK = re.compile(
    r"(?:[T\s,]+|^)(\d{1,2}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?\s*(?:([ap])\.?m\.?)?"
    r"\s*(?:z|utc|gmt|uhr)?\s*(?:([-+])(\d\d):?(\d\d)?)?$",
    re.IGNORECASE,
)
_NUMERIC = re.compile(r"(\d{1,4}) ?([-/.]) ?(\d{1,2}) ?\2 ?(\d{1,4})\.?")


def date_readings(cell: str, serials: bool = True) -> dict[str, float]:
    """The cell's date under each order of day, month and year in which it is one.

    A date that can be read in one way only has the key ''. ``serials`` also accepts Excel's day
    numbers and 20250630, which could equally be plain numbers.
    """
    text = plain(cell).lstrip("'")
    if len(text) > 60:
        return {}
    if serials and re.fullmatch(r"\d{5}([.,]\d+)?", text):
        serial = float(text.replace(",", "."))
        return {"": serial - _SERIAL_EPOCH} if SERIALS[0] <= serial <= SERIALS[1] else {}
    if serials and re.fullmatch(r"\d{8}", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    text = re.sub(r"^(\d{4}-\d\d-\d\d)-(\d\d)\.(\d\d)\.", r"\1 \2:\3:", text)  # DB2's timestamps
    # Data loggers name their files so, since a file's name cannot hold a colon.
    text = re.sub(r"^(\d{4}([-._])\d\d\2\d\d)[-._ T](\d\d)[-._](\d\d)[-._](\d\d)$", _stamp, text)
    fraction = 0.0
    if clock := _CLOCK.search(text):
        text, fraction = text[: clock.start()], _time_of_day(clock)
    short_years = not re.search("[۰-۹]", cell)  # In Persian digits, 03 is 1403.
    readings = _days(text, short_years) if not math.isnan(fraction) else {}
    return {order: day + fraction for order, day in readings.items()}


def time_of_day(cell: str) -> float:
    """A cell such as 14:30 as a fraction of a day; NaN for any other."""
    clock = _CLOCK.fullmatch(plain(cell))
    return _time_of_day(clock) if clock else float("nan")


def iso_date(day: float) -> str:
    """The date of a day number, as YYYY-MM-DD."""
    return datetime.date.fromordinal(EPOCH + int(day // 1)).isoformat()


def iso_moment(day: float) -> str:
    """The date of a day number, and its time of day unless that is midnight."""
    moment = datetime.datetime.fromordinal(EPOCH) + datetime.timedelta(seconds=round(day * 86400))
    return (
        moment.isoformat(" ")
        .removesuffix(" 00:00:00")
        .removesuffix(":00" if moment.second == 0 else "")
    )


def _stamp(found: re.Match[str]) -> str:
    date, _, *clock = found.groups()
    return f"{date.replace('_', '-')} {':'.join(clock)}"


def _time_of_day(clock: re.Match[str]) -> float:
    hour, minute, second, half, sign, zone_hours, zone_minutes = clock.groups()
    if int(hour) > (12 if half else 24):
        return float("nan")
    hours: float = int(hour) % 12 + 12 * (half.lower() == "p") if half else int(hour)
    hours += int(minute) / 60 + float((second or "0").replace(",", ".")) / 3600
    if sign:
        hours -= int(f"{sign}1") * (int(zone_hours) + int(zone_minutes or 0) / 60)
    return hours / 24


@lru_cache(maxsize=20_000)
def _days(text: str, short_years: bool) -> dict[str, int]:
    if numeric := _NUMERIC.fullmatch(text):
        first, _, second, third = numeric.groups()
        if len(first) == 4:
            orders = {"": (first, second, third)}
        else:
            orders = {"dmy": (third, second, first), "mdy": (third, first, second)}
            if len(third) <= 2:
                orders["ymd"] = (first, second, third)
            if len(first) == 2 and len(third) <= 2:
                orders["jalali"] = (("14" if int(first) < 30 else "13") + first, second, third)
    else:
        words = [word for word in re.findall(r"\d+|[^\d ]+", fold(text)) if word not in _FILLER]
        months = [str(MONTHS[word]) for word in words if word in MONTHS]
        digits = [word for word in words if word.isdecimal()]
        if len(words) != 3 or len(months) != 1 or len(digits) != 2:
            return {}
        day, year = digits[::-1] if len(digits[0]) == 4 else digits
        orders, short_years = {"": (year, months[0], day)}, short_years and text.isascii()
    days = {order: _day(*parts, short_years) for order, parts in orders.items()}
    return {order: day for order, day in days.items() if day is not None}


def _day(year: str, month: str, day: str, short_years: bool) -> int | None:
    full = int(year)
    if len(year) == 2 and short_years:
        full += 2000 if 2000 + full <= datetime.date.today().year + 10 else 1900
    try:
        if full in _JALALI_YEARS:
            return jdatetime.date(full, int(month), int(day)).togregorian().toordinal() - EPOCH
        if 1900 < full < 2200:
            return datetime.date(full, int(month), int(day)).toordinal() - EPOCH
    except (ValueError, OverflowError):
        pass
    return None
