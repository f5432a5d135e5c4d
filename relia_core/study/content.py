"""What a study file holds.

This class and those that it names are the format: docs/study.schema.json is made from them.
"""

from dataclasses import dataclass

from relia_core.answers.described import Attached, DataFile
from relia_core.answers.handed_on import HandedOn
from relia_core.answers.settings import SavedSetting
from relia_core.answers.sources import Slot
from relia_core.documents.content import Entry


@dataclass(frozen=True)
class SavedStudy:
    """Everything but the bytes of the data files.

    A kept study has a large report in a file of its own, whose checksum is ``report_sha256``.
    """

    data: dict[Slot, DataFile]
    settings: tuple[SavedSetting, ...]
    handed_on: HandedOn
    report: tuple[Entry, ...]
    logo: Attached | None = None
    report_sha256: str | None = None
