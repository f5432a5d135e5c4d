"""A work-order log, read once for lives and for trends alike."""

from dataclasses import dataclass

from relia_core.tables.life.status import Meanings
from relia_core.tables.orders.amounts import Amounts, read_amounts
from relia_core.tables.orders.entries import Entries, read_entries, without_duplicates
from relia_core.tables.orders.fleet import Fleet, doubt_the_fleet, read_fleet
from relia_core.tables.orders.meanings import read_work
from relia_core.tables.reading import Reading


@dataclass(frozen=True, eq=False)
class Log:
    """``cost`` and ``downtime`` have a value for each row of the table, where the log has them.

    ``lines`` are the entries before each order was made to count once.
    """

    entries: Entries
    fleet: Fleet
    work: Meanings | None
    cost: Amounts | None
    downtime: Amounts | None
    lines: Entries


def read_log(reading: Reading, *, failures_only: bool = False) -> Log:
    """Where ``failures_only`` count, the meaning of planned work is not asked for."""
    work = read_work(reading, failures_only=failures_only)
    fleet, lines = read_fleet(reading, read_entries(reading, work))
    entries = without_duplicates(reading, lines)
    doubt_the_fleet(reading, entries, fleet)
    cost, downtime = read_amounts(reading, "cost"), read_amounts(reading, "downtime")
    return Log(entries, fleet, work, cost, downtime, lines)
