"""From the open study to its file, and back."""

from collections.abc import Mapping

from pages.ui.study.source import Source
from pages.ui.study.state import Work
from relia_core.examples import EXAMPLES_BY_FILE
from relia_core.study.content import Attached, DataFile, SavedSetting, SavedStudy
from relia_core.tables.files.joining import File


def saved(work: Work) -> bytes:
    """The study as it stands at this moment."""
    # Imported on the first click, to keep it out of the time to the first chart.
    from relia_core.study.archive import write_study

    work.settle()
    # A download runs beside the page's own thread, so it works on copies.
    sources, settings = dict(work.sources), dict(work.settings)
    data = {slot: _described(one) for slot, one in sources.items()}
    files = [file for one in sources.values() for file in (*one.files, one.register) if file]
    listed = tuple(SavedSetting(name[0], value, name[1:]) for name, value in settings.items())
    study = SavedStudy(data, listed, work.handed_on, tuple(work.report))
    return write_study(study, {file.checksum: file.content for file in files})


def opened(content: bytes) -> Work:
    """The study in a file. Raises a DataError for one that cannot be opened whole."""
    from relia_core.study.archive import open_study

    study, contents = open_study(content)
    sources = {slot: _restored(one, contents) for slot, one in study.data.items()}
    settings = {(one.name, *one.of): one.value for one in study.settings}
    return Work(sources, settings, study.handed_on, list(study.report))


def _described(source: Source) -> DataFile:
    joined = tuple(Attached(file.name, file.checksum) for file in source.joined)
    register = Attached(source.register.name, source.register.checksum) if source.register else None
    example = source.example.file if source.example else None
    return DataFile(source.name, source.file.checksum, source.options, example, joined, register)


def _restored(data: DataFile, contents: Mapping[str, bytes]) -> Source:
    joined = tuple(File(one.name, contents[one.sha256]) for one in data.joined)
    register = File(data.register.name, contents[data.register.sha256]) if data.register else None
    example = EXAMPLES_BY_FILE.get(data.example or "")
    return Source(data.name, contents[data.sha256], data.options, example, joined, register)
