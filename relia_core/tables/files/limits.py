"""The largest inputs that are read. docs/input.md states them for users."""

from relia_core.errors import DataError

MEGABYTE = 2**20
MOST_BYTES = 200 * MEGABYTE
MOST_UNPACKED_BYTES = 1000 * MEGABYTE
MOST_STUDY_BYTES = 2000 * MEGABYTE
MOST_ROWS = 2_000_000
MOST_COLUMNS = 500
MOST_CELLS = 50_000_000
# Room for titles, a header and totals around the largest table.
_SPARE_ROWS = 100


def check_bytes(size: int) -> None:
    """Refuse a file that is too large."""
    if size > MOST_BYTES:
        raise DataError(
            f"The file is larger than the limit of {MOST_BYTES // MEGABYTE} MB. Remove the columns"
            " that are not needed, or split it."
        )


def check_shape(rows: int, columns: int) -> None:
    """Refuse a table that is too long or too wide."""
    for found, most, spare, what in (
        (rows, MOST_ROWS, _SPARE_ROWS, "rows"),
        (columns, MOST_COLUMNS, 0, "columns"),
        (rows * columns, MOST_CELLS, 0, "cells"),
    ):
        if found > most + spare:
            raise DataError(
                f"The table spans {found:,} {what}; the limit is {most:,}. Remove what is not"
                " needed, stray cells far from the data included, or merge equal rows with a"
                " count column."
            )
