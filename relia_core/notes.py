"""Warnings and verdicts, each with a code, so that no logic has to read their English."""

import re
from typing import Self

_FLAGS = re.compile(r" \((?:in a command, )?--[a-z]{2}[^()]*\)")


def without_flags(message: str) -> str:
    """A message names the command's flags in brackets, which a page or a report leaves out."""
    return _FLAGS.sub("", str(message))


class Note(str):
    """A sentence for the user. Its ``code``, such as 'poor-fit', says what kind it is."""

    code: str

    def __new__(cls, code: str, text: str) -> Self:
        note = super().__new__(cls, text)
        note.code = code
        return note

    def __getnewargs__(self) -> tuple[str, str]:  # type: ignore[override]
        return self.code, str(self)

    def about(self, subject: str) -> "Note":
        """The same note behind the name of what it concerns."""
        return Note(self.code, f"{subject}: {self}")
