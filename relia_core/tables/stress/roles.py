"""Guess what each column of a stress log is for."""

import re
from collections import defaultdict

import numpy as np

from relia_core.tables.cells.column import Column
from relia_core.tables.cells.dates import time_of_day
from relia_core.tables.cells.degrees import with_degree_signs
from relia_core.tables.cells.numbers import split_number
from relia_core.tables.cells.shared_headers import ASSET, ELAPSED, SERIAL, advances, says
from relia_core.tables.cells.time_columns import holds_unix_times
from relia_core.tables.options import ReadOptions
from relia_core.tables.reading import chosen_roles
from relia_core.tables.table import Table

ROLES = {
    "ignore": "Not used",
    "stress": "Stress, measured",
    "count": "Stress, counted",
    "reading": "One of several readings in the row",
    "subgroup": "Subgroup or sample",
    "size": "Number of readings behind a mean",
    "time": "Date, or running time",
    "clock": "Time of day",
    "asset": "Asset",
    "tag": "Tag: which stress the row is of",
    "unit": "Unit of the tag",
    "quality": "Quality of the reading",
}

_SUBGROUP = r"sub ?group|stichprobe|untergruppe|sous groupe|subgrupo|زیر ?گروه"
_SAMPLE = (
    r"^(sample|group|batch|lot|period|interval|probe|gruppe|echantillon|groupe|muestra|grupo"
    r"|نمونه|گروه)( (no|nr|id|number))?$"
)
_SIZE = r"^(n|size|(sample|subgroup|group) size|readings)$"
_COUNTED = (
    r"\b(counts?|number of|no of|shocks|events|trips|starts|anzahl|nombre de|numero de|تعداد)\b"
)
_TAG = (
    r"^(tag|point|pi point|signal|sensor|channel|parameter|var|variable|node|metric|measurement"
    r"|item|name|messstelle|messpunkt|kanal|capteur|سنسور|تگ)( ?(name|id|path))?$"
)
_VALUE = r"^(\w{0,7} ?value|val|pv|reading|wert|messwert|valeur|valor|مقدار)$"
_QUALITY = r"qualit|calidad|validity|integrity|^(status( ?code)?|q|questionable|flag)$|کیفیت"
_UNIT = r"^((eng|engineering) ?)?(units?|uom|eu|einheit|unite|unidad|واحد)$"
_LOOKED_AT = 5000


def guess_roles(table: Table, options: ReadOptions) -> dict[str, str]:
    """A role for each column: the user's where given."""
    table = with_degree_signs(table)
    given = chosen_roles(table, options, ROLES)
    roles = {column.name: given.get(column.name) or _suggested(column) for column in table.columns}
    roles |= _long_export(table, roles, given) | given
    for role in ("subgroup", "size", "time", "clock", "asset"):
        rivals = [column for column in table.columns if roles[column.name] == role]
        # The user's choice, then a true subgroup before a sample number, and a date before hours.
        rivals.sort(key=lambda c: (c.name not in given, not says(c, _SUBGROUP), c.kind != "date"))
        roles |= {column.name: "ignore" for column in rivals[1:] if column.name not in given}
    for column in table.columns:
        if column.name in given:
            continue
        if roles[column.name] == "time" and restarts(table, roles, column):
            roles[column.name] = "ignore"
        is_free = not {"subgroup", "size", "tag"} & set(roles.values())
        if is_free and roles[column.name] in ("stress", "count") and _is_repeating_index(column):
            others = sum(role in ("stress", "count") for role in roles.values()) > 1
            roles[column.name] = "subgroup" if others else roles[column.name]
    families = numbered_families(table, roles)
    labelled = [column for column in table.columns if roles[column.name] == "subgroup"]
    if len(families) > 1 and labelled and is_unique(labelled[0]):
        roles |= {c.name: "reading" for family in families.values() for c in family}
    if "reading" in given.values():
        roles |= {c.name: "reading" for family in families.values() for c in family}
    return roles | given


def stem(column: Column) -> str:
    """A header without its reading's number: 'Temp (°C)' for 'Temp 3 (°C)'."""
    return re.sub(r"[ _.#-]*\d+(?=\D*$)", "", column.header).strip()


def numbered_families(table: Table, roles: dict[str, str]) -> dict[str, list[Column]]:
    """The stress columns by their stem, if all of them fall into numbered sets of one size."""
    families = defaultdict(list)
    for column in table.columns:
        if roles[column.name] in ("stress", "count", "reading"):
            families[stem(column)].append(column)
    sizes = {len(family) for family in families.values()}
    return families if len(sizes) == 1 and sizes != {1} and "" not in families else {}


def is_unique(column: Column) -> bool:
    """Whether no two rows have the same cell."""
    return len(column.distinct[0]) == len(column.cells)


def looks_counted(column: Column, values: np.ndarray) -> bool:
    """Whole numbers that the header calls counts, or whose variance is near their mean."""
    if not len(values) or (values < 0).any() or (values != np.round(values)).any():
        return False
    if says(column, _COUNTED):
        return True
    # Neighbours' differences give the variance even where the level shifts.
    variance = (
        np.mean(np.minimum(np.clip(np.diff(values), -1e150, 1e150) ** 2, 20 * (values[1:] + 1))) / 2
        if len(values) > 9
        else 0
    )
    return bool(0.6 * values.mean() < variance < 1.6 * values.mean())


def restarts(table: Table, roles: dict[str, str], column: Column) -> bool:
    """Whether numbers run through the same range again and again for one asset, as no time does."""
    if column.kind != "number" or "tag" in roles.values() or not says(column, ELAPSED):
        return False
    values = _first_numbers(column, _LOOKED_AT)
    for asset in (one for one in table.columns if roles[one.name] == "asset"):
        which = asset.distinct[1][: len(values)]
        values = values[which == which[0]]
    values = values[~np.isnan(values)]
    if len(values) < 6:
        return False
    if (np.diff(values) < 0).sum() > (np.diff(values) > 0).sum():
        values = values[::-1]
    laps = np.split(values, 1 + np.flatnonzero(np.diff(values) < -0.5 * np.ptp(values)))
    laps = [lap for lap in laps if len(lap) > 2]
    return len(laps) > 1 and sum(map(np.ptp, laps)) > 1.4 * np.ptp(values)


def _is_repeating_index(column: Column) -> bool:
    """Whether it runs 1, 1, 1, 2, 2, 2 and so on, with most runs of one length."""
    values = _first_numbers(column, 400)
    steps = np.diff(values)
    lengths = np.diff(np.flatnonzero(steps), prepend=-1)
    if len(lengths) < 4 or values[0] % 1 or not np.isin(steps, (0, 1)).all():
        return False
    return np.median(lengths) > 1 and bool((lengths == np.median(lengths)).mean() >= 0.7)


def _long_export(table: Table, roles: dict[str, str], given: dict[str, str]) -> dict[str, str]:
    """The roles in a table with a row for each tag and time; empty for any other table."""
    free = [column for column in table.columns if column.name not in given]
    times = [column for column in table.columns if roles[column.name] == "time"]
    qualities = [one for one in free if says(one, _QUALITY)]
    found = {one.name: "quality" for one in qualities[:1]}
    found |= {one.name: "unit" for one in [one for one in free if says(one, _UNIT)][:1]}
    rest = [one for one in free if one not in (*qualities, *times) and one.name not in found]
    values = [one for one in table.columns if given.get(one.name) == "stress"]
    values = values or [one for one in rest if says(one, _VALUE) and len(one.sample_values)]
    measured = [one for one in rest if roles[one.name] in ("stress", "count")]
    labels = (
        [one for one in rest if one not in values and 1 < len(one.distinct[0]) < len(one.cells)]
        if values or len(measured) == 1
        else []
    )
    tags = [column for column in table.columns if given.get(column.name) == "tag"]
    tags += [one for one in labels if says(one, _TAG) and (one.kind == "text" or values)]
    # Beside a column that is only called 'value', the one column of labels must say of what.
    texts = [one for one in labels if one.kind == "text" and roles[one.name] == "ignore"]
    tags += texts if values and len(texts) == 1 and len(set(measured) - set(values)) == 0 else []
    if not tags or not times:
        return {}
    # Beside a named quantity, 'Tag' is the equipment's tag.
    if (
        not values
        and tags[0].name not in given
        and (len(measured) != 1 or roles[tags[0].name] == "asset")
    ):
        return {}
    if not (values := values or measured[:1]):
        return {}
    value = max(values, key=lambda one: len(one.sample_values))
    others = {one.name: "ignore" for one in free if roles[one.name] in ("stress", "count")}
    return others | found | {tags[0].name: "tag", value.name: "stress"}


def _first_numbers(column: Column, most: int) -> np.ndarray:
    return column.rough_values(np.arange(min(most, len(column.cells))))


def _suggested(column: Column) -> str:
    if column.kind == "date":
        return "time"
    if column.sample and all(
        ":" in cell and not np.isnan(time_of_day(cell)) for cell in column.sample
    ):
        return "clock"
    if says(column, _SIZE) and column.kind == "number" and not column.is_row_number:
        return "size"
    if says(column, f"{_SUBGROUP}|{_SAMPLE}"):
        return "subgroup"
    if column.kind != "number":
        return "asset" if column.kind == "text" and says(column, ASSET) else "ignore"
    if says(column, rf"^({ASSET})\w*( (id|no|nr|number))?$"):
        return "asset"
    if holds_unix_times(column) or (says(column, ELAPSED) and advances(column)):
        return "time"
    if column.is_row_number or says(column, SERIAL):
        return "ignore"
    first = filter(None, map(split_number, column.cells[:400].to_pylist()))
    values = np.array([cell.point if cell.point is not None else np.nan for cell in first])
    return "count" if looks_counted(column, values) else "stress"
