"""Files of data as a user has chosen them, and what came of reading them."""

import itertools
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Generic, Literal, TypeVar

from relia_core.answers.described import Attached, DataFile
from relia_core.errors import ReliaError
from relia_core.examples import Example
from relia_core.formatting import listing
from relia_core.tables.files.joining import File
from relia_core.tables.options import ReadOptions
from relia_core.tables.reading import Account
from relia_core.tables.table import Table

R = TypeVar("R")
Slot = Literal["lives", "stresses", "baseline", "wear", "history", "accelerated", "repairs"]


@dataclass(frozen=True)
class DataKind(Generic[R]):
    """One kind of table. Analyses that use the same kind share the data in its ``slot``.

    ``grid`` maps each column of the typing grid to its choices, or to () for free text. A kind
    that ``takes_logs`` can be joined from several files, filtered, and given a fleet. Its first
    example ``displaces`` one with which another page opens the same slot.
    """

    slot: Slot
    read: Callable[..., R]
    examples: tuple[Example, ...]
    template: bytes
    grid: Mapping[str, tuple[str, ...]]
    roles: Mapping[str, str]
    guess_roles: Callable[[Table, ReadOptions], dict[str, str]]
    takes_logs: bool = False
    displaces: Example | None = None


@dataclass(frozen=True, eq=False)
class Source:
    """The chosen data, and what the user has said about reading it.

    ``joined`` files stand below the first. The rows of ``added`` ones take the place of equal rows,
    or of those with the same cells in the ``row_key`` columns. ``origin`` is the first of the files
    that this one followed as newer data. ``serial`` stays the same through corrections, and is new
    for other data.
    """

    file: File
    options: ReadOptions = field(default_factory=ReadOptions)
    example: Example | None = None
    joined: tuple[File, ...] = ()
    register: File | None = None
    added: tuple[File, ...] = ()
    row_key: tuple[str, ...] = ()
    origin: Attached | None = None
    serial: int = field(default_factory=itertools.count().__next__)

    @property
    def name(self) -> str:
        """That of the first file, or of the example."""
        return self.file.name

    @property
    def series_name(self) -> str:
        """The name that stays the same when newer data comes."""
        return self.origin.name if self.origin else self.name

    @property
    def described(self) -> DataFile:
        """All but the bytes of its files."""
        return DataFile(
            self.name,
            self.file.checksum,
            self.options,
            self.example.file if self.example else None,
            tuple(map(attached, self.joined)),
            attached(self.register) if self.register else None,
            tuple(map(attached, self.added)),
            self.row_key,
            self.origin,
        )

    @property
    def credit(self) -> str:
        """Where the data comes from, for the foot of a figure."""
        if self.example:
            return f"Example: {self.name}. {self.example.credit}"
        return f"{listing([file.name for file in (self.file, *self.joined, *self.added)])}."

    @property
    def files(self) -> list[File]:
        """The first file, those that are joined or added to it, and the asset register."""
        return [file for file in (self.file, *self.joined, *self.added, self.register) if file]

    @property
    def preset(self) -> Mapping[str, Any]:
        """The settings that come with an example."""
        return self.example.settings if self.example else {}

    def corrected(self, changes: Mapping[str, Any]) -> "Source":
        """With an answer or a correction applied."""
        options = self.options
        if changes.keys() & {"sheet", "header_row", "separator", "encoding"}:
            # The columns may now have other names.
            options = replace(options, roles={}, where={})
        return replace(self, options=options.answered(changes))


def attached(file: File) -> Attached:
    """The file as a study names it."""
    return Attached(file.name, file.checksum)


def example_source(example: Example) -> Source:
    """A bundled example as a source."""
    return Source(File(example.title, example.content), example.options, example)


@dataclass(frozen=True, eq=False)
class FileChoice:
    """A slot that an answer takes data from. A further file has a ``label``, and may be missing."""

    kind: DataKind[Any]
    source: Source | None
    label: str = ""
    help: str = ""
    place: Literal["data", "optional"] = "data"


@dataclass(frozen=True, eq=False)
class FileRead:
    """A source as it was read. ``table`` and ``account`` are None where that stopped earlier."""

    kind: DataKind[Any]
    source: Source
    table: Table | None
    account: Account | None
    problem: ReliaError | None
