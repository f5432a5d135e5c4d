"""Header words that mean the same in every kind of table. They match folded headers."""

import re

import numpy as np

from relia_core.tables.cells.column import Column
from relia_core.tables.cells.numbers import split_number

ASSET = (
    r"asset|equip|machine|^unit|^tag\b|fleet|serial|vehicle|\bpump|functional loc|anlage"
    r"|^(engine|motor|truck|turbine|system|car|bus|aircraft) (number|no|nr|id)$|^(equnr|tplnr)$"
    r"|maschine|gerat|maquina|activo|تجهیز|دستگاه|ماشین"
)
ELAPSED = (
    r"\b(time|timestamp|t|date|hours?|hrs|h|days?|min|minutes?|seconds?|weeks?|months?|years?|age|cycles?|km|datum"
    r"|temps|heures?|jours?|tiempo|horas?|fecha|dias?)\b|zeit|stunden|زمان|تاریخ|ساعت|روز"
)
SERIAL = (
    r"^(no|nr|id|index|row|obs|observation|reading|record|unnamed 0|ردیف)( (no|nr|id|number))?$"
)


def says(column: Column, pattern: str) -> bool:
    """Whether the header matches a pattern."""
    return re.search(pattern, column.words) is not None


def advances(column: Column) -> bool:
    """Whether the first numbers mostly move one way, as a time does and a measurement does not."""
    cells = filter(None, map(split_number, column.cells[:400].to_pylist()))
    steps = np.diff([cell.comma if cell.point is None else cell.point for cell in cells])
    rising, falling = (steps > 0).sum(), (steps < 0).sum()
    return bool(min(rising, falling) <= 0.25 * (rising + falling))
