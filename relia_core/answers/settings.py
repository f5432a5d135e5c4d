"""The kinds of setting. A page's control, the study's schema and the manual follow from each."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import date
from typing import Any, Generic, Literal, Self, TypeVar

from relia_core.arrays import Array
from relia_core.formatting import level, short, with_unit

T = TypeVar("T")
Key = tuple[str, ...]
Cell = str | bool | int | float | None
Columns = Mapping[str, Any]
# The first five lie in the sidebar, from top to bottom. The others lie around the answer.
Place = Literal[
    "data", "subject", "sidebar", "expert", "hidden", "heading", "top", "beside", "below", "editor"
]
# In a declaration, this stands for a default that the analysis takes from the data.
FROM_DATA: Any = object()


@dataclass(frozen=True)
class SavedSetting:
    """The value of a control. ``of`` says which one, where several have the same name."""

    name: str
    value: Cell | list[int | float | str] | dict[str, list[Cell]]
    of: tuple[str, ...] = ()


def key_of(*parts: object) -> Key:
    """Numbers are rounded, so that a key is the same on every computer."""
    return tuple(f"{part:.9g}" if isinstance(part, float) else str(part) for part in parts)


@dataclass(frozen=True)
class Setting(Generic[T]):
    """One thing that the user can set. Its ``name`` is part of the study format.

    A name that starts with a slot, as 'wear.threshold' does, belongs to that slot's data and is
    forgotten with it. The ``subject`` fills a '{}' in the label. A what-if starts afresh when its
    ``basis`` changes. A setting that ``sticks`` keeps the first default that it was shown with.
    One that ``counts_rows`` holds for newer data only while the earlier rows keep their places.
    """

    name: str
    label: str
    default: T = FROM_DATA
    _: KW_ONLY
    place: Place = "top"
    help: str = ""
    of: tuple[object, ...] = ()
    subject: str = "…"
    unit: str = ""
    basis: tuple[object, ...] = ()
    disabled: bool = False
    sticks: bool = False
    counts_rows: bool = False

    def given(self, *of: object, **changes: Any) -> Self:
        """The setting for one stress, asset or unit of time, with what the data says about it."""
        return replace(self, of=of or self.of, **changes)

    def in_unit(self, unit: str, **changes: Any) -> Self:
        """The setting for a time, which has a separate value for each unit."""
        return self.given(unit, unit=unit, **changes)

    @property
    def key(self) -> Key:
        """What the study keeps its value under."""
        return key_of(self.name, *self.of, *self.basis)

    @property
    def title(self) -> str:
        """The label with its subject and its unit."""
        return with_unit(self.label.replace("{}", self.subject), self.unit)

    @property
    def start(self) -> Any:
        """The value that holds until the user sets another."""
        return self.default

    def fits(self, stored: Any) -> bool:
        """Whether a value from a study is of this setting's type, and in its range."""
        raise NotImplementedError

    def typed(self, stored: Any) -> T:
        """A value that fits, as the analysis gets it."""
        return stored

    def words(self, value: Any) -> str:
        """A value as a report states it."""
        return str(value)


@dataclass(frozen=True)
class Flag(Setting[bool]):
    """Yes or no."""

    default: bool = False

    def fits(self, stored: Any) -> bool:
        return isinstance(stored, bool)

    def words(self, value: bool) -> str:
        return "yes" if value else "no"


@dataclass(frozen=True)
class Text(Setting[str]):
    """A line of text, or with a ``height`` in pixels several."""

    default: str = ""
    height: int | None = None
    longest: int | None = None

    def fits(self, stored: Any) -> bool:
        return isinstance(stored, str)


@dataclass(frozen=True)
class Choice(Setting[T]):
    """One of the ``options``, which a mapping gives with their words.

    The default is the first, unless another is named. A default of None leaves the choice open.
    """

    options: Collection[Any] = ()
    all_in_view: bool = False

    @property
    def start(self) -> Any:
        return next(iter(self.options)) if self.default is FROM_DATA else self.default

    def fits(self, stored: Any) -> bool:
        return stored in [*self.options, self.start]

    def words(self, value: Any) -> str:
        return self.options[value] if isinstance(self.options, Mapping) else str(value)


@dataclass(frozen=True)
class Percentage(Choice[float]):
    """One of a few fractions, on a slider."""

    def words(self, value: float) -> str:
        return level(value)


@dataclass(frozen=True)
class Several(Setting[tuple[T, ...]]):
    """Any number of the ``options``. ``labels`` has the words of options that are indices."""

    default: tuple[T, ...] = ()
    options: Sequence[T] = ()
    placeholder: str = "None"
    labels: Array | None = field(default=None, compare=False)

    def fits(self, stored: Any) -> bool:
        return isinstance(stored, list) and all(
            not isinstance(one, float) and one in self.options for one in stored
        )

    def typed(self, stored: Any) -> tuple[T, ...]:
        return tuple(stored)

    def option_words(self, option: Any) -> str:
        """One option as the user knows it."""
        return str(option if self.labels is None else self.labels[option])

    def words(self, value: tuple[T, ...]) -> str:
        return ", ".join(map(self.option_words, value)) or "none"


@dataclass(frozen=True)
class Number(Setting[T]):
    """A typed number, of the type of ``least``. With None as its default it may stay empty."""

    least: float = -math.inf
    most: float = math.inf
    step: float | None = None
    placeholder: str | None = None

    def fits(self, stored: Any) -> bool:
        if stored is None:
            return self.default is None
        return isinstance(stored, int | float) and self.least <= stored <= self.most

    def typed(self, stored: Any) -> Any:
        return None if stored is None else type(self.least)(stored)

    def words(self, value: Any) -> str:
        return short(value)


@dataclass(frozen=True)
class Slider(Number[T]):
    """A number on a slider. One that is ``capped`` takes a larger value as its ``most``."""

    capped: bool = False

    def fits(self, stored: Any) -> bool:
        is_above = isinstance(stored, int | float) and stored > self.most
        return super().fits(stored) or (self.capped and is_above)

    def typed(self, stored: Any) -> Any:
        return super().typed(min(stored, self.most) if self.capped else stored)

    def departing(self, start: float, least: float, most: float, step: float) -> Self:
        """The slider as a what-if that departs from a typed value."""
        return self.given(
            default=start, basis=(start,), least=float(least), most=float(most), step=step
        )


@dataclass(frozen=True)
class Span(Number[T]):
    """Two numbers on one slider. Where they count samples, ``dates`` has each sample's day."""

    dates: Array | None = field(default=None, compare=False)

    def fits(self, stored: Any) -> bool:
        if not (isinstance(stored, list) and len(stored) == 2):
            return False
        are_numbers = all(isinstance(end, int | float) for end in stored)
        return are_numbers and self.least <= stored[0] <= stored[1] <= self.most

    def typed(self, stored: Any) -> Any:
        return None if stored is None else tuple(map(type(self.least), stored))

    def words(self, value: Any) -> str:
        return " to ".join(map(short, value))


@dataclass(frozen=True)
class Day(Setting[date | None]):
    """A date, or none. The study keeps it as YYYY-MM-DD."""

    default: date | None = None
    least: date = date(1901, 1, 1)
    most: date = date(2199, 12, 31)

    def fits(self, stored: Any) -> bool:
        with suppress(TypeError, ValueError):
            return stored is None or self.least <= date.fromisoformat(stored) <= self.most
        return False

    def typed(self, stored: Any) -> date | None:
        return None if stored is None else date.fromisoformat(stored)


@dataclass(frozen=True)
class Grid(Setting[Columns]):
    """An editable table, with the columns of its default. The analysis gets no empty row.

    ``choices``, ``units`` and ``helps`` are by column. One whose ``importer`` is given can be
    uploaded and pasted: from a file's bytes, that gives the changes of settings, and warnings.
    """

    choices: Mapping[str, Sequence[str]] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    helps: Mapping[str, str] = field(default_factory=dict)
    captions: tuple[str, ...] = ()
    importer: Callable[[bytes], tuple[Mapping[Key, Any], Sequence[str]]] | None = None

    @property
    def numeric(self) -> list[str]:
        """The columns that hold numbers."""
        return [name for name, cells in self.default.items() if not isinstance(cells[0], str)]

    def fits(self, stored: Any) -> bool:
        return (
            isinstance(stored, dict)
            and set(stored) == set(self.default)
            and len({len(cells) for cells in stored.values()}) == 1
            and not any(isinstance(cell, str) for name in self.numeric for cell in stored[name])
        )

    def typed(self, stored: Any) -> Columns:
        rows = zip(*(stored[name] for name in self.default), strict=True)
        filled = [row for row in rows if any(cell is not None for cell in row)]
        return {name: [row[place] for row in filled] for place, name in enumerate(self.default)}


@dataclass(frozen=True, eq=False)
class Chosen:
    """A setting with the value that an answer was made with.

    ``is_stale`` says that the study's own value no longer fits, so that the default was taken.
    """

    setting: Setting[Any]
    value: Any
    is_stale: bool = False

    @property
    def place(self) -> Place:
        """Where its control goes."""
        return self.setting.place
