"""Read a whole column as numbers: settle its decimal sign and its unit."""

import re
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from relia_core.arrays import Array
from relia_core.errors import require_choice
from relia_core.tables.cells.column import Column
from relia_core.tables.cells.numbers import Written, split_number
from relia_core.tables.cells.units import name_and_unit, physical_unit, unit_in_header
from relia_core.tables.cells.words import is_missing, plain, quoted
from relia_core.tables.files.grid import raw_bytes
from relia_core.tables.options import DECIMALS, ChoiceQuestion
from relia_core.tables.reading import Reading
from relia_core.units import factor


@dataclass(frozen=True, eq=False)
class Numbers:
    """NaN stands for an empty cell. ``marks`` holds each cell's '+', '<' or 'F', if any has one."""

    values: Array
    unit: str
    marks: Array | None = None


def read_numbers(
    reading: Reading,
    column: Column,
    *,
    required: bool = False,
    marks: bool = False,
    infinite: bool = False,
    physical: bool = False,
) -> Numbers:
    """The column's numbers. A cell that is not one is rejected, by its row in the file.

    ``marks`` allows 1200+ and <50, ``infinite`` reads 'inf' as an empty cell, and ``physical``
    allows units such as °C, which no time has.
    """
    if reading.options.decimal:
        require_choice("decimal sign", reading.options.decimal, DECIMALS)
    values = _plain_numbers(reading, column)
    found = (
        _written_numbers(reading, column, infinite, physical)
        if values is None
        else Numbers(values, unit_in_header(column.header))
    )
    if found.marks is not None and not marks:
        reading.reject(found.marks != "", "is not a plain number.", column)
    if required:
        reading.require(column, ~np.isnan(found.values))
    return found


def in_unit(reading: Reading, column: Column, numbers: Numbers, unit: str) -> Array:
    """The values in another column's unit."""
    if not (unit and numbers.unit):
        return numbers.values
    size = factor(numbers.unit, unit)
    if size is None:
        reading.reject(~np.isnan(numbers.values), f"is in {numbers.unit}, not {unit}.", column)
    elif size != 1:
        reading.notes.append(f"{quoted(column.name)} was converted from {numbers.unit} to {unit}.")
    return numbers.values * (size or 1)


def _plain_numbers(reading: Reading, column: Column) -> Array | None:
    """The quick way, for bare numbers with a beyond-doubt decimal sign; None for any others."""
    signs = _evidence([split_number(cell) for cell in column.sample])
    style = reading.options.decimal or (signs.pop() if len(signs) == 1 else None)
    cells = column.cells
    content, edges = raw_bytes(cells)
    if style != "point" and (content == ord(".")).any():
        return None
    if style == "comma":
        pointed = content.copy()
        pointed[content == ord(",")] = ord(".")
        cells = pa.StringArray.from_buffers(len(cells), pa.py_buffer(edges), pa.py_buffer(pointed))
    if (empty := edges[1:] == edges[:-1]).any():
        cells = pc.if_else(empty, None, cells)
    try:
        # Arrow releases the interpreter's lock, so two halves convert at once.
        with ThreadPoolExecutor(2) as pool:
            halves = cells[: len(cells) // 2], cells[len(cells) // 2 :]
            converted = pool.map(lambda half: half.cast(pa.float64()), halves)
            values = np.concatenate([half.to_numpy(zero_copy_only=False) for half in converted])
    except pa.ArrowInvalid:
        return None
    if style == "comma":
        reading.facts.append(f"Decimal comma in {quoted(column.name)}")
    return None if np.isinf(values).any() else values


def _written_numbers(reading: Reading, column: Column, infinite: bool, physical: bool) -> Numbers:
    cells, which = column.distinct
    written = [split_number(cell) for cell in cells]
    if not physical:
        written = [None if cell and physical_unit(cell.unit) else cell for cell in written]
    style = _decimal_sign(reading, column, cells, written)
    given = reading.options.decimal is not None

    def value(cell: Written | None) -> float:
        if cell is None:
            return np.nan
        first, second = (cell.point, cell.comma) if style == "point" else (cell.comma, cell.point)
        # A workbook's own numbers always come with a point, whatever its text cells use.
        lenient = not given or reading.table.separator is None
        return first if first is not None else second if second is not None and lenient else np.nan

    values = np.array([value(cell) for cell in written])
    endless = ("inf", "+inf", "infinity", "∞") if infinite else ()
    empty = np.array([is_missing(cell) or cell.lower() in endless for cell in cells])
    unreadable = ~np.isfinite(values) & ~empty
    reading.reject(unreadable[which], "is not a number.", column)
    values[unreadable] = np.nan
    if style == "comma" and any(cell and cell.point != cell.comma for cell in written):
        reading.facts.append(f"Decimal comma in {quoted(column.name)}")

    units = [cell.unit if cell else "" for cell in written]
    unit = name_and_unit(column.header)[1] if physical else unit_in_header(column.header)
    if any(cell and not cell.unit for cell in written) and unit != "s":
        # Among bare numbers, an 's' may as well stand for 'suspended'.
        reading.reject((np.array(units) == "s")[which], "may be seconds or a suspension.", column)
        units = [own if own != "s" else "" for own in units]
    if used := Counter(filter(None, units)):
        # Bare numbers are in the header's unit, or else in the cells' only unit.
        bare = unit or (next(iter(used)) if len(used) == 1 else "")
        unit = unit or min(used, key=lambda name: (name != "h", -used[name], name))
        sizes = np.array([factor(own or bare, unit) or np.nan for own in units])
        unclear = np.isnan(sizes) & ~np.isnan(values)
        reading.reject(unclear[which], f"is not in a unit that clearly converts to {unit}.", column)
        values = values * sizes
        if set(used) != {unit}:
            reading.notes.append(
                f"{quoted(column.name)} mixes units. All were converted to {unit}."
            )
    marks = np.array([cell.mark if cell else "" for cell in written])
    return Numbers(values[which], unit, marks[which] if (marks != "").any() else None)


def _evidence(written: list[Written | None]) -> set[str]:
    """The decimal signs that some cell can only be read with."""
    return {
        "point" if cell.comma is None else "comma"
        for cell in written
        if cell and (cell.point is None or cell.comma is None)
    }


def _decimal_sign(
    reading: Reading, column: Column, cells: list[str], written: list[Written | None]
) -> str:
    if reading.options.decimal:
        return reading.options.decimal
    table = reading.table
    signs = _evidence(written)
    doubtful = [
        (plain(text), cell)
        for text, cell in zip(cells, written, strict=True)
        if cell and None not in (cell.point, cell.comma) and cell.point != cell.comma
    ]
    if not signs and doubtful:
        others = (other for other in table.columns if other.kind == "number")
        signs = _evidence([split_number(cell) for other in others for cell in other.sample])
    if len(signs) == 1 or not doubtful:
        return signs.pop() if len(signs) == 1 else "point"
    if not signs and all("," not in text for text, _ in doubtful):
        # A program that writes 950 without decimals would not write 1.2 as 1.200.
        mixed = len(doubtful) < sum(cell is not None for cell in written)
        padded = any(re.search(r"\.\d\d0", text) for text, _ in doubtful)
        if table.separator == "," and not (mixed and padded):
            return "point"
        if table.separator in ("", " ", "\t", "|") and not mixed:
            reading.notes.append(
                f"In {quoted(column.name)}, the point in {quoted(doubtful[0][0])} was read as a"
                " decimal point. If it separates thousands, set the decimal sign to comma."
            )
            return "point"
    text, cell = doubtful[0]
    row = table.rows[column.distinct[1] == written.index(cell)][0]
    readings = {"point": cell.point, "comma": cell.comma}
    small, large = sorted(f"{value:.10g}" for value in readings.values())
    raise ChoiceQuestion(
        f"Row {row}, column {quoted(column.name)}: is {quoted(text)} {small} or {large}?",
        "--decimal point or --decimal comma",
        {f"{value:.10g} (decimal {sign})": {"decimal": sign} for sign, value in readings.items()},
    )
