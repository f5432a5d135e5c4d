"""Find the table among a file's rows: its header, and the titles, totals and notes around it."""

import math
import re
from collections import Counter
from collections.abc import Sequence

from relia_core.arrays import Array
from relia_core.errors import DataError
from relia_core.formatting import listing
from relia_core.tables.cells.column import cell_kind
from relia_core.tables.cells.numbers import split_number
from relia_core.tables.cells.units import physical_unit, unit_in_header, unit_named
from relia_core.tables.cells.words import fold, fold_header, is_missing, quoted, vocabulary
from relia_core.tables.options import ChoiceQuestion

Row = Sequence[str]

_MOST_TITLE_ROWS, _FEW_ROWS = 40, 3
_HEADER_WORDS = vocabulary(
    "time, times, status, state, date, age, life, failures, suspensions, count, ttf, start, end,"
    " zeit, datum, zustand, temps, durée, état, tiempo, fecha, estado, زمان, وضعیت, تاریخ, عمر"
)
TOTAL_WORDS = vocabulary(
    "total, totals, σ, target, mtbf, mttf, std, stdev, standard deviation, minimum, maximum, max, "
    " grand total, subtotal, sum, average, mean, median, summe, gesamt,"
    " gesamtergebnis, zwischensumme, mittelwert, somme, moyenne, total général, suma, promedio,"
    " جمع, جمع کل, مجموع, المجموع, میانگین"
)


def find_header(rows: Sequence[Row]) -> tuple[int | None, int]:
    """Among the first non-empty rows, the header's index (or None) and the first row of data."""
    if _numbers_its_columns(rows):
        return 0, 1
    kinds = [[cell_kind(cell) for cell in row] for row in rows]
    valued = _value_columns(kinds)
    if not valued:
        filled = [sum(map(bool, row)) for row in rows[:_MOST_TITLE_ROWS]]
        header = filled.index(max(filled))
        return header, header + 1
    seen = [Counter(cells) for cells in zip(*rows, strict=True)]
    looks_like_data = [
        any(kind[index] in ("number", "date") for index in valued)
        and not any(_is_word(row[index], kind[index]) for index in valued)
        for row, kind in zip(rows, kinds, strict=True)
    ]
    first_data = looks_like_data.index(True) if any(looks_like_data) else len(rows)
    best, best_score = None, 0.0
    for place, (row, kind) in enumerate(zip(rows[:_MOST_TITLE_ROWS], kinds, strict=False)):
        names = [index for index in valued if _is_word(row[index], kind[index])]
        if not names or not any(looks_like_data[place:]) or row[0].startswith("# "):
            continue
        if (place and row == rows[place - 1]) or (is_unit_row(row) and best == place - 1):
            continue
        copies = rows.count(row)
        fresh = [
            cell
            for index, cell in enumerate(row)
            if cell
            and seen[index][cell] <= copies
            and seen[index].total() - seen[index][""] > copies
        ]
        known = sum(map(_is_header_word, fresh))
        filled_cells = sum(map(bool, row))
        values = sum(kind[index] in ("number", "date") for index in valued)
        if not known and (len(fresh) < filled_cells or values > len(names)) and place:
            continue
        # Below rows that look like data, a stray word is a typing error and no header.
        if place > first_data and (
            values or not (any(_is_header_word(row[index]) for index in names) or len(fresh) > 1)
        ):
            continue
        wordy = sum(len(cell.split()) > 5 for cell in fresh)
        score = len(fresh) + known / 2 - values / 2 - wordy / 2 + 1
        # Of two one-cell lines the lower is the header, and the upper its title.
        if score > best_score or (score == best_score and filled_cells == 1 and place < first_data):
            best, best_score = place, score
    if best is None:
        return None, next((n for n, row in enumerate(rows) if not is_remark(row)), 0)
    if best and is_unit_row(rows[best]) and all(map(_is_stress_value, rows[best - 1])):
        return best - 1, best
    width = max(sum(map(bool, row)) for row in rows[best + 1 :])
    if sum(map(bool, rows[best])) == 1 < width and not any(map(_is_header_word, rows[best])):
        return None, best + 1
    return best, best + 1


def refuse_lost_rows(
    titles: Sequence[Row], data: Sequence[Row], numbers: Array, no_header: bool
) -> None:
    """Stop where the lines that would be skipped above the table are its header, or its data."""
    if not data:
        return
    kinds, last = list(map(cell_kind, data[0])), [cell for cell in titles[-1] if cell]
    names = re.split(r"\s*[;,|\t]\s*", last[0])
    if len(names) == 1 and any(map(_is_header_word, last[0].split())):
        names = last[0].split()
    if no_header and len(last) == 1 and len(names) == len(kinds) > 1:
        raise ChoiceQuestion(
            f"Row {numbers[-1]}, {quoted(last[0])}, looks like the header, but is not separated as"
            " the rows below it are. Correct it in the file, unless it is only a title.",
            f"--header-row {numbers[-1]} to go on without the columns' names",
            {"Go on without the columns' names": {"header_row": int(numbers[-1])}},
        )
    alike = [list(map(cell_kind, row)) == kinds and "number" in kinds for row in titles]
    if sum(alike) > _FEW_ROWS and not no_header:
        raise ChoiceQuestion(
            f"Rows {listing(numbers[alike])} look like data, but stand above the header. Put the"
            " header at the top, or confirm that they are to be left out.",
            f"--header-row {numbers[-1] + 1}",
            {"Leave them out": {"header_row": int(numbers[-1]) + 1}},
        )


def refuse_lost_data(remarks: Sequence[Row], numbers: Array) -> None:
    """Stop where the closing 'remarks' are mostly figures, and so are rows that did not split."""
    texts = ["".join(row) for row in remarks]
    figures = [
        not text.startswith(("#", "//")) and sum(map(str.isdigit, text)) >= len(text) / 4
        for text in texts
    ]
    if sum(figures) > _FEW_ROWS:
        raise DataError(
            f"Rows {listing(numbers[figures])} are not separated as the rows above them are, as in"
            f" {quoted(texts[figures.index(True)])}. Use one separator throughout."
        )


def is_unit_row(row: Row) -> bool:
    """Whether a row under the header gives only units."""
    cells = [cell for cell in row if not is_missing(cell)]
    return cells not in ([], ["S"], ["s"]) and all(
        cell_kind(cell) == "text"
        and (unit_named(cell) or physical_unit(cell) or re.fullmatch(r"[(\[].*[)\]]", cell))
        for cell in cells
    )


def is_rule(row: Row) -> bool:
    """Whether a row has no letter and no digit, like the line under a report's header."""
    return not any(letter.isalnum() for letter in "".join(row))


def is_remark(row: Row) -> bool:
    """Whether a row of a table with several columns is a line of prose."""
    cells = [cell for cell in row if cell]
    if cells and cells[0].startswith(("# ", "//")):
        return True
    if len(row) < 2 or len(cells) != 1:
        return False
    return cell_kind(cells[0]) == "text" and (" " in cells[0] or cells[0].isalpha())


def has_total_label(row: Row) -> bool:
    """Whether a cell starts with 'Total', 'Summe', 'MTBF' or the like."""
    labels = [fold(cell) for cell in row if 0 < len(cell) < 30 and not cell[0].isdigit()]
    return row[0].lower() in ("min", "count") or any(
        label in TOTAL_WORDS or label.partition(" ")[0] in TOTAL_WORDS for label in labels
    )


def is_sum_of(cell: str, above: Sequence[str]) -> bool:
    """Whether a cell equals the sum of three or more numbers above it."""
    total = split_number(cell)
    parts = [part for part in map(split_number, above) if part]
    if not total or len(parts) < 3:
        return False
    sums = sum(part.point or 0 for part in parts), sum(part.comma or 0 for part in parts)
    return any(
        value and math.isclose(value, added, rel_tol=1e-9)
        for value, added in zip((total.point, total.comma), sums, strict=True)
    )


def _numbers_its_columns(rows: Sequence[Row]) -> bool:
    """Whether the first row is ',0,1,2', as programs write beside a column of labels."""
    if len(rows) < 2 or len(rows[0]) < 3 or rows[0][0] or not all(row[0] for row in rows[1:]):
        return False
    starts = (0, 1) if len(rows[0]) > 3 else (0,)
    numbers = list(rows[0][1:])
    return any(numbers == [str(start + n) for n in range(len(numbers))] for start in starts)


def _value_columns(kinds: list[list[str]]) -> list[int]:
    """The columns that hold numbers or dates, below whatever text stands at their top."""
    found = []
    for index, column in enumerate(zip(*kinds, strict=True)):
        filled = [kind != "text" for kind in column if kind != "empty"]
        lower = filled[len(filled) // 2 :]
        if (any(lower) and sum(lower) >= len(lower) / 2) or sum(filled) > len(filled) / 2:
            found.append(index)
    return found


def _is_word(cell: str, kind: str) -> bool:
    """Text that is not a mistyped number."""
    return kind == "text" and not re.match(r"[-+]?\d\S*$", cell)


def _is_stress_value(cell: str) -> bool:
    """A stress such as 60 °C, which may name a column of lives."""
    written = split_number(cell)
    return bool(written and physical_unit(written.unit))


def _is_header_word(cell: str) -> bool:
    words = fold_header(cell).split()
    return len(words) <= 5 and bool(_HEADER_WORDS.intersection(words) or unit_in_header(cell))
