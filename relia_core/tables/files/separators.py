"""Work out what separates the cells of a text file."""

import re

from relia_core.tables.cells.numbers import split_number
from relia_core.tables.cells.units import unit_named
from relia_core.tables.cells.words import plain, quoted
from relia_core.tables.options import ChoiceQuestion

# The comma comes last because it also stands inside numbers.
_CANDIDATES = "\t;|؛،,"
# Names such as '60 °C,80 °C', which show that 900,300 below them is two numbers.
_LEVEL = r"-?\d[\d.]* ?(?:[^\W\d]|[°%])[^\d,]{0,8}"
_LEVELS = re.compile(rf"{_LEVEL}(, ?{_LEVEL})+")


def find_separator(head: str) -> str:
    """The separator of these first lines: a character, ' ' for spaces, or '' for one column."""
    # What stands in quotation marks separates nothing, and is no part of a longer number.
    masked = re.sub(r'"[^"]*"', lambda cell: "0x" if re.search(r"\d", cell[0]) else "x", head)
    lines = [plain(line.replace("\t", "\x00")).replace("\x00", "\t") for line in masked.split("\n")]
    lines = [line for line in lines if line.strip() and not line.startswith("# ")]
    header, body = _header_and_body(lines)

    def share(mark: str) -> float:
        return sum(mark in line for line in body) / max(len(body), 1)

    in_header = [mark for mark in _CANDIDATES if mark in header and (share(mark) or not body)]
    in_body = [mark for mark in _CANDIDATES if share(mark) >= 0.5]
    mark = next(iter([mark for mark in in_header if mark in in_body] + in_body + in_header), "")
    if mark not in ("", ",", "،") or (mark == "," and any(map(_LEVELS.fullmatch, lines[:5]))):
        return mark
    # Nobody writes two spaces inside a number, so they align columns.
    aligned = len(re.findall(r"(?m)\d {2,}[-+]?\d", masked)) >= 0.25 * len(body) > 0
    if mark == "" and ("  " in header or aligned):
        return " "
    if body and sum(split_number(line) is not None for line in body) >= 0.8 * len(body):
        return _one_column_or_two(header, body, mark or " ")
    inner_commas_only = not any(re.search(r"\D,|,\D", line) for line in body)
    if mark == "," and "," not in header and inner_commas_only and header and share(" ") > 0.8:
        return " "
    return mark or (" " if share(" ") >= 0.5 else "")


def _header_and_body(lines: list[str]) -> tuple[str, list[str]]:
    """The line before the first run of lines that hold a number on its own, and that run on."""
    numeric = [bool(re.search(r"(^|[\t;|؛،, ])[<>-]?\d", line)) for line in lines]
    for first in range(len(lines)):
        if all(numeric[first : first + 3]) and not (first == 0 and _is_wordy(lines)):
            rest = zip(lines[first:], numeric[first:], strict=True)
            return lines[first - 1] if first else "", [line for line, holds in rest if holds]
    return "".join(lines[:1]), lines[1:]


def _is_wordy(lines: list[str]) -> bool:
    """Whether the first line starts with a word, as in 'Test 4', and the second does not."""
    return len(lines) > 1 and lines[0][0].isalpha() and not lines[1][0].isalpha()


def _one_column_or_two(header: str, body: list[str], mark: str) -> str:
    """Every line could be one number, such as 12,5 or 1 200."""
    pairs = [line for line in body if re.search(rf"\d{mark}\d", line)]
    names = header.split(mark)
    if mark == " " and not pairs and len(names) == 2 and re.search(r" [FS]$", body[0]):
        return mark
    # 'Time, h' may be the header of one column.
    if mark != " " and len(names) > 1 and not (len(names[-1]) <= 4 and unit_named(names[-1])):
        return mark
    flags = {line.partition(mark)[2] for line in pairs} == {"0", "1"}
    if len(pairs) < len(body) or (header and len(names) == 1 and not flags):
        return ""
    name = "space" if mark == " " else "comma"
    raise ChoiceQuestion(
        f"Is {quoted(pairs[0])} one number, or two columns?",
        f"--separator none or --separator {name}",
        {"One number": {"separator": "none"}, "Two columns": {"separator": name}},
    )
