"""Which columns of a system's file say what, by their headers and by their cells."""

import re

import numpy as np

from relia_core.errors import DataError
from relia_core.formatting import listing
from relia_core.systems.group import MOST_UNITS
from relia_core.tables.cells.column import Column
from relia_core.tables.cells.shared_headers import says
from relia_core.tables.cells.units import unit_in_header
from relia_core.tables.cells.words import fold, quoted
from relia_core.tables.table import Table

# The table's columns in their order, each with the headers by which it is known.
_HEADERS = {
    "Group": "group|name|block|component",
    "After": "after|follows|fed by",
    "Units": "units|n|quantity|qty",
    "Needed": "needed|k|required",
    "β": "β|beta|shape",
    "η": "η|eta|scale|characteristic life",
    "Repair time": "repair time|repair|mttr",
    "Cost": "cost|unit cost|price",
    "Life from": "life from",
    "Mode": "mode",
    "Repair is": "repair is|repair distribution",
    "Repair σ": "repair σ|repair sigma",
    "Spares delay": "spares? delay|delay|lead time",
    "Replace at": "replace at|replacement age",
    "Planned time": "planned time",
    "Common cause (%)": "common cause",
    "Load exponent": "load exponent",
    "Switch (%)": "switch",
    "Weight": "weight",
    "Ages": "ages?",
    "Multipliers": "multipliers",
}
COLUMNS = tuple(_HEADERS)
# A file may give these in place of η, and of both Units and Needed.
MEAN_LIFE, VOTING = "Mean life", "Voting"
# Words by which a longer header is known. 'Qty required' is Needed, so that comes before Units.
_WORDS_IN_HEADERS = {
    MEAN_LIFE: r"\b(mtbf|mttf|mean life|time (to|between) failures?)\b",
    "β": r"\b(β|beta|shape)\b",
    "η": r"\b(η|eta|characteristic life)\b",
    "Cost": r"^(?!.*(repair|down|fail)).*\b(cost|price)\b",
    "Repair time": r"^(?!.*(cost|price|crew|rate)).*\b(mttr|repair)\b",
    "Needed": r"\b(needed|required|req|reqd|duty|min|minimum)\b",
    "Units": r"^(?!.*(spare|stand ?by|stock)).*\b(installed|fitted|qty|quantity|units)\b",
}
_K_OF_N = re.compile(r"(\d{1,4}) ?(?:oo|of|out of) ?(\d{1,4})", re.IGNORECASE)
_N_TIMES_SHARE = re.compile(r"(\d{1,4}) ?[x×] ?([1-9]\d{0,2})(?:\.\d+)? ?%", re.IGNORECASE)


def known_columns(table: Table) -> dict[str, Column]:
    """The file's columns by the names that they have in the designer's table."""
    found: dict[str, Column] = {}
    for column in table.columns:
        words = fold(re.sub(r"[(\[].*", "", column.header))
        bare = words.rpartition(" ")[0] if unit_in_header(words) else words
        for name, pattern in _HEADERS.items():
            if re.fullmatch(pattern, words) or re.fullmatch(pattern, bare):
                found.setdefault(name, column)
    for name, pattern in _WORDS_IN_HEADERS.items():
        fitting = [one for one in _unknown(table, found) if says(one, pattern)]
        is_count = name in ("Units", "Needed")
        fitting = [one for one in fitting if _holds_counts(one) or not is_count]
        if name not in found and len(fitting) == 1 and fitting[0].kind != "date":
            found[name] = fitting[0]
    for column in _unknown(table, found):
        if any(map(needed_and_units, column.sample)):
            found.setdefault(VOTING, column)
        elif column.kind == "text" and len(column.distinct[0]) == len(column.cells):
            found.setdefault("Group", column)
    return found


def needed_and_units(cell: str) -> tuple[int, int] | None:
    """2 and 3 from '2oo3', '2 of 3' or '3 x 50 %'."""
    if voting := _K_OF_N.fullmatch(cell.strip()):
        return int(voting[1]), int(voting[2])
    if sizing := _N_TIMES_SHARE.fullmatch(cell.strip()):
        # Three units of 33 % make the whole.
        return int(np.ceil(98 / int(sizing[2]))), int(sizing[1])
    return None


def require_clear_redundancy(table: Table, found: dict[str, Column]) -> None:
    """Refuse a file that leaves open how many units there are, or how many of them must work."""
    if VOTING in found or {"Units", "Needed"} <= found.keys():
        return
    advice = "Head the number installed Units, and the number that must work Needed."
    counts = [one for one in _unknown(table, found) if _holds_counts(one) and not one.is_row_number]
    if counts:
        names = listing([quoted(one.name) for one in counts])
        raise DataError(f"{names} may count units, which would change the result. {advice}")
    if "Units" in found and (found["Units"].sample_values > 1).any():
        name = quoted(found["Units"].name)
        raise DataError(f"No column says how many of the units in {name} must work. {advice}")


def _unknown(table: Table, found: dict[str, Column]) -> list[Column]:
    return [column for column in table.columns if column not in found.values()]


def _holds_counts(column: Column) -> bool:
    if column.kind != "number" or unit_in_header(column.header) not in ("", "min"):
        return False
    values = column.sample_values
    return bool(((values % 1 == 0) & (values >= 0) & (values <= MOST_UNITS)).all())
