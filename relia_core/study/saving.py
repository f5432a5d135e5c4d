"""From the open study to its file, and back."""

from collections.abc import Mapping

from relia_core.answers.described import Attached, DataFile
from relia_core.answers.settings import SavedSetting
from relia_core.answers.sources import Source, attached
from relia_core.examples import EXAMPLES_BY_FILE
from relia_core.study.archive import Beside, open_study, write_study
from relia_core.study.content import SavedStudy
from relia_core.study.study import Study
from relia_core.tables.files.joining import File


def snapshot(study: Study) -> tuple[SavedStudy, dict[str, bytes]]:
    """The study as it stands at this moment, and its files by their checksums."""
    # This may run beside the page's own thread, so it works on copies.
    sources, settings, logo = dict(study.sources), dict(study.settings), study.logo
    data = {slot: source.described for slot, source in sources.items()}
    listed = tuple(SavedSetting(key[0], value, key[1:]) for key, value in settings.items())
    files = [file for source in sources.values() for file in source.files]
    contents = {file.checksum: file.content for file in (*files, logo) if file}
    content = SavedStudy(
        data, listed, study.handed_on, tuple(study.report), attached(logo) if logo else None
    )
    return content, contents


def saved(study: Study) -> bytes:
    """The whole study as one file."""
    return write_study(*snapshot(study))


def opened(content: bytes, beside: Beside | None = None) -> Study:
    """The study in a file. Raises a DataError for one that cannot be opened whole."""
    study, contents = open_study(content, beside)
    sources = {slot: _restored(data, contents) for slot, data in study.data.items()}
    settings = {(one.name, *one.of): one.value for one in study.settings}
    logo = File(study.logo.name, contents[study.logo.sha256]) if study.logo else None
    found = Study(sources, settings, study.handed_on, list(study.report), logo)
    found.edited()
    return found


def _restored(data: DataFile, contents: Mapping[str, bytes]) -> Source:
    def file(one: Attached | DataFile) -> File:
        return File(one.name, contents[one.sha256])

    return Source(
        file(data),
        data.options,
        EXAMPLES_BY_FILE.get(data.example or ""),
        tuple(map(file, data.joined)),
        file(data.register) if data.register else None,
        tuple(map(file, data.added)),
        data.row_key,
        data.origin,
    )
