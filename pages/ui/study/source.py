"""A file of data as a visitor has chosen it."""

import hashlib
import itertools
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from relia_core.examples import Example
from relia_core.tables.options import ReadOptions


@dataclass(eq=False)
class Source:
    """The chosen data, and what the user has said about reading it.

    ``serial`` goes into the keys of widgets that must start afresh with other data.
    """

    name: str
    content: bytes
    options: ReadOptions = field(default_factory=ReadOptions)
    example: Example | None = None
    serial: int = field(default_factory=itertools.count().__next__)

    @property
    def credit(self) -> str:
        """Where the data comes from, for the foot of a figure."""
        return f"Example: {self.name}. {self.example.credit}" if self.example else f"{self.name}."

    @cached_property
    def checksum(self) -> str:
        """The SHA-256 of the file, by which an auditor can tell it from any other."""
        return hashlib.sha256(self.content).hexdigest()

    def change(self, changes: Mapping[str, Any]) -> None:
        """Apply an answer or a correction."""
        if changes.keys() & {"sheet", "header_row", "separator", "encoding"}:
            # The columns may now have other names.
            self.options = replace(self.options, roles={})
        self.options = self.options.answered(changes)
