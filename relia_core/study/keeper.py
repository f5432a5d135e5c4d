"""Keep one browser tab's study in the store, as it changes."""

import errno
import threading
from dataclasses import replace
from pathlib import PurePath

from relia_core.documents.content import Entry
from relia_core.errors import ReliaError
from relia_core.study.archive import encoded
from relia_core.study.content import SavedStudy
from relia_core.study.saving import snapshot
from relia_core.study.store import LARGEST_INSIDE, UNNAMED, ChangedElsewhere, Store, new_address
from relia_core.study.study import Study
from relia_core.tables.files.joining import File


class Keeper:
    """A study gets its ``address`` with the user's first change.

    ``trouble`` says why the last save failed, and ``news`` what else the user has to be told.
    """

    def __init__(self, store: Store, study: Study, address: str = "", news: str = "") -> None:
        self.store, self.study, self.address = store, study, address
        self.trouble, self.news = "", news
        self._kept = snapshot(study)[0] if address else None
        self._edition = study.edition if address else ""
        self._report: tuple[list[tuple[Entry, str]], File] | None = None
        # Streamlit starts a page's next run while the last one is still ending.
        self._lock = threading.Lock()

    @classmethod
    def at(cls, store: Store, address: str) -> "Keeper":
        """Of the study that is kept at this address."""
        study, warning = store.load(address)
        return cls(store, study, address, warning)

    @property
    def name(self) -> str:
        """The study's name in the store."""
        return (self.store.name(self.address) if self.address else "") or UNNAMED

    @property
    def is_behind(self) -> bool:
        """Whether another tab has changed the study, and this one has nothing to lose."""
        with self._lock:
            if not self.address or self.study.edition != self._edition:
                return False
            return self.store.edition(self.address) not in ("", self._edition)

    def keep(self) -> None:
        """Save what has changed. Where another tab was first, go on as a copy."""
        with self._lock:
            edition = self.study.edition
            content, files = snapshot(self.study)
            if not edition or (edition, content) == (self._edition, self._kept):
                return
            try:
                self._write_or_copy(content, files, edition)
            except OSError as error:
                self.trouble = _trouble(error, has_copy=bool(self.address))
            else:
                self.trouble = ""

    def _write_or_copy(self, content: SavedStudy, files: dict[str, bytes], edition: str) -> None:
        try:
            self._write(self.address, content, files, edition)
        except ChangedElsewhere as conflict:
            # A mere look at a page is no work of the user's, and not worth a copy.
            if edition == self._edition:
                return
            name = f"{self.name} (copy)"
            self._write("", content, files, edition)
            self.news = (
                f"{conflict} So that nothing is overwritten, this tab goes on as a copy,"
                f" “{name}”, at a new address."
            )
            self.store.rename(self.address, name)

    def _write(
        self, address: str, content: SavedStudy, files: dict[str, bytes], edition: str
    ) -> None:
        written, report = content, self._report_file(content.report)
        if len(report.content) > LARGEST_INSIDE:
            written = replace(content, report=(), report_sha256=report.checksum)
            files = files | {report.checksum: report.content}
        follows, target = self._edition if address else "", address or new_address()
        try:
            self.store.write(target, written, files, edition=edition, follows=follows)
        except OSError:
            if not address:
                self.store.delete(target)
            raise
        self.address, self._edition, self._kept = target, edition, content
        own = [data.name for data in content.data.values() if not data.example]
        if own and not self.store.name(target):
            self.store.rename(target, PurePath(own[0]).stem)

    def _report_file(self, entries: tuple[Entry, ...]) -> File:
        """The report may be large, so it is encoded again only when it has changed."""
        state = [(entry, entry.caption) for entry in entries]
        if self._report is None or self._report[0] != state:
            self._report = state, File("report", encoded(entries))
        return self._report[1]


def copy_kept(store: Store, address: str) -> str:
    """The address of a new copy."""
    original = Keeper.at(store, address)
    copy = Keeper(store, original.study)
    copy.keep()
    if copy.trouble:
        raise ReliaError("The copy could not be written. Check that the disk has room.")
    store.rename(copy.address, f"{original.name} (copy)")
    return copy.address


def _trouble(error: OSError, *, has_copy: bool) -> str:
    is_full = error.errno in (errno.ENOSPC, errno.EDQUOT)
    cause = "the disk is full" if is_full else (error.strerror or "the study is in use").lower()
    earlier = " The last good copy stays." if has_copy else ""
    return (
        f"Your latest work could not be kept: {cause}.{earlier} Relia tries again at each change."
        " Until then, use Save study."
    )
