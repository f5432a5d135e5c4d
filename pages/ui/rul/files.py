"""The remaining-life page's files: wear readings, units that ran to failure, and a stress log."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

import streamlit as st

from pages.ui.data_picker import DataKind, pick_own_file
from pages.ui.memory import remember
from pages.ui.monitor.inputs import STRESSES
from pages.ui.plain_text import escaped
from pages.ui.reading.panel import read_source
from pages.ui.study.source import Source
from pages.ui.study.state import work
from relia_core.degradation.data import WearData
from relia_core.degradation.fitting import require_steps
from relia_core.degradation.histories.pooling import with_histories
from relia_core.examples import WEAR_EXAMPLES, WEAR_TEMPLATE, Example
from relia_core.monitoring.log import StressLog
from relia_core.tables.stress.reader import read_stresses
from relia_core.tables.table import read_table
from relia_core.tables.wear.reader import Purpose, WearReading, read_wear
from relia_core.tables.wear.roles import ROLES, guess_roles

WEAR = DataKind(
    "wear",
    WEAR_EXAMPLES,
    WEAR_TEMPLATE,
    dict.fromkeys(("Unit", "Hours", "Wear", "State"), ()),
    ROLES,
    guess_roles,
)
HISTORY = replace(WEAR, name="history", examples=())


@dataclass(frozen=True)
class Readings:
    """The wear readings with any histories behind them, their credit, and the reader's notes."""

    data: WearData
    credit: str
    notes: tuple[str, ...]


def pick_further_files(source: Source) -> tuple[Source | None, Source | None]:
    """The user's histories and stress log. They never go with an example's readings."""
    with st.expander("Add failures or a stress log"):
        history = pick_own_file(
            HISTORY,
            "Units that ran to failure",
            "Readings like those above, in which each unit failed at its last one.",
        )
        if history:
            remove = partial(work().drop, HISTORY.name)
            st.button(escaped(f"Remove {history.name}"), on_click=remove, type="tertiary")
        log = pick_own_file(
            STRESSES,
            "Stress log",
            "Temperatures, loads and the like over time. The control charts use the same file.",
        )
    if source.example and (history or log):
        st.caption("Your other files are used once you load your own wear readings.")
    return (None, None) if source.example else (history, log)


def read_readings(source: Source, history: Source | None) -> Readings | None:
    """None after showing why a file cannot be read."""
    no_threshold = work().get("wear.threshold") is None
    own, past = st.container(), None
    if history:
        past = _read(HISTORY, history, Purpose(no_threshold, all_failed=True))
        if past is None:
            return None
    with own:
        read = _read(WEAR, source, Purpose(no_threshold, histories=past))
    if read is None:
        return None
    readings = Readings(read.data, source.credit, read.account.notes)
    if history and past:
        data = remember("pooled", (read, past), partial(with_histories, read.data, past.data), "")
        notes = (*readings.notes, *(f"Histories: {note}" for note in past.account.notes))
        readings = Readings(data, f"{source.credit} Histories: {history.name}.", notes)
    require_steps(readings.data)
    return readings


def example_logs(example: Example) -> Mapping[str, StressLog]:
    """The stress log that comes with an example."""

    def read() -> Mapping[str, StressLog]:
        return read_stresses(read_table(example.content, example.options), example.options).logs

    return remember("example log", example, read, "")


def _read(kind: DataKind, source: Source, purpose: Purpose) -> WearReading | None:
    kind = replace(kind, guess_roles=purpose.roles)
    return read_source(kind, source, partial(read_wear, purpose=purpose), purpose)
