"""What the entries of a work-order log mean, before lives are derived from them."""

import re

import numpy as np

from relia_core.arrays import Array
from relia_core.formatting import listing
from relia_core.tables.life.status import Meanings, ask_about, interpret, spellings
from relia_core.tables.life.vocabulary import WORK_MEANINGS, is_cancelled, key, work_meaning
from relia_core.tables.options import ChoiceQuestion
from relia_core.tables.reading import Reading
from relia_core.tables.words import fold, quoted


def read_work(reading: Reading) -> Meanings | None:
    """What each order does to the part; None for a log of breakdowns only."""
    column = reading.column("work")
    if column is None:
        if reading.options.meanings.get("") == "failure":
            return None
        raise ChoiceQuestion(
            "The log has dates but no type of work. Is every row a breakdown?",
            '--means "=failure", or --column "NAME=work" for a column that tells',
            {"Yes, every row is a breakdown": {"meanings": {"": "failure"}}},
        )
    known = interpret(reading, column, work_meaning, WORK_MEANINGS)
    unknown = [word for word in spellings(column).values() if key(word) not in known]
    ask_about(reading, column, unknown, WORK_MEANINGS)
    return Meanings(column, known, WORK_MEANINGS)


def one_spelling(reading: Reading, assets: Array) -> Array:
    """P-103, p103 and P 0103 are one asset, whose history must not be split."""
    first: dict[tuple[str, ...], str] = {}
    same = {
        name: first.setdefault(
            tuple(w.lstrip("0") for w in re.findall(r"\d+|[^\d ]+", fold(name))), name
        )
        for name in dict.fromkeys(assets)
    }
    if merged := [
        f"{quoted(name)} as {quoted(kept)}" for name, kept in same.items() if name != kept
    ]:
        reading.notes.append(f"Spellings taken for one asset: {listing(merged)}.")
    return np.array([same[name] for name in assets], dtype=object)


def leave_out_cancelled(reading: Reading) -> None:
    """Orders that were never carried out renew nothing."""
    dropped = {
        key(word) for word, meaning in reading.options.meanings.items() if meaning == "ignore"
    }
    for column in reading.columns("progress"):
        cells, which = column.distinct
        undone = np.array([is_cancelled(cell) or (key(cell) in dropped - {""}) for cell in cells])
        reading.leave_out(undone[which], f"cancelled or not approved, by {quoted(column.name)}.")
