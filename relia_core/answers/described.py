"""A slot's data by its checksums and options. These classes are part of the study format."""

from dataclasses import dataclass

from relia_core.tables.options import ReadOptions


@dataclass(frozen=True)
class Attached:
    """A file, by its name and its checksum."""

    name: str
    sha256: str


@dataclass(frozen=True)
class DataFile:
    """A file of data, and what the user said about reading it: see ``Source``.

    ``example`` names a bundled file.
    """

    name: str
    sha256: str
    options: ReadOptions
    example: str | None = None
    joined: tuple[Attached, ...] = ()
    register: Attached | None = None
    added: tuple[Attached, ...] = ()
    row_key: tuple[str, ...] = ()
    origin: Attached | None = None

    @property
    def series(self) -> str:
        """What a file has in common with the newer files that took its place."""
        return self.origin.sha256 if self.origin else self.sha256
