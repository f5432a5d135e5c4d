"""Lives from a date of installation and a date of failure or removal in each row."""

import numpy as np

from relia_core.errors import DataError
from relia_core.tables.cells.date_columns import observation_day, read_dates
from relia_core.tables.cells.words import quoted
from relia_core.tables.life.lives import Lives
from relia_core.tables.life.status import Meanings
from relia_core.tables.life.vocabulary import status_meaning
from relia_core.tables.options import ChoiceQuestion
from relia_core.tables.reading import Reading


def from_dates(reading: Reading, status: Meanings | None) -> Lives:
    """Lives in days. A unit with no last date is suspended at the observation date."""
    first, failed_on = reading.column("installed"), reading.column("failed-on")
    ended_on = reading.columns("ended-on")
    assert first is not None
    last_columns = [*filter(None, [failed_on]), *ended_on]
    if not last_columns:
        raise DataError(f"{quoted(first.name)} gives the start of each life, but no date its end.")
    if not status and not failed_on:
        name = ended_on[0].name
        raise ChoiceQuestion(
            f"Is each date in {quoted(name)} a failure? No column says which units failed.",
            f'--column "{name}=failed-on", or --column "NAME=status" for a column that tells',
            {"Yes, each is a failure": {"roles": {name: "failed-on"}}},
        )
    # People write 'running' where the date of failure would go.
    cells = (cell for column in last_columns for cell in column.distinct[0])
    running_words = frozenset(cell for cell in cells if status_meaning(cell) == "suspension")
    start, *ends = read_dates(reading, [first, *last_columns], running_words)
    reading.require(first, ~np.isnan(start))
    end = np.fmax.reduce(ends[bool(failed_on) :]) if ended_on else ends[0]
    failed = np.zeros(len(start), dtype=bool)
    if failed_on:
        failed = ~np.isnan(ends[0])
        end = np.where(failed, ends[0], end)
    if status:
        failed = status.rows("failure", "found-failed", "interval")
        reading.reject(failed & np.isnan(end), "is needed for a failure.", last_columns[0])
    reading.reject(end < start, "the life ends before the date of installation.")

    running = np.isnan(end) & reading.kept
    if running.any() or reading.options.until:
        until = observation_day(
            reading,
            np.fmax.reduce(np.concatenate([start, end])),
            "Those with no last date are still running, and their ages depend on it.",
        )
        reading.leave_out(start >= np.floor(until) + 1, "installed after the observation date.")
        later = (end >= np.floor(until) + 1) & reading.kept
        if later.any():
            reading.notes.append(
                f"{later.sum():,} of the lives end after the observation date, and count as still"
                " running on that date."
            )
        end, failed = np.where(running | later, np.maximum(until, start), end), failed & ~later
    days = np.round(end - start, 8)
    lower = np.where(status.rows("found-failed") & failed, 0, days) if status else days
    origin = f"days from {quoted(first.name)} to {quoted(last_columns[0].name)}"
    return Lives(lower, np.where(failed, days, np.inf), "days", origin)
