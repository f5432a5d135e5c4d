"""Write the study's schema and the table of settings: python -m tests.study.manual"""

import json
import math
from typing import get_args

import msgspec

from relia_core.analyses.catalogue import declared_settings
from relia_core.answers import settings as kinds
from relia_core.answers.sources import Slot
from relia_core.formatting import short
from relia_core.study.content import SavedStudy
from relia_core.study.study import slot_of
from tests.support import ROOT

SCHEMA, TABLE = ROOT / "docs" / "study.schema.json", ROOT / "docs" / "settings.md"
_INTRODUCTION = """\
# Settings

These are the settings that a [saved study](study.md) can hold. The table is made from their
declarations by `python -m tests.study.manual`. A dash stands for what follows from the data. A
setting that belongs to a slot of data is forgotten when that slot gets other data.

| Name | Control | Type | Default | Range | Belongs to |
| --- | --- | --- | --- | --- | --- |
"""


def _value_schema(setting):
    match setting:
        case kinds.Flag():
            return {"type": "boolean"}
        case kinds.Text():
            return {"type": "string"}
        case kinds.Day():
            return {"type": ["string", "null"], "format": "date"}
        case kinds.Choice():
            return (
                {"enum": list(setting.options)}
                if setting.options
                else {"type": ["string", "integer"]}
            )
        case kinds.Several():
            return {"type": "array"}
        case kinds.Span():
            return {"type": "array", "items": {"type": "number"}, "minItems": 2, "maxItems": 2}
        case kinds.Grid():
            return {"type": "object", "additionalProperties": {"type": "array"}}
    limits = {"minimum": setting.least, "maximum": setting.most}
    kind = "integer" if isinstance(setting.least, int) else "number"
    finite = {name: limit for name, limit in limits.items() if math.isfinite(limit)}
    return {"type": [kind, "null"] if setting.default is None else kind, **finite}


def schema():
    """The JSON schema of study.json, with a line for each definition and for each setting."""
    array = {
        "type": "array",
        "description": "Numbers, or rows of them. null is NaN; 'inf', '-inf'.",
    }
    found = msgspec.json.schema(SavedStudy, schema_hook=lambda _: array)
    for part in found["$defs"].values():
        del part["title"], part["description"]
    found["$defs"]["SavedSetting"]["anyOf"] = [
        json.dumps({"properties": {"name": {"const": one.name}, "value": _value_schema(one)}})
        for one in declared_settings()
    ]
    text = json.dumps(found, indent=1)
    for line in found["$defs"]["SavedSetting"]["anyOf"]:
        text = text.replace(json.dumps(line), line)
    return text + "\n"


def _range(setting):
    if isinstance(setting, kinds.Choice):
        return ", ".join(f"`{option}`" for option in setting.options) or "–"
    if isinstance(setting, kinds.Number):
        ends = (setting.least, setting.most)
        return " to ".join(short(end) if math.isfinite(end) else "–" for end in ends).replace(
            "– to –", "–"
        )
    return ""


def _default(setting):
    has_options = isinstance(setting, kinds.Choice) and setting.options
    if setting.default is kinds.FROM_DATA and not has_options:
        return "–"
    if isinstance(setting, kinds.Grid) or "\n" in str(setting.start):
        return "an example"
    return (
        "none"
        if setting.start in (None, "", ())
        else f"`{json.dumps(setting.start, ensure_ascii=False)}`"
    )


def settings_table():
    rows = []
    for one in declared_settings():
        slot = slot_of(one.key) if slot_of(one.key) in get_args(Slot) else ""
        cells = (
            f"`{one.name}`",
            one.title,
            type(one).__name__.lower(),
            _default(one),
            _range(one),
            slot,
        )
        rows.append(f"| {' | '.join(cells)} |\n")
    return _INTRODUCTION + "".join(rows)


if __name__ == "__main__":
    SCHEMA.write_text(schema(), encoding="utf-8")
    TABLE.write_text(settings_table(), encoding="utf-8")
