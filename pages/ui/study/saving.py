"""From the open study to its file, and back."""

from pages.ui.study.source import Source
from pages.ui.study.state import Work
from relia_core.examples import EXAMPLES_BY_FILE
from relia_core.reports.study.content import DataFile, Setting, Study


def saved(work: Work) -> bytes:
    """The study as it stands at this moment."""
    # Imported on the first click, to keep it out of the time to the first chart.
    from relia_core.reports.study.archive import write_study

    work.settle()
    # A download runs beside the page's own thread, so it works on copies.
    sources, settings = dict(work.sources), dict(work.settings)
    data = {
        slot: DataFile(
            one.name, one.checksum, one.options, one.example.file if one.example else None
        )
        for slot, one in sources.items()
    }
    listed = tuple(Setting(name[0], value, name[1:]) for name, value in settings.items())
    study = Study(data, listed, work.handed_on, tuple(work.report))
    return write_study(study, {slot: one.content for slot, one in sources.items()})


def opened(content: bytes) -> Work:
    """The study in a file. Raises a DataError for one that cannot be opened whole."""
    from relia_core.reports.study.archive import open_study

    study, contents = open_study(content)
    sources = {
        slot: Source(one.name, contents[slot], one.options, EXAMPLES_BY_FILE.get(one.example or ""))
        for slot, one in study.data.items()
    }
    settings = {(one.name, *one.of): one.value for one in study.settings}
    return Work(sources, settings, study.handed_on, list(study.report))
