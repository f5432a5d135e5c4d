"""A file of data as a visitor has chosen it."""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from relia_core.examples import Example
from relia_core.formatting import listing
from relia_core.tables.files.joining import File
from relia_core.tables.options import ReadOptions


@dataclass(eq=False)
class Source:
    """The chosen data, and what the user has said about reading it.

    ``serial`` goes into the keys of widgets that must start afresh with other data. ``attachments``
    counts the changes to the ``joined`` files and the asset ``register``.
    """

    name: str
    content: bytes
    options: ReadOptions = field(default_factory=ReadOptions)
    example: Example | None = None
    joined: tuple[File, ...] = ()
    register: File | None = None
    attachments: int = 0
    serial: int = field(default_factory=itertools.count().__next__)

    @property
    def credit(self) -> str:
        """Where the data comes from, for the foot of a figure."""
        if self.example:
            return f"Example: {self.name}. {self.example.credit}"
        return f"{listing([file.name for file in self.files])}."

    @cached_property
    def file(self) -> File:
        """The first file."""
        return File(self.name, self.content)

    @property
    def files(self) -> list[File]:
        """The first file, and those that are joined to it."""
        return [self.file, *self.joined]

    @property
    def checksums(self) -> list[str]:
        """Those of all its files."""
        return [file.checksum for file in (*self.files, self.register) if file]

    def attach(self, field: str, value: object) -> None:
        """Change the joined files, or the register."""
        setattr(self, field, value)
        self.attachments += 1

    def change(self, changes: Mapping[str, Any]) -> None:
        """Apply an answer or a correction."""
        if changes.keys() & {"sheet", "header_row", "separator", "encoding"}:
            # The columns may now have other names.
            self.options = replace(self.options, roles={}, where={})
        self.options = self.options.answered(changes)
