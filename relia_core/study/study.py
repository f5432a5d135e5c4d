"""The open study: all that a user has loaded, set and collected."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from relia_core.answers.answer import Answer
from relia_core.answers.handed_on import HandedOn
from relia_core.answers.inputs import Analysis, Inputs, work_out
from relia_core.answers.memo import Memo
from relia_core.answers.settings import Chosen, Key, Setting, key_of
from relia_core.answers.sources import DataKind, Slot, Source, example_source
from relia_core.documents.content import Entry
from relia_core.tables.files.joining import File
from relia_core.tables.table import Table


@dataclass(frozen=True, eq=False)
class Update:
    """What a newer file changed, and what it takes to add its rows to the ``earlier`` ones instead.

    ``missing`` counts the earlier rows that it lacks.
    """

    text: str
    earlier: Source
    handed_on: HandedOn
    by_position: Mapping[Key, Any]
    missing: int
    can_add: bool


@dataclass(eq=False)
class Study:
    """``settings`` holds only what the user has changed. The fields after ``logo`` are not saved.

    ``edition`` is new after each change by the user, and empty before the first.
    """

    sources: dict[Slot, Source] = field(default_factory=dict)
    settings: dict[Key, Any] = field(default_factory=dict)
    handed_on: HandedOn = field(default_factory=HandedOn)
    report: list[Entry] = field(default_factory=list)
    logo: File | None = None
    edition: str = ""
    updates: dict[Slot, Update] = field(default_factory=dict)
    serial: str = field(default_factory=lambda: secrets.token_hex(4))
    memo: Memo = field(default_factory=Memo)

    def edited(self) -> None:
        """Mark that the user has changed something."""
        self.edition = secrets.token_hex(8)

    def use(self, slot: Slot, source: Source) -> None:
        """Take other data, and forget what was set for the last."""
        self.drop(slot)
        self.sources[slot] = source
        self.settings = {key: value for key, value in self.settings.items() if slot_of(key) != slot}
        self.edited()
        # An example brings its own second file, in place of any that was uploaded.
        if second := source.preset.get("baseline"):
            self.use("baseline", example_source(second))

    def correct(self, slot: Slot, changes: Mapping[str, Any]) -> None:
        """Change how a slot's data is read."""
        self.sources[slot] = self.sources[slot].corrected(changes)
        self.edited()

    def amend(self, slot: Slot, **fields: Any) -> None:
        """Replace the further files of a slot's data, or all its options."""
        self.sources[slot] = replace(self.sources[slot], **fields)
        self.edited()

    def drop(self, slot: Slot) -> None:
        """Go on without this slot's data."""
        self.sources.pop(slot, None)
        self.updates.pop(slot, None)
        self.edited()
        if slot == "stresses":
            self.handed_on = replace(self.handed_on, monitoring=None)

    def chosen(self, setting: Setting[Any]) -> Chosen:
        """A setting that no analysis takes, with its value."""
        return Chosen(setting, Inputs({}, self.settings, self.handed_on, self.memo)[setting])

    def table(self, kind: DataKind[Any], source: Source, tag: str = "") -> Table:
        """A source's table. With a ``tag``, it does not displace that of the slot's own data."""
        inputs = Inputs({}, {}, self.handed_on, self.memo)
        return inputs.table(source, f"{kind.slot} {tag}".strip())

    def set(self, key: Key, value: Any) -> None:
        """Change a setting, to a value as JSON can hold it."""
        if isinstance(value, date):
            value = value.isoformat()
        self.settings[key] = list(value) if isinstance(value, tuple) else value
        self.edited()

    def change(self, changes: Mapping[Key, Any]) -> None:
        """Change several settings. None returns one to its default."""
        for key, value in changes.items():
            if value is None:
                self.settings.pop(key, None)
                self.edited()
            else:
                self.set(key, value)

    def collect(self, entry: Entry) -> None:
        """Add an entry to the report."""
        self.report.append(entry)
        self.edited()

    def answer(self, analysis: Analysis) -> Answer:
        """What the analysis makes of the study as it stands. This changes nothing."""
        return work_out(analysis, Inputs(self.sources, self.settings, self.handed_on, self.memo))

    def show(self, analysis: Analysis) -> Answer:
        """The answer, after which the study keeps what the user has now been shown."""
        answer = self.answer(analysis)
        self.handed_on = answer.handed_on or self.handed_on
        for used in answer.inputs:
            if isinstance(used, Chosen):
                self._keep(used)
            elif used.source:
                present = self.sources.setdefault(used.kind.slot, used.source)
                if present.example and present.example is used.kind.displaces:
                    self.sources[used.kind.slot] = used.source
        return answer

    def _keep(self, chosen: Chosen) -> None:
        setting = chosen.setting
        if chosen.is_stale:
            self.settings.pop(setting.key, None)
        if setting.sticks:
            self.settings[setting.key] = chosen.value
        if setting.basis:
            self._forget_other_bases(setting)

    def _forget_other_bases(self, what_if: Setting[Any]) -> None:
        """A slider must not come back at an old place when its typed value comes back."""
        start = key_of(what_if.name, *what_if.of)
        others = [key for key in self.settings if key[: len(start)] == start and key != what_if.key]
        for key in others:
            self.settings.pop(key, None)


def slot_of(key: Key) -> str:
    """The part of a setting's name before the point, which may name a slot of data."""
    return key[0].partition(".")[0]
