"""All that a visitor has loaded, set and collected. Whatever is not here is not saved."""

import itertools
import time
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import streamlit as st

from pages.ui.study.source import Source
from relia_core.documents.content import Entry
from relia_core.study.content import HandedOn, Slot

Name = str | tuple[Any, ...]


@dataclass(eq=False)
class Work:
    """The open study. ``settings`` holds only what the user has changed.

    A setting's name is a text, or a tuple of one and of what the setting is for, such as a
    stress. A name that starts with a slot, as 'wear.threshold' does, goes with that slot's data.
    Names are part of the study format.
    """

    sources: dict[Slot, Source] = field(default_factory=dict)
    settings: dict[tuple[str, ...], Any] = field(default_factory=dict)
    handed_on: HandedOn = field(default_factory=HandedOn)
    report: list[Entry] = field(default_factory=list)
    serial: int = field(default_factory=itertools.count().__next__)
    _runs: list[None] = field(default_factory=list)

    def use(self, slot: Slot, source: Source) -> None:
        """Take other data, and forget what was set for the last."""
        self.sources[slot] = source
        if slot == "stresses":
            self.handed_on.monitoring = None
        self.settings = {
            name: value for name, value in self.settings.items() if _slot(name) != slot
        }

    def drop(self, slot: Slot) -> None:
        """Go on without this slot's data."""
        self.sources.pop(slot, None)

    def get(self, name: Name, default: Any = None) -> Any:
        """A setting as the user left it."""
        return self.settings.get(_parts(name), default)

    def set(self, name: Name, value: Any) -> None:
        """Change a setting. Its control follows when it is next drawn."""
        value = value.isoformat() if isinstance(value, date) else value
        self.settings[_parts(name)] = list(value) if isinstance(value, tuple) else value

    def reset(self, name: Name) -> None:
        """Return a setting to its default."""
        self.settings.pop(_parts(name), None)

    def reset_all(self, names: Collection[str]) -> None:
        """Return the settings of these names to their defaults, whatever they are for."""
        self.settings = {name: one for name, one in self.settings.items() if name[0] not in names}

    def forget_others(self, name: tuple[Any, ...], basis: tuple[Any, ...]) -> None:
        """Of the settings whose names start so, keep only the one that goes on with ``basis``."""
        start, whole = _parts(name), _parts((*name, *basis))
        for other in [one for one in self.settings if one[: len(start)] == start and one != whole]:
            del self.settings[other]

    def key(self, name: Name, *shape: object) -> str:
        """A key for the setting's widget, which no other study or data shares."""
        parts = _parts(name)
        serials = [one.serial for slot, one in self.sources.items() if slot == _slot(parts)]
        return f"{parts[0]}|{parts[1:], shape, self.serial, serials}"

    @contextmanager
    def in_use(self) -> Iterator[None]:
        """Around a run of a page or a tab, which may change the study."""
        self._runs.append(None)
        try:
            yield
        finally:
            self._runs.pop()

    def settle(self) -> None:
        """Wait for the last edit. The click on a download also confirms what was being typed."""
        time.sleep(0.4)
        limit = time.monotonic() + 10
        while self._runs and time.monotonic() < limit:
            time.sleep(0.05)


def work() -> Work:
    """This visitor's study."""
    if "work" not in st.session_state:
        st.session_state["work"] = Work()
    return st.session_state["work"]


def _parts(name: Name) -> tuple[str, ...]:
    """Numbers are rounded, so that a name is the same on every computer."""
    parts = (name,) if isinstance(name, str) else name
    return tuple(f"{part:.9g}" if isinstance(part, float) else str(part) for part in parts)


def _slot(parts: tuple[str, ...]) -> str:
    return parts[0].partition(".")[0]
