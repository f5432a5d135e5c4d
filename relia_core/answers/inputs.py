"""The data and the settings that an analysis works from."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar, TypeVarTuple

from relia_core.answers.answer import Answer
from relia_core.answers.handed_on import HandedOn
from relia_core.answers.memo import Memo
from relia_core.answers.settings import Chosen, Key, Setting
from relia_core.answers.sources import DataKind, FileChoice, FileRead, Slot, Source, example_source
from relia_core.errors import ReliaError
from relia_core.notes import Note
from relia_core.tables.files.joining import File, read_tables, with_rows_added
from relia_core.tables.options import ReadOptions
from relia_core.tables.system_table import KnownLife
from relia_core.tables.table import Table

T = TypeVar("T")
Arguments = TypeVarTuple("Arguments")


class Inputs:
    """Gives one analysis its inputs, and lists those that it used. It changes none of them."""

    def __init__(
        self,
        sources: Mapping[Slot, Source],
        settings: Mapping[Key, Any],
        handed_on: HandedOn,
        memo: Memo,
    ) -> None:
        self.sources, self.handed_on = dict(sources), handed_on
        self._settings, self._memo = dict(settings), memo
        self.used: dict[Key | Slot, Chosen | FileChoice] = {}
        self.reads: list[FileRead] = []
        self.reading_notes: list[Note] = []
        self.sources_read: dict[Slot, Source] = {}
        self.known_lives: dict[str, KnownLife] = {}

    def __getitem__(self, setting: Setting[T]) -> T:
        """The user's value if it fits, and otherwise the default."""
        value = self.peek(setting)
        is_stale = setting.key in self._settings and not self.is_set(setting)
        self.used[setting.key] = Chosen(setting, value, is_stale)
        return value

    def peek(self, setting: Setting[T]) -> T:
        """The value of a setting that is listed only later, once more is known about it."""
        return setting.typed(self._settings[setting.key] if self.is_set(setting) else setting.start)

    def offer(self, setting: Setting[Any]) -> None:
        """Give a control, at this point in the list, to a setting that was taken ``unseen``."""
        self.used.pop(setting.key, None)
        self[setting]

    def what_if_keys(self) -> list[Key]:
        """Those of the what-if sliders so far."""
        return [
            one.setting.key
            for one in self.used.values()
            if isinstance(one, Chosen) and one.setting.basis
        ]

    def unseen(self, setting: Setting[T]) -> T:
        """The value of a setting whose control is elsewhere, or is not on show."""
        return self[setting.given(place="hidden")]

    def is_set(self, setting: Setting[Any]) -> bool:
        """Whether the user has given it a value that fits."""
        return setting.key in self._settings and setting.fits(self._settings[setting.key])

    def source(self, kind: DataKind[Any]) -> Source:
        """The data of this kind, which at first is an example."""
        source = self.sources.get(kind.slot)
        if source is None or self._gives_way(source, kind):
            source = example_source(kind.examples[0])
        self.ask_for(FileChoice(kind, source))
        return source

    def _gives_way(self, source: Source, kind: DataKind[Any]) -> bool:
        """Another page's opening example does, as long as the user has done nothing with it."""
        example = source.example
        if example is None or example is not kind.displaces or source.options != example.options:
            return False
        return not any(key[0].startswith(f"{kind.slot}.") for key in self._settings)

    def ask_for(self, choice: FileChoice) -> Source | None:
        """List a file among the inputs, so that the user can choose it."""
        self.used[choice.kind.slot] = choice
        return choice.source

    def read(self, kind: DataKind[T], source: Source, *more: Any, about: str = "") -> T:
        """The source's data. Its notes go into the answer, those of a further file ``about`` it."""
        table = None
        try:
            table = self.table(source, kind.slot)
            read: Any = self.read_unseen(kind, source, *more)
        except ReliaError as error:
            self.reads.append(FileRead(kind, source, table, None, error))
            raise
        account = read.account.without_hints()
        self.reads.append(FileRead(kind, source, table, account, None))
        self.reading_notes += [note.about(about) if about else note for note in account.notes]
        return read

    def read_unseen(self, kind: DataKind[T], source: Source, *more: Any) -> T:
        """The data of another analysis, read as that one reads it."""
        self.sources_read[kind.slot] = source
        table = self.table(source, kind.slot)
        return self.cached(kind.read, kind.slot)(table, source.options, *more)

    def cached(
        self, function: Callable[[*Arguments], T], tag: str = ""
    ) -> Callable[[*Arguments], T]:
        """The function, which is run again only for other arguments. Each ``tag`` has its own."""
        return lambda *arguments: self._memo.call(function, tag, *arguments)

    def hand_on(self, **offers: Any) -> None:
        """Change what the answer offers to other analyses."""
        self.handed_on = replace(self.handed_on, **offers)

    def known_life(self, name: str) -> KnownLife:
        """A life that another analysis has handed on, which the answer then rests on."""
        self.known_lives[name] = self.handed_on.lives[name]
        return self.known_lives[name]

    def table(self, source: Source, tag: str) -> Table:
        """The source's files as one table. The last one is kept for each ``tag``."""
        given = source.options
        framing = ReadOptions(given.sheet, given.encoding, given.separator, given.header_row)
        files = [source.file, *source.joined], source.added
        return self.cached(whole_table, tag)(*files, framing, source.register, source.row_key)


def whole_table(
    files: Sequence[File],
    added: Sequence[File],
    framing: ReadOptions,
    register: File | None,
    key: Sequence[str],
) -> Table:
    """The files joined, and the further rows added."""
    return with_rows_added(read_tables(files, framing, register), added, framing, key)


Analysis = Callable[[Inputs], Answer]


def work_out(analysis: Analysis, inputs: Inputs) -> Answer:
    """The answer with the inputs that made it. Bad input gives an answer with a ``problem``."""
    try:
        answer = analysis(inputs)
    except ReliaError as error:
        answer = Answer(problem=error)
    return replace(
        answer,
        notes=(*inputs.reading_notes, *answer.notes),
        inputs=tuple(inputs.used.values()),
        reads=tuple(inputs.reads),
        sources=inputs.sources_read,
        known_lives=inputs.known_lives,
        handed_on=inputs.handed_on,
    )
