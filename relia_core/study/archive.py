"""A study as a zip of JSON and the data files. docs/study.md describes it."""

import hashlib
import io
import lzma
import math
import re
import zipfile
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import msgspec
import numpy as np

from relia_core.documents.content import Entry
from relia_core.errors import DataError
from relia_core.study.checks import check_study
from relia_core.study.content import SavedStudy
from relia_core.study.migrations import migrated
from relia_core.tables.files.limits import MEGABYTE, MOST_STUDY_BYTES, check_bytes
from relia_core.version import __version__

FORMAT, VERSION = "relia-study", 2
_REPORT = "report.json"
_NOT_A_STUDY = (
    "This is not a Relia study, or only part of one. Data files go into 'Your data' in the sidebar."
)
# What zipfile raises for bytes that are cut short, changed or encrypted.
_BROKEN = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
    RuntimeError,
    ValueError,
    OverflowError,
)


# Given a checksum, it finds the data file that lies outside the zip, if there is one.
Beside = Callable[[str], bytes | None]


class NewerFormat(DataError):
    """The study is sound, but comes from a later release."""


@dataclass(frozen=True)
class _Stamp:
    format: str
    version: int
    relia: str


def write_study(study: SavedStudy, contents: Mapping[str, bytes]) -> bytes:
    """``contents`` holds the study's data files by their checksums, less any that lie beside it."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("format.json", msgspec.json.encode(_Stamp(FORMAT, VERSION, __version__)))
        archive.writestr("study.json", encoded(study))
        for member, checksum in _data_members(study).items():
            if checksum in contents:
                archive.writestr(member, contents[checksum])
    return buffer.getvalue()


def encoded(content: SavedStudy | tuple[Entry, ...]) -> bytes:
    """A study or its report as JSON."""
    return msgspec.json.encode(content, enc_hook=_listed)


def is_study(content: bytes) -> bool:
    """Whether it starts as a study does, even if it is damaged further on."""
    return content.startswith(b"PK") and content[30:41] == b"format.json"


def checksums_in(content: bytes) -> set[str]:
    """Those of a study's data files."""
    study = _decoded(_archive(content), "study.json", SavedStudy)
    return set(_data_members(study).values())


def open_study(content: bytes, beside: Beside | None = None) -> tuple[SavedStudy, dict[str, bytes]]:
    """The whole study and its data files, or a DataError. Nothing in the file is ever run."""
    archive = _archive(content)
    if "format.json" not in archive.namelist():
        raise DataError(_NOT_A_STUDY)
    if sum(member.file_size for member in archive.infolist()) > MOST_STUDY_BYTES:
        raise DataError(f"The study unpacks to more than {MOST_STUDY_BYTES // MEGABYTE:,} MB.")
    stamp = _decoded(archive, "format.json", _Stamp)
    if stamp.format != FORMAT or stamp.version < 1:
        raise DataError(_NOT_A_STUDY)
    if stamp.version > VERSION:
        raise NewerFormat(
            f"This study was saved by a newer Relia ({stamp.relia[:20]}, format {stamp.version})."
            f" This one ({__version__}) reads formats up to {VERSION}. Update Relia to open it."
        )
    study: SavedStudy = _decoded(archive, "study.json", SavedStudy)
    contents = {
        checksum: _data_file(archive, member, checksum, beside)
        for member, checksum in _data_members(study).items()
    }
    if study.report_sha256:
        report = _parsed(contents[study.report_sha256], _REPORT, tuple[Entry, ...])
        study = replace(study, report=report, report_sha256=None)
    try:
        check_study(study, contents)
    except DataError as error:
        raise _damaged(str(error)) from None
    return migrated(study, stamp.version), contents


def _archive(content: bytes) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(io.BytesIO(content))
    except _BROKEN:
        raise DataError(_NOT_A_STUDY) from None


def _data_file(
    archive: zipfile.ZipFile, member: str, checksum: str, beside: Beside | None
) -> bytes:
    # Only a real checksum may become part of a path.
    is_outside = member not in archive.namelist() and re.fullmatch("[0-9a-f]{64}", checksum)
    content = (beside(checksum) if beside and is_outside else None) or _member(archive, member)
    if member != _REPORT:
        check_bytes(len(content))
    if hashlib.sha256(content).hexdigest() != checksum:
        raise _damaged(f"{member} does not match its checksum.")
    return content


def _data_members(study: SavedStudy) -> dict[str, str]:
    """Each data file's name in the archive, with its checksum."""
    members = {}
    for slot, file in study.data.items():
        members[f"data/{slot}"] = file.sha256
        members |= {f"data/{slot}.{place}": one.sha256 for place, one in enumerate(file.joined, 2)}
        members |= {
            f"data/{slot}.added.{place}": one.sha256 for place, one in enumerate(file.added, 1)
        }
        if file.register:
            members[f"data/{slot}.register"] = file.register.sha256
    if study.logo:
        members["logo.png"] = study.logo.sha256
    if study.report_sha256:
        members[_REPORT] = study.report_sha256
    return members


def _damaged(cause: str) -> DataError:
    return DataError(f"This study is damaged: {cause} Open an earlier copy.")


def _member(archive: zipfile.ZipFile, name: str) -> bytes:
    try:
        return archive.read(name)
    except KeyError:
        raise _damaged(f"{name} is missing.") from None
    except _BROKEN:
        raise _damaged(f"{name} cannot be unpacked.") from None


def _decoded(archive: zipfile.ZipFile, name: str, shape: type) -> Any:
    return _parsed(_member(archive, name), name, shape)


def _parsed(text: bytes, name: str, shape: Any) -> Any:
    try:
        return msgspec.json.decode(text, type=shape, dec_hook=_array)
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise _damaged(f"{name} cannot be read ({str(error)[:200]}).") from None


def _listed(value: Any) -> Any:
    """JSON has no NaN or infinity: NaN becomes null, and the infinities 'inf' and '-inf'."""
    if isinstance(value, np.ndarray) and value.ndim > 1:
        return list(value)
    if isinstance(value, np.ndarray):
        return [str(one) if math.isinf(one) else one for one in value.astype(float).tolist()]
    return value.item()


def _array(_: type, values: Any) -> Any:
    try:
        return np.array(values, dtype=float)
    except OverflowError as error:
        raise ValueError(error) from None
