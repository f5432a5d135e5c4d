"""The column that marks which units ran to failure."""

import numpy as np

from relia_core.arrays import Array, rows_by_label
from relia_core.errors import DataError
from relia_core.tables.cells.column import Column
from relia_core.tables.cells.shared_headers import says
from relia_core.tables.cells.words import quoted
from relia_core.tables.life.vocabulary import as_flags, key, status_meaning
from relia_core.tables.options import WordsQuestion
from relia_core.tables.reading import Reading

MEANINGS = {"failure": "Failed", "suspension": "Had not failed"}
_FAILED = r"^(has |is |unit |ran to )?(fail(ed|ure)?|broken|ausgefallen|ausfall|panne|fallo|خرابی)$"
_MOST_WORDS = 6


def marks_failures(column: Column, *, named_as_state: bool) -> bool:
    """Whether the cells say so in words, or are yes and no under a header such as 'Failed'."""
    if column.kind == "date" or len(column.distinct[0]) > _MOST_WORDS:
        return False
    words = {key(cell) for cell in column.distinct[0]} - {""}
    if says(column, _FAILED) and as_flags(words):
        return True
    failures = [word for word in words if status_meaning(word) == "failure"]
    if not failures or not all(status_meaning(word) in MEANINGS for word in words):
        return False
    # 'F' may be a name, and 'fault' a state that a unit runs on in.
    if named_as_state:
        return all(word.startswith("fail") for word in failures)
    return says(column, r"status|event|fail") or all(len(word) > 1 for word in failures)


def failed_units(reading: Reading, units: Array, time: Array) -> list[str]:
    """The names of the units that are marked as failed, and are not read as running after that."""
    column = reading.column("failed")
    if column is None:
        return []
    marked, failed = _marks(reading, column), []
    for name, rows in rows_by_label(units).items():
        if not marked[rows].any():
            continue
        later = rows[~marked[rows] & (time[rows] > np.nanmin(time[rows[marked[rows]]]))]
        if not len(later):
            failed.append(name)
            continue
        problem = (
            f"{quoted(name)} runs on in row {reading.table.rows[later[0]]} after"
            f" {quoted(column.name)} marks it as failed."
        )
        if column.name in reading.options.roles:
            raise DataError(f"{problem} If the part was renewed, give the new one its own name.")
        reading.notes.append(f"{problem} It is taken as still running.")
    reading.facts.append(f"Failures as marked in {quoted(column.name)}")
    return failed


def _marks(reading: Reading, column: Column) -> Array:
    cells, which = column.distinct
    words = [key(cell) for cell in cells]
    flags = as_flags(set(words) - {""}) or {}
    meanings = {word: status_meaning(word) for word in words}
    meanings |= {word: "failure" if flag else "suspension" for word, flag in flags.items()}
    meanings |= {"": "suspension"}
    meanings |= {key(word): said for word, said in reading.options.meanings.items()}
    if unknown := [cell for cell in cells if meanings[key(cell)] not in MEANINGS]:
        raise WordsQuestion(
            f"Which words in {quoted(column.name)} mean that the unit has failed?",
            unknown,
            MEANINGS,
        )
    return np.array([meanings[word] == "failure" for word in words])[which]
