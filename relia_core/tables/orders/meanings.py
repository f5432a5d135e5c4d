"""What each entry of a work-order log does to the part, and which were never carried out."""

import numpy as np

from relia_core.tables.cells.column import Column
from relia_core.tables.cells.shared_headers import says
from relia_core.tables.cells.words import quoted
from relia_core.tables.life.headers import flag_words
from relia_core.tables.life.status import Meanings, ask_about, interpret, spellings
from relia_core.tables.life.vocabulary import (
    WORK_MEANINGS,
    is_cancelled,
    is_planned,
    key,
    says_renewed,
    work_meaning,
)
from relia_core.tables.options import OTHER_WORDS, ChoiceQuestion
from relia_core.tables.orders.roles import PLANNED_FLAG, is_flag
from relia_core.tables.reading import Reading


def read_work(reading: Reading, *, failures_only: bool = False) -> Meanings | None:
    """None for a log of breakdowns only.

    Where ``failures_only`` count, it does not matter whether planned work renews the part.
    """
    column, said = reading.column("work"), reading.options.meanings
    if column is None:
        if "failure" in (said.get(""), said.get(OTHER_WORDS)):
            return None
        raise ChoiceQuestion(
            "The log has dates but no type of work. Is every row a breakdown?",
            '--means "=failure", or --column "NAME=work" for a column that tells',
            {"Yes, every row is a breakdown": {"meanings": {"": "failure"}}},
        )
    flags = (flag_words(column) or {}) if is_flag(column) else {}
    failure_is = not says(column, PLANNED_FLAG)

    def guess(word: str) -> str | None:
        if flags:
            # Where only the yeses are marked, an empty cell is a no.
            value = flags.get(key(word), False if all(flags.values()) else None)
            if value is None or value == failure_is:
                return None if value is None else "failure"
        elif meaning := work_meaning(word):
            return meaning
        elif column.is_source and says_renewed(word):
            # Beside a list of failures, a list of replacements adds the planned ones.
            listed = any(work_meaning(one) == "failure" for one in column.distinct[0])
            return "suspension" if listed else None
        elif not is_planned(word):
            return None
        if OTHER_WORDS in said:
            return None
        if _described_as_renewal(reading, column, word):
            return "suspension"
        return "ignore" if failures_only else None

    known = interpret(reading, column, guess, WORK_MEANINGS)
    unknown = [word for word in spellings(column).values() if key(word) not in known]
    ask_about(reading, column, unknown, WORK_MEANINGS)
    return Meanings(column, known, WORK_MEANINGS)


def leave_out_cancelled(reading: Reading) -> None:
    """Orders that were never carried out renew nothing."""
    dropped = {
        key(word) for word, meaning in reading.options.meanings.items() if meaning == "ignore"
    }
    for column in reading.columns("progress"):
        cells, which = column.distinct
        undone = np.array([is_cancelled(cell) or (key(cell) in dropped - {""}) for cell in cells])
        reading.leave_out(undone[which], f"cancelled or not approved, by {quoted(column.name)}.")


def _described_as_renewal(reading: Reading, column: Column, word: str) -> bool:
    """Whether the descriptions of planned work all say that a part was replaced."""
    if (description := reading.column("description")) is None:
        return False
    cells, which = column.distinct
    rows = np.flatnonzero(np.array([key(cell) == key(word) for cell in cells])[which])
    texts = description.cells.take(rows[:: -(-len(rows) // 500)]).to_pylist()
    return all(map(says_renewed, texts))
