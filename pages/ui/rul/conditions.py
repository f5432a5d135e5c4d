"""How stress enters the forecast: as quantities from a log, as states, or not at all."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

import pandas as pd
import streamlit as st

from pages.ui import controls
from pages.ui.editor import kept_editor
from pages.ui.memory import remember
from pages.ui.monitor.inputs import STRESSES
from pages.ui.monitor.link import current_link, example_link
from pages.ui.reading.panel import read_source
from pages.ui.rul.files import example_logs
from pages.ui.study.source import Source
from relia_core.degradation.data import ALL_TIMES, WearData
from relia_core.degradation.scenarios import SCENARIOS, Scenario
from relia_core.degradation.states.joining import join_states, mix_for_states
from relia_core.degradation.states.stress_mix import StressMix
from relia_core.degradation.stresses.exposure import Exposure
from relia_core.errors import DataError, ReliaError
from relia_core.formatting import with_unit
from relia_core.monitoring.log import StressLog
from relia_core.monitoring.states import Harm
from relia_core.tables.stress.reader import read_stresses


@dataclass(frozen=True, eq=False)
class Stressed:
    """The readings with their stress ``logs``, or with their states.

    ``mix`` has the stresses behind the states, where a log of them is at hand.
    """

    data: WearData
    logs: Mapping[str, StressLog] | None = None
    mix: StressMix | None = None
    harms: tuple[Harm, ...] = ()
    log_name: str = ""
    notes: tuple[str, ...] = ()


def choose_origin(data: WearData, *, has_log: bool) -> str:
    """Where the stress comes from."""
    origins = {"file": "States in this file"} if data.states != (ALL_TIMES,) else {}
    if has_log:
        origins["log"] = "The stress log"
    return controls.select(
        "wear.states from",
        "Stress",
        origins | {"none": "Not used", "charts": "States in the control charts"},
        help="A stress log gives the wear rate at any level of stress, and operating limits."
        " States give one rate for each, such as in control or hot.",
    )


def with_log(data: WearData, source: Source, log: Source | None) -> Stressed | None:
    """The readings with their stress log; None after showing why that cannot be read."""
    notes: tuple[str, ...] = ()
    if source.example:
        own = source.example.settings["stresses"]
        logs, name = example_logs(own), own.title
    elif log and (read := read_source(STRESSES, log, read_stresses)):
        logs, name = read.logs, log.name
        notes = tuple(f"Stress log: {note}" for note in read.account.notes)
    else:
        return None

    def build() -> Stressed:
        # The log may have been loaded for the control charts, and be of other machines.
        try:
            Exposure(data, logs)
        except DataError as error:
            return Stressed(data.without_states(), notes=(f"{name} is not used. {error}",))
        return Stressed(data, logs, log_name=name, notes=notes)

    return remember("stressed", (data, source, log, notes, *logs.values()), build, "")


def with_states(data: WearData, source: Source, origin: str) -> Stressed:
    """States from the file's own column, from the monitor page, or none."""
    link = None if origin == "none" else current_link(for_example=bool(source.example))

    def build() -> Stressed:
        if origin == "none":
            return Stressed(data.without_states())
        if origin == "charts":
            if link is None:
                raise ReliaError("Open your stress log on the page 'Control charts' first.")
            joined = join_states(data, link.logs, link.judge, link.harms)
            return Stressed(
                joined.data, None, joined.mix, tuple(link.harms), link.name, joined.notes
            )
        own = source.example.settings.get("stress log") if source.example else None
        for offered in (link, *(example_link(one) for one in own or ())):
            if offered and (found := mix_for_states(data.states, offered.log, offered.harms)):
                return Stressed(data, None, *found, offered.name)
        return Stressed(data)

    return remember("stressed", (data, origin, link), build, "Joining the states…")


def choose_future(stressed: Stressed, source: Source, usual: str) -> str:
    """The kind of scenario: what the conditions will be from now on."""
    choose = partial(controls.select, label="From now on")
    if stressed.logs:
        futures = {"present": SCENARIOS["present"], "mix": "As over its whole log"}
        return choose("wear.future", options=futures)
    if len(stressed.data.states) == 1:
        return usual
    preset = source.example.settings if source.example else {}
    return choose("rul.scenario", options=SCENARIOS, default=preset.get("scenario", usual))


def choose_schedule(data: WearData) -> Scenario:
    """The planned states, each for a time."""
    start = pd.DataFrame({"State": data.states[:2][::-1], "For": [2 * data.interval] * 2})
    st.caption("The planned states, in order. The last one lasts for good.")
    config = {
        "State": st.column_config.SelectboxColumn(options=data.states, required=True),
        "For": st.column_config.NumberColumn(
            with_unit("For", data.time_unit), min_value=0.0, required=True
        ),
    }
    rows = kept_editor(("wear.schedule", data.time_unit, *data.states), start, config)
    return Scenario(
        "schedule",
        schedule=tuple((float(time), str(name)) for name, time in rows.itertuples(index=False)),
    )
