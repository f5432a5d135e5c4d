"""What the user can say about a file, and the questions that ask for it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from relia_core.errors import DataError

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " ", "none": ""}
DECIMALS = {"point": "Point, as in 1,200.5", "comma": "Comma, as in 1.200,5"}
DATE_ORDERS = {
    "dmy": "Day first",
    "mdy": "Month first",
    "ymd": "Year first",
    "jalali": "Jalali year first",
}
ALL_SHEETS, OTHER_WORDS = "*", "*"
SILENCES = {"ended": "Ended at their last entry", "running": "Still running"}
RETURNS = {"within": "Some time within their period", "end": "At the end of their period"}


@dataclass(frozen=True)
class ReadOptions:
    """Overrides of what the reader works out for itself. None means 'work it out'.

    ``header_row`` is the row's number in the file, or 0 for no header. ``roles`` maps column
    names to roles, and ``meanings`` maps status words or types of work to what they mean.

    ``where`` keeps the rows that have one of these labels in each named column, and ``containing``
    those with one of these words in their description. Each of ``parts`` names a component.
    """

    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    header_row: int | None = None
    decimal: str | None = None
    dates: str | None = None
    until: str | None = None
    unit: str | None = None
    skip_bad_rows: bool = False
    roles: Mapping[str, str] = field(default_factory=dict)
    meanings: Mapping[str, str] = field(default_factory=dict)
    where: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    containing: tuple[str, ...] = ()
    parts: tuple[str, ...] = ()
    fleet: int | None = None
    commissioned: str | None = None
    silent: str | None = None
    returns: str | None = None

    def answered(self, changes: Mapping[str, Any]) -> ReadOptions:
        """These options with an answer applied. Roles and meanings add to those already given."""
        merged: dict[str, Any] = {
            name: {**getattr(self, name), **value} if name in ("roles", "meanings") else value
            for name, value in changes.items()
        }
        return replace(self, **merged)


class Question(DataError):
    """The file can be read in more than one way. ``hint`` names the command-line option."""

    def __init__(self, text: str, hint: str) -> None:
        super().__init__(f"{text} Settle it with {hint}.")
        self.text = text


class ChoiceQuestion(Question):
    """``choices`` maps each answer's label to the changes of options that it stands for."""

    def __init__(self, text: str, hint: str, choices: Mapping[str, Mapping[str, Any]]) -> None:
        super().__init__(text, hint)
        self.choices = choices


class WordsQuestion(Question):
    """Each of ``words`` needs one of ``meanings``, which maps names to labels."""

    def __init__(self, text: str, words: list[str], meanings: Mapping[str, str]) -> None:
        first = " ".join(words[0].split())
        hint = f'--means "{first}=MEANING" for each, MEANING being one of {", ".join(meanings)}'
        hint += (
            f'; --means "{OTHER_WORDS}=MEANING" covers all other words' if len(words) > 2 else ""
        )
        super().__init__(text, hint)
        self.words, self.meanings = words, meanings


class UntilQuestion(Question):
    """Units are still running, and the file does not say when they were last seen."""

    def __init__(self, text: str, latest: str) -> None:
        super().__init__(text, f"--until DATE (the latest date in the file is {latest})")
        self.latest = latest


class BadRows(Question):
    """Some rows cannot be used. They can be corrected, or left out on request."""

    def __init__(self, text: str) -> None:
        super().__init__(
            text, "a correction in the file, or --skip-bad-rows to leave such rows out"
        )
