"""Read a file or a DataFrame as the pages and the commands do."""

import os
import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

import pandas as pd

from relia_core.degradation.data import WearData
from relia_core.degradation.histories.pooling import with_histories
from relia_core.errors import DataError
from relia_core.life.data import LifeData
from relia_core.monitoring.log import StressLog
from relia_core.tables.files.joining import File, read_tables
from relia_core.tables.life.reader import read_life
from relia_core.tables.options import Question, ReadOptions
from relia_core.tables.stress import reader as stress_reader
from relia_core.tables.table import Table, read_file
from relia_core.tables.wear import reader as wear_reader

R = TypeVar("R")
Data: TypeAlias = str | os.PathLike[str] | pd.DataFrame
_IN_PYTHON = (
    ' In Python, --column NAME=ROLE is roles={"NAME": "ROLE"}, --means is meanings, and the other'
    " options are keywords of the same name."
)


def read_lives(data: Data, *, assets: Data | None = None, **options: Any) -> LifeData:
    """Read failure records, a work-order log or warranty returns.

    Parameters
    ----------
    data
        The path of a CSV, text or Excel file, or a DataFrame.
    assets
        For a log, a register of all assets.
    **options
        What a message asks for, such as ``until="2025-06-30"`` or ``roles={"Cycles": "time"}``.

    Returns
    -------
    LifeData
        For ``fit_life``. Rows left out and doubts about the reading are given as warnings.

    Examples
    --------
    >>> import pandas as pd
    >>> from relia_core import read_lives
    >>> table = pd.DataFrame({"Hours": [120, 340, 500], "Status": ["F", "F", "S"]})
    >>> read_lives(table)
    <LifeData of 3 units: 2 failed, 1 suspended>
    """
    return read_with(read_life, data, options, assets).data


def read_wear(data: Data, *, history: Data | None = None, **options: Any) -> WearData:
    """Read wear readings of one unit or a fleet.

    Parameters
    ----------
    data
        The path of a CSV, text or Excel file, or a DataFrame.
    history
        Readings of units that ran to failure, each ending at its last one.
    **options
        As for ``read_lives``. They hold for both tables.

    Returns
    -------
    WearData
        For ``fit_wear``.

    Examples
    --------
    >>> import pandas as pd
    >>> from relia_core import read_wear
    >>> read_wear(pd.DataFrame({"Hours": [0, 100, 200], "Wear (mm)": [0.0, 0.2, 0.5]}))
    <WearData: 3 readings of 1 unit>
    """
    purpose = wear_reader.Purpose(no_threshold=True)
    if history is None:
        return read_with(partial(wear_reader.read_wear, purpose=purpose), data, options).data
    past = read_with(
        partial(wear_reader.read_wear, purpose=replace(purpose, all_failed=True)), history, options
    )
    own = read_with(
        partial(wear_reader.read_wear, purpose=replace(purpose, histories=past)), data, options
    )
    return with_histories(own.data, past.data)


def read_stresses(data: Data, **options: Any) -> dict[str, StressLog]:
    """Read a log of temperatures, loads or other stresses.

    Parameters
    ----------
    data
        The path of a CSV, text or Excel file, or a DataFrame.
    **options
        As for ``read_lives``.

    Returns
    -------
    dict
        Each asset's log by its name, which is '' where the table names none. Pass the whole of it
        to ``control_chart`` or ``fit_wear``.

    Examples
    --------
    >>> import pandas as pd
    >>> from relia_core import read_stresses
    >>> read_stresses(pd.DataFrame({"Temperature (°C)": [61.2, 60.4, 62.0]}))
    {'': <StressLog: 3 samples of Temperature>}
    """
    return read_with(stress_reader.read_stresses, data, options).logs


def read_with(
    reader: Callable[[Table, ReadOptions], R],
    data: Data,
    given: dict[str, Any],
    assets: Data | None = None,
) -> R:
    """What a reader makes of the data. Its notes become warnings."""
    options = _options(given)
    if isinstance(data, pd.DataFrame):
        options = replace(
            options, separator="comma", header_row=1, decimal=options.decimal or "point"
        )
    try:
        table = read_tables([_file(data)], options, None if assets is None else _file(assets))
        read: Any = reader(table, options)
    except Question as question:
        raise DataError(f"{question}{_IN_PYTHON}") from None
    for note in read.account.notes:
        warnings.warn(str(note), stacklevel=3)
    return read


def _options(given: dict[str, Any]) -> ReadOptions:
    """Dates may be given as objects, and a single label or word without its list."""

    def listed(words: Any) -> tuple[str, ...]:
        return tuple(map(str, words)) if isinstance(words, list | tuple | set) else (str(words),)

    options = ReadOptions(**given)
    return replace(
        options,
        until=options.until and str(options.until),
        commissioned=options.commissioned and str(options.commissioned),
        meanings={str(word): meaning for word, meaning in options.meanings.items()},
        where={name: listed(labels) for name, labels in options.where.items()},
        containing=listed(options.containing),
        parts=listed(options.parts),
    )


def _file(data: Data) -> File:
    if not isinstance(data, pd.DataFrame):
        return File(Path(data).name, read_file(Path(data)))
    # An index with a name or with dates is a column like any other.
    if any(data.index.names) or isinstance(data.index, pd.DatetimeIndex):
        data = data.reset_index(names=[name or "Time" for name in data.index.names])
    for name in data.select_dtypes("timedelta"):
        data = data.assign(**{name: data[name] / pd.Timedelta(hours=1)}).rename(
            columns={name: f"{name} (h)"}
        )
    return File("DataFrame", data.to_csv(index=False).encode())
