"""Several files or sheets as one table, one below the other."""

import hashlib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pyarrow as pa

from relia_core.errors import DataError
from relia_core.formatting import counted, listing
from relia_core.tables.cells.column import Column, label_key
from relia_core.tables.cells.words import quoted
from relia_core.tables.files.overlap import has_the_columns_of, overlap
from relia_core.tables.files.workbook import is_workbook, sheets_with_tables
from relia_core.tables.options import ALL_SHEETS, Question, ReadOptions
from relia_core.tables.table import LeftOut, Table, read_table

SOURCE = "Source"


@dataclass(frozen=True)
class File:
    """A file's name, and its bytes."""

    name: str
    content: bytes

    @cached_property
    def checksum(self) -> str:
        """The SHA-256, by which an auditor can tell the file from any other."""
        return hashlib.sha256(self.content).hexdigest()


def read_tables(files: Sequence[File], options: ReadOptions, register: File | None = None) -> Table:
    """The options frame the first file. The others, and the asset register, are framed by
    themselves."""
    parts: list[tuple[str, Table]] = []
    for place, file in enumerate(files):
        if options.sheet == ALL_SHEETS and is_workbook(file.content):
            for sheet in sheets_with_tables(file.content):
                name = f"{file.name}, {sheet}" if len(files) > 1 else sheet
                parts.append(
                    (name, _named(File(name, file.content), replace(options, sheet=sheet)))
                )
        elif place:
            parts.append((file.name, _named(file, ReadOptions(encoding=options.encoding))))
        else:
            parts.append((file.name, read_table(file.content, options)))
    table = parts[0][1] if len(parts) == 1 else _stacked(parts)
    return replace(table, register=_named(register, ReadOptions())) if register else table


def with_rows_added(
    table: Table, files: Sequence[File], options: ReadOptions, key: Sequence[str]
) -> Table:
    """Each file's rows follow the table's, and take the place of those that it has too."""
    for file in files:
        newer = _framed_like(table, file, options)
        kept = ~overlap(table, newer, key).superseded
        columns = tuple(
            Column(
                one.name,
                one.header,
                pa.concat_arrays([one.cells.filter(kept), newer.column(one.name).cells]),
            )
            for one in table.columns
        )
        twice = f", with {counted((~kept).sum(), 'row')} in place of the same earlier ones"
        part = f" of {file.name}"
        table = replace(
            table,
            columns=columns,
            rows=np.concatenate([_of(table.rows[kept], ""), _of(newer.rows, part)]),
            facts=(*table.facts, f"{quoted(file.name)} added{'' if kept.all() else twice}"),
            left_out=(
                *table.left_out,
                *(LeftOut(_of(one.rows, part), one.reason) for one in newer.left_out),
            ),
        )
    return table


def _framed_like(table: Table, file: File, options: ReadOptions) -> Table:
    for framing in (options, replace(options, sheet=None, header_row=None)):
        with suppress(DataError):
            if has_the_columns_of(table, newer := read_tables([file], framing)):
                return newer
    raise DataError(f"{file.name} lacks columns of the file to which it was added.")


def _named(file: File, options: ReadOptions) -> Table:
    try:
        return read_table(file.content, options)
    except Question as question:
        raise DataError(f"{file.name}: {question.text} Save that table by itself.") from question
    except DataError as error:
        raise DataError(f"{file.name}: {error}") from error


def _stacked(parts: list[tuple[str, Table]]) -> Table:
    """A further column says which part each row is from, and later parts name their rows so."""
    names = [name for name, _ in parts]
    names = [
        name + (f" ({n + 1})" if names.count(name) > 1 else "") for n, name in enumerate(names)
    ]
    tables = [table for _, table in parts]
    heads, facts = list(tables[0].columns), [f"{listing(list(map(quoted, names)))} joined"]
    blocks: list[dict[str, pa.Array]] = []
    for name, table in zip(names, tables, strict=True):
        partners = _partners(table.columns, heads)
        if not partners:
            raise DataError(
                f"{name} has no column in common with {names[0]}, so they cannot be joined."
            )
        for column in table.columns:
            if column.name not in partners:
                heads.append(column)
            elif column.words != (partner := partners[column.name]).words:
                facts.append(f"{quoted(column.name)} of {name} taken as {quoted(partner.name)}")
        blocks.append({partners.get(one.name, one).name: one.cells for one in table.columns})
    sizes = [len(table.rows) for table in tables]

    def cells(name: str) -> pa.Array:
        pairs = zip(blocks, sizes, strict=True)
        return pa.concat_arrays([block.get(name, pa.repeat("", size)) for block, size in pairs])

    columns = [Column(head.name, head.header, cells(head.name)) for head in heads]
    taken = any(column.name == SOURCE for column in columns)
    origins = pa.concat_arrays([pa.repeat(*pair) for pair in zip(names, sizes, strict=True)])
    columns.append(Column(f"{SOURCE} file" if taken else SOURCE, SOURCE, origins, is_source=True))
    pairs = list(zip(["", *(f" of {name}" for name in names[1:])], tables, strict=True))
    return replace(
        tables[0],
        columns=tuple(columns),
        rows=np.concatenate([_of(table.rows, name) for name, table in pairs]),
        facts=(*facts, *tables[0].facts),
        left_out=tuple(
            LeftOut(_of(one.rows, name), one.reason)
            for name, table in pairs
            for one in table.left_out
        ),
        doubt=" ".join(dict.fromkeys(table.doubt for table in tables)).strip(),
    )


def _of(rows: np.ndarray, part: str) -> np.ndarray:
    return rows.astype(str).astype(object) + part


def _partners(columns: Sequence[Column], heads: list[Column]) -> dict[str, Column]:
    """Columns match by their headers, or else by holding the same labels, or the only dates."""
    by_words = {head.words or head.name: head for head in heads}
    found = {
        one.name: by_words[words] for one in columns if (words := one.words or one.name) in by_words
    }
    for column in (one for one in columns if one.name not in found):
        free = [head for head in heads if head not in found.values() and head.kind == column.kind]
        labels = set(map(label_key, column.sample))
        if column.kind != "date":
            recur = len(labels) < len(column.sample)
            free = [
                head
                for head in free
                if recur and len(labels & set(map(label_key, head.distinct[0]))) > 0.6 * len(labels)
            ]
        if len(free) == 1:
            found[column.name] = free[0]
    return found
