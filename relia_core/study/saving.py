"""From the open study to its file, and back."""

from collections.abc import Mapping

from relia_core.answers.settings import SavedSetting
from relia_core.answers.sources import Source
from relia_core.examples import EXAMPLES_BY_FILE
from relia_core.study.archive import open_study, write_study
from relia_core.study.content import Attached, DataFile, SavedStudy
from relia_core.study.study import Study
from relia_core.tables.files.joining import File


def saved(study: Study) -> bytes:
    """The study as it stands at this moment."""
    # A download runs beside the page's own thread, so it works on copies.
    sources, settings = dict(study.sources), dict(study.settings)
    data = {slot: _described(source) for slot, source in sources.items()}
    listed = tuple(SavedSetting(key[0], value, key[1:]) for key, value in settings.items())
    contents = {file.checksum: file.content for one in sources.values() for file in one.files}
    return write_study(SavedStudy(data, listed, study.handed_on, tuple(study.report)), contents)


def opened(content: bytes) -> Study:
    """The study in a file. Raises a DataError for one that cannot be opened whole."""
    study, contents = open_study(content)
    sources = {slot: _restored(data, contents) for slot, data in study.data.items()}
    settings = {(one.name, *one.of): one.value for one in study.settings}
    return Study(sources, settings, study.handed_on, list(study.report))


def _described(source: Source) -> DataFile:
    joined = tuple(Attached(file.name, file.checksum) for file in source.joined)
    register = Attached(source.register.name, source.register.checksum) if source.register else None
    example = source.example.file if source.example else None
    return DataFile(source.name, source.file.checksum, source.options, example, joined, register)


def _restored(data: DataFile, contents: Mapping[str, bytes]) -> Source:
    joined = tuple(File(one.name, contents[one.sha256]) for one in data.joined)
    register = File(data.register.name, contents[data.register.sha256]) if data.register else None
    example = EXAMPLES_BY_FILE.get(data.example or "")
    return Source(File(data.name, contents[data.sha256]), data.options, example, joined, register)
