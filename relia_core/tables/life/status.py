"""Decide for each row what its status word, flag or type of work means."""

from collections.abc import Callable, Mapping

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import require_choice
from relia_core.formatting import listing
from relia_core.tables.cells.column import Column
from relia_core.tables.cells.words import quoted
from relia_core.tables.life.headers import flag_words
from relia_core.tables.life.legend import has_legend, read_legend
from relia_core.tables.life.roles import STATUS_ROLES
from relia_core.tables.life.vocabulary import (
    STATUS_MEANINGS,
    as_flags,
    censoring_meaning,
    key,
    may_be_planned,
    status_meaning,
)
from relia_core.tables.options import OTHER_WORDS, ChoiceQuestion, WordsQuestion
from relia_core.tables.reading import Reading

_MOST_WORDS = 60
_OPPOSITE = {"failure": "suspension", "suspension": "failure"}


class Meanings:
    """The meaning of each row's word. ``by_word`` is the same for showing and correcting."""

    def __init__(
        self, column: Column, by_key: Mapping[str, str], choices: Mapping[str, str]
    ) -> None:
        self.column, self.choices = column, choices
        cells, self._which = column.distinct
        self._meanings = np.array([by_key.get(key(cell), "") for cell in cells])
        self.by_word = {word: by_key[k] for k, word in spellings(column).items() if k in by_key}

    def rows(self, *meanings: str) -> Array:
        """Which rows have one of these meanings; '' stands for none."""
        chosen = np.isin(self._meanings, meanings)
        return chosen.take(self._which) if chosen.any() else np.zeros(len(self._which), dtype=bool)

    def describe(self) -> str:
        """The words and what each was taken for."""
        pairs = (
            f"{quoted(word)} = {self.choices.get(meaning, meaning).split(':')[0].lower()}"
            for word, meaning in self.by_word.items()
        )
        return f"In {quoted(self.column.name)}: {', '.join(pairs)}"


def spellings(column: Column) -> dict[str, str]:
    """Each different word of a column, by its key, as it is first spelt."""
    found: dict[str, str] = {}
    for cell in column.distinct[0]:
        found.setdefault(key(cell), cell if key(cell) else "")
    return found


def interpret(
    reading: Reading,
    column: Column,
    guess: Callable[[str], str | None],
    choices: Mapping[str, str],
    *,
    with_others: bool = True,
) -> dict[str, str]:
    """The meanings of a column's words that the user gave or ``guess`` knows, by their keys.

    ``with_others`` gives the remaining words the meaning that the user chose for all of them.
    """
    said = dict(reading.options.meanings)
    # In a table of lives, '*' is also Minitab's empty cell.
    others = said.pop(OTHER_WORDS, None)
    given, found = {key(word): meaning for word, meaning in said.items()}, {}
    if others:
        require_choice("meaning", others, choices)
    for word_key, word in spellings(column).items():
        if word_key in given:
            require_choice("meaning", given[word_key], choices)
        if meaning := given.get(word_key) or guess(word) or (others if with_others else None):
            found[word_key] = meaning
    return found


def ask_about(
    reading: Reading, column: Column, words: list[str], choices: Mapping[str, str]
) -> None:
    """Ask what these words mean, naming the row in which the first of them stands."""
    if not words:
        return
    cells, which = column.distinct
    place = next(index for index, cell in enumerate(cells) if key(cell) == key(words[0]))
    names = listing([quoted(word) if word else "an empty cell" for word in words])
    raise WordsQuestion(
        f"Row {reading.table.rows[which == place][0]}, column {quoted(column.name)}:"
        f" what {'does' if len(words) == 1 else 'do'} {names} mean?",
        words[:_MOST_WORDS],
        choices,
    )


def read_status(reading: Reading) -> Meanings | None:
    """The status of each row, from a status column, a flag, or the failure modes."""
    for role in STATUS_ROLES:
        if column := reading.column(role):
            status = Meanings(column, _status_by_key(reading, column, role), STATUS_MEANINGS)
            break
    else:
        column = reading.column("mode")
        if column is None or reading.columns("end") or reading.columns("failed-on"):
            return None
        words = spellings(column)
        # With no other status, a mode such as 'censored' or none at all marks a suspension.
        by_key = interpret(reading, column, _mode_status, STATUS_MEANINGS)
        unclear = [word for word_key, word in words.items() if word_key not in by_key]
        ask_about(reading, column, unclear, STATUS_MEANINGS)
        status = Meanings(column, by_key, STATUS_MEANINGS)
        if "0" in words and not reading.options.meanings:
            reading.doubt(
                ChoiceQuestion(
                    f"In {quoted(column.name)}, 0 was taken for a failure mode. Does it mean that"
                    " the unit had not failed?",
                    '--means "0=suspension" or --means "0=failure"',
                    {f"0 is a {meaning}": {"meanings": {"0": meaning}} for meaning in _OPPOSITE},
                )
            )
    reading.reject(status.rows(""), "does not say whether the unit failed.", column)
    reading.leave_out(status.rows("ignore"), f"as you chose for their {quoted(column.name)}.")
    return status


def _mode_status(word: str) -> str | None:
    if len(word) > 1 and status_meaning(word) == "suspension":
        return "suspension"
    return None if not word or may_be_planned(word) else "failure"


def _status_by_key(reading: Reading, column: Column, role: str) -> dict[str, str]:
    words = spellings(column)
    flags = as_flags(words.keys() - {""}) or flag_words(column) or {}
    numeric = all(word.isdecimal() for word in words if word)
    stated = f"{column.header}; {reading.table.titles}"
    if role == "status" or (
        numeric and has_legend(stated) and column.name not in reading.options.roles
    ):
        legend = read_legend(stated)

        def guess(word: str) -> str | None:
            return legend.get(key(word)) or (None if flags else censoring_meaning(word))
    else:
        yes = "failure" if role == "failed" else "suspension"
        meanings = {True: yes, False: _OPPOSITE[yes]}

        def guess(word: str) -> str | None:
            # Where only the yeses are marked, an empty cell is a no.
            if not word:
                return meanings[False] if flags and all(flags.values()) else None
            own = flags if key(word) in flags else as_flags({key(word)})
            return meanings[own[key(word)]] if own else censoring_meaning(word)

    # What the user says of one value of a flag settles the other too, whatever the header says.
    given = interpret(reading, column, lambda _: None, STATUS_MEANINGS, with_others=False)
    known = interpret(reading, column, guess, STATUS_MEANINGS)
    # Beside 'Right', 'None' is a unit that is not censored, and no empty cell.
    spelt = {cell.lower() for cell in column.distinct[0] if not key(cell)}
    if spelt == {"none"} and "cens" in column.words:
        known.setdefault("", "failure")
    if flags and "found-failed" not in known.values() and not {"1", "-1"} <= flags.keys():
        known |= _settle_flags(
            column, flags, given if given.keys() & flags.keys() else known, words
        )
    unknown = [word for word_key, word in words.items() if word_key not in known]
    # Beside both kinds of status an empty cell is a gap; beside one kind it may be the other.
    if {"failure", "suspension"} <= set(known.values()):
        unknown = [] if reading.options.skip_bad_rows else [word for word in unknown if word]
    ask_about(reading, column, unknown, STATUS_MEANINGS)
    return known


def _settle_flags(
    column: Column, flags: dict[str, bool], known: dict[str, str], words: dict[str, str]
) -> dict[str, str]:
    """One value's meaning settles the other's. With neither, ask."""
    for word, value in flags.items():
        if known.get(word) in _OPPOSITE:
            same = {True: known[word], False: _OPPOSITE[known[word]]}
            return {other: same[flags[other] == value] for other in flags} | known
    if flags.keys() <= known.keys():
        return known
    word = words[max(flags, key=lambda name: flags[name])]
    raise ChoiceQuestion(
        f"In column {quoted(column.name)}, is {quoted(word)} a failure or a suspension? Tools"
        " disagree on that.",
        f'--means "{word}=failure" or --means "{word}=suspension"',
        {f"{word} is a {meaning}": {"meanings": {word: meaning}} for meaning in _OPPOSITE},
    )
