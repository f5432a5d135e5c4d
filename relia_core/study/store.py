"""The studies that are kept on disk, each in a folder that bears its address.

A folder holds the two latest revisions, each a study file. Large data lies beside them, named by
its checksum, so that it is written once. No file is ever changed: a new one is written whole and
then given its name, so that a crash at any moment leaves the last revision as it was.
"""

import datetime
import os
import re
import secrets
import shutil
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import platformdirs
from filelock import FileLock

from relia_core.errors import DataError, ReliaError
from relia_core.study.archive import NewerFormat, checksums_in, write_study
from relia_core.study.content import SavedStudy
from relia_core.study.saving import opened
from relia_core.study.study import Study

# Files up to this size go into each revision, which for most studies is then complete by itself.
LARGEST_INSIDE = 64 * 1024
UNNAMED, LONGEST_NAME = "Unnamed study", 100
_ADDRESS = re.compile("[0-9a-f]{32}")
_REVISIONS = "[0-9]" * 8 + "-*.relia"
_WAIT_FOR_LOCK = 60


class ChangedElsewhere(ReliaError):
    """The kept study is no longer the one from which the changes were made."""


@dataclass(frozen=True)
class Kept:
    """A study in the store. ``size`` is in bytes."""

    address: str
    name: str
    changed: datetime.datetime
    size: int


def new_address() -> str:
    """128 random bits, which nobody can guess."""
    return secrets.token_hex(16)


def usual_store() -> "Store":
    """The one in the user's data folder, or in RELIA_HOME."""
    home = os.environ.get("RELIA_HOME") or platformdirs.user_data_dir("Relia", appauthor=False)
    return Store(Path(home).expanduser().absolute() / "studies")


@dataclass(frozen=True)
class Store:
    """Its methods raise an OSError where the disk refuses."""

    folder: Path

    def listed(self) -> list[Kept]:
        """All studies, the most recently changed first."""
        addresses = [one.name for one in self.folder.glob("*") if _ADDRESS.fullmatch(one.name)]
        found = filter(None, map(self.about, addresses))
        return sorted(found, key=lambda kept: kept.changed, reverse=True)

    def about(self, address: str) -> Kept | None:
        """None if nothing is kept at this address."""
        folder = self._folder(address)
        # A file may go at any moment, when a tab saves.
        with suppress(OSError):
            size = sum(file.stat().st_size for file in folder.iterdir())
            if revisions := _revisions(folder):
                return Kept(address, self.name(address) or UNNAMED, _moment(revisions[-1]), size)
        return None

    def name(self, address: str) -> str:
        """Empty until the study has one."""
        with suppress(OSError):
            return (self._folder(address) / "name.txt").read_text("utf-8", errors="replace")
        return ""

    def rename(self, address: str, name: str) -> None:
        """The name is no part of the study, so a tab that has it open is not disturbed."""
        folder = self._folder(address)
        with _locked(folder):
            text = " ".join(name.split())[:LONGEST_NAME]
            _write(folder / "name.txt", text.encode(errors="replace"))

    def delete(self, address: str) -> None:
        """Remove the study and all its data."""
        with suppress(FileNotFoundError):
            shutil.rmtree(self._folder(address))

    def edition(self, address: str) -> str:
        """That of the latest revision, or '' if there is none."""
        revisions = _revisions(self._folder(address))
        return _edition(revisions[-1]) if revisions else ""

    def load(self, address: str) -> tuple[Study, str]:
        """The study, and a warning if only an earlier revision could be opened."""
        if not self.edition(address):
            raise ReliaError("No study is kept at this address. It may have been deleted.")
        return load_folder(self._folder(address))

    def write(
        self,
        address: str,
        study: SavedStudy,
        contents: Mapping[str, bytes],
        *,
        edition: str,
        follows: str,
    ) -> None:
        """Add a revision, provided that the latest is of the edition that it ``follows``."""
        folder = self._folder(address)
        if not follows:
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            folder.mkdir(mode=0o700, exist_ok=True)
        elif not folder.is_dir():
            raise ChangedElsewhere("This study was deleted in another tab.")
        with _locked(folder):
            if self.edition(address) != follows:
                raise ChangedElsewhere("This study was changed in another tab.")
            earlier = _revisions(folder)
            small = {key: data for key, data in contents.items() if len(data) <= LARGEST_INSIDE}
            for checksum in contents.keys() - small.keys():
                if not (folder / f"{checksum}.data").exists():
                    _write(folder / f"{checksum}.data", contents[checksum])
            number = int(earlier[-1].name[:8]) + 1 if earlier else 1
            _write(folder / f"{number:08}-{edition}.relia", write_study(study, small))
            # The revision is safe by now, and what cannot be tidied up will go the next time.
            with suppress(OSError, DataError):
                _tidy(folder, earlier, set(contents))

    def _folder(self, address: str) -> Path:
        if not _ADDRESS.fullmatch(address):
            raise ReliaError("This is not the address of a study. Part of it may be missing.")
        return self.folder / address


def load_folder(folder: Path) -> tuple[Study, str]:
    """As ``Store.load``. A damaged revision is set aside only once an earlier one has opened."""
    if not _revisions(folder):
        raise DataError("This folder holds no study.")
    errors: dict[Path, DataError] = {}
    with _locked(folder):
        for revision in reversed(_revisions(folder)):
            try:
                study = load_file(revision)
            except NewerFormat:
                raise
            except DataError as error:
                errors[revision] = error
                continue
            study.edition = _edition(revision)
            for damaged in errors:
                damaged.replace(damaged.with_suffix(".damaged"))
            warning = (
                "The newest copy of this study is damaged, so the one before it was opened, from"
                f" {_moment(revision):%Y-%m-%d %H:%M}. The last change may be missing."
            )
            return study, warning if errors else ""
    raise DataError("No copy of this study can be opened, as its files are damaged.")


def load_file(file: Path) -> Study:
    """A study file, which may be a revision with its large data beside it."""

    def beside(checksum: str) -> bytes | None:
        data = file.with_name(f"{checksum}.data")
        return data.read_bytes() if data.is_file() else None

    return opened(file.read_bytes(), beside)


def _revisions(folder: Path) -> list[Path]:
    return sorted(folder.glob(_REVISIONS))


def _edition(revision: Path) -> str:
    return revision.stem.partition("-")[2]


def _moment(file: Path) -> datetime.datetime:
    return datetime.datetime.fromtimestamp(file.stat().st_mtime)


def _locked(folder: Path) -> FileLock:
    """It holds against other threads and other processes, and ends with a process that dies."""
    return FileLock(folder / "lock", timeout=_WAIT_FOR_LOCK)


def _write(target: Path, content: bytes) -> None:
    unfinished = target.with_name("unfinished")
    try:
        with unfinished.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        unfinished.replace(target)
    finally:
        unfinished.unlink(missing_ok=True)


def _tidy(folder: Path, earlier: list[Path], needed: set[str]) -> None:
    """Keep the revision before the new one, and the data of both."""
    for revision in earlier[:-1]:
        revision.unlink()
    if spare := [file for file in folder.glob("*.data") if file.stem not in needed]:
        still_needed = checksums_in(earlier[-1].read_bytes()) if earlier else set()
        for file in spare:
            if file.stem not in still_needed:
                file.unlink()
