"""What a study file holds.

These classes and those that they name are the format: docs/study.schema.json is made from them.
"""

from dataclasses import dataclass

from relia_core.answers.handed_on import HandedOn
from relia_core.answers.settings import SavedSetting
from relia_core.answers.sources import Slot
from relia_core.documents.content import Entry
from relia_core.tables.options import ReadOptions


@dataclass(frozen=True)
class Attached:
    """A further file that goes with a file of data."""

    name: str
    sha256: str


@dataclass(frozen=True)
class DataFile:
    """A file of data, and what the user said about reading it. ``example`` names a bundled one."""

    name: str
    sha256: str
    options: ReadOptions
    example: str | None = None
    joined: tuple[Attached, ...] = ()
    register: Attached | None = None


@dataclass(frozen=True)
class SavedStudy:
    """Everything but the bytes of the data files."""

    data: dict[Slot, DataFile]
    settings: tuple[SavedSetting, ...]
    handed_on: HandedOn
    report: tuple[Entry, ...]
