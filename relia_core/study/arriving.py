"""Find the place in a study for a file about which nothing has been said."""

from contextlib import suppress

from relia_core.analyses.catalogue import ANALYSES, FIRST_ANALYSIS
from relia_core.analyses.data_kinds import KINDS
from relia_core.analyses.plant.settings import KIND_OF_DATA
from relia_core.answers.sources import Source
from relia_core.study.study import Study
from relia_core.study.updates import as_newer, take_file
from relia_core.tables.files.joining import File
from relia_core.tables.options import Question, ReadOptions
from relia_core.tables.recognising import likely_kinds
from relia_core.tables.system_file import is_system_table
from relia_core.tables.table import read_table

WHAT_IT_IS = {
    "log": "a work-order log",
    "lives": "lives of parts",
    "wear": "wear readings",
    "stresses": "a log of stresses",
    "accelerated": "an accelerated test",
    "repairs": "failures of repaired assets",
}


def slot_for(kind: str) -> str:
    """A log is life data too."""
    return "lives" if kind == "log" else kind


def kinds_of(study: Study, file: File) -> list[str]:
    """What the file may be. One with the columns of the study's own data is newer data of it."""
    kinds = list(WHAT_IT_IS)
    # Its own page asks how such a file is laid out.
    with suppress(Question):
        table = read_table(file.content, ReadOptions())
        if is_system_table(table):
            return ["system"]
        kinds = likely_kinds(table)
    follows = [kind for kind in kinds if as_newer(study, KINDS[slot_for(kind)], Source(file))]
    return follows if len(follows) == 1 else kinds


def take_as(study: Study, kind: str, upload: Source) -> None:
    """Put the file into its slot, ready for the page of its kind."""
    if FIRST_ANALYSIS[kind] == "plant":
        study.set(KIND_OF_DATA.key, kind)
    take_file(study, KINDS[slot_for(kind)], upload, ANALYSES[FIRST_ANALYSIS[kind]].function())
