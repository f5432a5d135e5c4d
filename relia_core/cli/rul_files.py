"""The files of `relia rul`: wear readings, and perhaps histories and a stress log."""

import argparse
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from relia_core.cli.file_options import read_options
from relia_core.degradation.data import WearData
from relia_core.degradation.histories.pooling import with_histories
from relia_core.errors import DataError
from relia_core.monitoring.log import StressLog
from relia_core.tables.options import ReadOptions
from relia_core.tables.reading import Account
from relia_core.tables.stress import roles as stress_roles
from relia_core.tables.stress.reader import read_stresses
from relia_core.tables.table import Table, read_file, read_table
from relia_core.tables.wear import roles as wear_roles
from relia_core.tables.wear.reader import Purpose, read_wear

R = TypeVar("R")


@dataclass(frozen=True, eq=False)
class WearFiles:
    """``accounts`` pairs each file with how it was read. The wear readings come first."""

    data: WearData
    logs: Mapping[str, StressLog] | None
    accounts: list[tuple[Path, Account]]

    @property
    def notes(self) -> tuple[str, ...]:
        """The warnings, those of a further file behind its name."""
        (_, first), *others = self.accounts
        further = (f"{path.name}: {note}" for path, one in others for note in one.notes)
        return (*first.notes, *further)


def read_files(given: argparse.Namespace) -> WearFiles:
    """The reading options apply to every file, and a role to each file that has its column."""
    options, no_threshold = read_options(given), given.threshold is None
    taken: set[str] = set()

    def further(path: Path, roles: Mapping[str, str], read: Callable[[Table, ReadOptions], R]) -> R:
        with _named(path):
            table = read_table(read_file(path), options)
            own = {
                name: role
                for name, role in options.roles.items()
                if role in roles and _has_column(table, name)
            }
            taken.update(own)
            return read(table, replace(options, roles=own))

    history = stresses = None
    if given.history:
        purpose = Purpose(no_threshold, all_failed=True)
        history = further(given.history, wear_roles.ROLES, partial(read_wear, purpose=purpose))
    if given.stresses:
        stresses = further(given.stresses, stress_roles.ROLES, read_stresses)
    table = read_table(read_file(given.file), options)
    roles = {
        name: role
        for name, role in options.roles.items()
        if name not in taken or (role in wear_roles.ROLES and _has_column(table, name))
    }
    read = read_wear(table, replace(options, roles=roles), Purpose(no_threshold, histories=history))
    reads = ((given.file, read), (given.history, history), (given.stresses, stresses))
    return WearFiles(
        with_histories(read.data, history.data) if history else read.data,
        stresses.logs if stresses else None,
        [(path, one.account) for path, one in reads if one],
    )


def _has_column(table: Table, name: str) -> bool:
    with suppress(DataError):
        return bool(table.column(name))
    return False


@contextmanager
def _named(path: Path) -> Iterator[None]:
    try:
        yield
    except DataError as error:
        raise DataError(f"{path.name}: {error}") from error
