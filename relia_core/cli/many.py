"""Do one job for each of many items, on several cores where that pays."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import TypeVar

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")
# Fewer items than this would not repay the start of another process.
_LEAST_EACH = 250
_MOST_WORKERS = 4
_CHUNK = 25


def for_each(job: Callable[[Item], Outcome], items: Sequence[Item]) -> list[Outcome]:
    """The outcomes in order. The job, the items and the outcomes must all be fit to pickle."""
    workers = min(os.cpu_count() or 1, _MOST_WORKERS, len(items) // _LEAST_EACH)
    if workers > 1:
        try:
            pool = ProcessPoolExecutor(workers)
        except (OSError, NotImplementedError):
            # Some containers have none of the locks that processes share.
            return list(map(job, items))
        with pool:
            return list(pool.map(job, items, chunksize=_CHUNK))
    return list(map(job, items))
