"""Open and update a study with nobody there to answer a question."""

from pathlib import Path

from relia_core.analyses.data_kinds import KINDS
from relia_core.answers.sources import Source
from relia_core.errors import DataError, ReliaError
from relia_core.formatting import listing
from relia_core.study.store import load_file, load_folder
from relia_core.study.study import Study
from relia_core.study.updates import add_to_earlier, as_newer, take_file
from relia_core.tables.files.joining import File
from relia_core.tables.options import Question
from relia_core.tables.table import read_file


def open_path(path: Path) -> tuple[Study, str]:
    """A study file or a kept study's folder, with a warning if that was damaged."""
    try:
        return load_folder(path) if path.is_dir() else (load_file(path), "")
    except OSError as error:
        raise DataError(f"Cannot read {path}: {error.strerror}.") from error


def update_slot(study: Study, slot: str, path: Path, *, add: bool) -> str:
    """Take a newer file, or ``add`` its rows. Returns what changed."""
    own = [name for name, source in study.sources.items() if not source.example]
    if slot not in own:
        raise ReliaError(f"The study has no data called '{slot}'. It has {listing(own) or 'none'}.")
    kind, upload = KINDS[slot], Source(File(path.name, read_file(path)))
    if as_newer(study, kind, upload) is None:
        raise DataError(f"{path.name} lacks columns that {study.sources[kind.slot].name} has.")
    take_file(study, kind, upload, None)
    update = study.updates[kind.slot]
    if add and update.missing:
        if not update.can_add:
            raise DataError(f"{path.name}: {update.text}")
        add_to_earlier(study, kind, None)
    # Wear readings are read together with their threshold, which only their items know.
    if kind.slot not in ("wear", "history"):
        source = study.sources[kind.slot]
        try:
            kind.read(study.table(kind, source), source.options)
        except Question as question:
            raise DataError(f"{path.name}: {question.text} Answer that on the page.") from None
    return f"{path.name}: {study.updates[kind.slot].text}"
