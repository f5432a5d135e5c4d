"""The open study: all that a user has loaded, set and collected."""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from relia_core.answers.answer import Answer
from relia_core.answers.handed_on import HandedOn
from relia_core.answers.inputs import Analysis, Inputs, work_out
from relia_core.answers.memo import Memo
from relia_core.answers.settings import Chosen, Key, Setting, key_of
from relia_core.answers.sources import Slot, Source, example_source
from relia_core.documents.content import Entry


@dataclass(eq=False)
class Study:
    """``settings`` holds only what the user has changed. The last two fields are not saved."""

    sources: dict[Slot, Source] = field(default_factory=dict)
    settings: dict[Key, Any] = field(default_factory=dict)
    handed_on: HandedOn = field(default_factory=HandedOn)
    report: list[Entry] = field(default_factory=list)
    serial: int = field(default_factory=itertools.count().__next__)
    memo: Memo = field(default_factory=Memo)

    def use(self, slot: Slot, source: Source) -> None:
        """Take other data, and forget what was set for the last."""
        self.drop(slot)
        self.sources[slot] = source
        self.settings = {key: value for key, value in self.settings.items() if slot_of(key) != slot}
        # An example brings its own second file, in place of any that was uploaded.
        if second := source.preset.get("baseline"):
            self.use("baseline", example_source(second))

    def correct(self, slot: Slot, changes: Mapping[str, Any]) -> None:
        """Change how a slot's data is read."""
        self.sources[slot] = self.sources[slot].corrected(changes)

    def amend(self, slot: Slot, **fields: Any) -> None:
        """Replace the further files of a slot's data, or all its options."""
        self.sources[slot] = replace(self.sources[slot], **fields)

    def drop(self, slot: Slot) -> None:
        """Go on without this slot's data."""
        self.sources.pop(slot, None)
        if slot == "stresses":
            self.handed_on = replace(self.handed_on, monitoring=None)

    def chosen(self, setting: Setting[Any]) -> Chosen:
        """A setting that no analysis takes, with its value."""
        return Chosen(setting, Inputs({}, self.settings, self.handed_on, self.memo)[setting])

    def set(self, key: Key, value: Any) -> None:
        """Change a setting, to a value as JSON can hold it."""
        if isinstance(value, date):
            value = value.isoformat()
        self.settings[key] = list(value) if isinstance(value, tuple) else value

    def change(self, changes: Mapping[Key, Any]) -> None:
        """Change several settings. None returns one to its default."""
        for key, value in changes.items():
            if value is None:
                self.settings.pop(key, None)
            else:
                self.set(key, value)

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
                self.sources.setdefault(used.kind.slot, used.source)
        return answer

    def _keep(self, chosen: Chosen) -> None:
        setting = chosen.setting
        if chosen.is_stale:
            self.settings.pop(setting.key, None)
        if setting.sticks:
            self.set(setting.key, chosen.value)
        if setting.basis:
            self._forget_other_bases(setting)

    def _forget_other_bases(self, what_if: Setting[Any]) -> None:
        """A slider must not come back at an old place when its typed value comes back."""
        start = key_of(what_if.name, *what_if.of)
        others = [key for key in self.settings if key[: len(start)] == start and key != what_if.key]
        self.change(dict.fromkeys(others))


def slot_of(key: Key) -> str:
    """The part of a setting's name before the point, which may name a slot of data."""
    return key[0].partition(".")[0]
