"""The remaining-life page's data and settings."""

from dataclasses import dataclass, replace

import pandas as pd
import streamlit as st

from pages.ui.data_picker import DataKind, Source
from pages.ui.editor import kept_editor
from pages.ui.life.inputs import choose_confidence
from pages.ui.memory import KEEP, remember
from pages.ui.monitor.link import current_link, example_link
from pages.ui.plain_text import escaped
from relia_core.degradation.data import ALL_TIMES, WearData
from relia_core.degradation.joining import join_states, mix_for_states
from relia_core.degradation.law import PROCESSES
from relia_core.degradation.outlook import Asked
from relia_core.degradation.scenarios import SCENARIOS, Scenario
from relia_core.degradation.stress_mix import StressMix
from relia_core.errors import ReliaError
from relia_core.examples import WEAR_EXAMPLES, WEAR_TEMPLATE
from relia_core.figures.description import with_unit
from relia_core.formatting import level
from relia_core.monitoring.states import Harm
from relia_core.tables.wear.roles import ROLES, guess_roles

WEAR = DataKind(
    "wear",
    WEAR_EXAMPLES,
    WEAR_TEMPLATE,
    dict.fromkeys(("Unit", "Hours", "Wear", "State"), ()),
    ROLES,
    guess_roles,
)
_ORIGINS = ("This file", "The control charts", "No states")


@dataclass(frozen=True, eq=False)
class Stated:
    """The readings with their states, and the stresses behind those where a log is at hand."""

    data: WearData
    mix: StressMix | None = None
    harms: tuple[Harm, ...] = ()
    log_name: str = ""
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Model:
    """The expert's choices."""

    process: str
    separate: bool
    accelerating: bool
    alone: bool
    fitted_stresses: bool


def choose_threshold(data: WearData, source: Source) -> float | None:
    """The reading at which a part has failed. Only an example brings its own."""
    known = source.example.settings["threshold"] if source.example else None
    return st.number_input(
        escaped(with_unit("Failure threshold", data.wear_unit)),
        -1e15,
        1e15,
        known,
        format="%g",
        key=f"failure threshold.{source.serial}",
        help="The reading at which a part counts as failed.",
        placeholder="Enter the reading",
        **KEEP,
    )


def choose_states(data: WearData, source: Source) -> Stated:
    """States from the file's own column, from the monitor page, or none."""
    origins = _ORIGINS[1:][::-1] if data.states == (ALL_TIMES,) else _ORIGINS
    origin = st.selectbox(
        "Stress states from",
        origins,
        key=f"states from.{source.serial}.{len(origins)}",
        help="The control charts' states are joined to the readings by time and by asset.",
        **KEEP,
    )
    link = current_link()
    # An example's stresses must never enter a forecast for the user's own parts.
    if link and link.is_example and not source.example:
        link = None

    def build() -> Stated:
        if origin == "No states":
            return Stated(data.without_states())
        if origin == "The control charts":
            if link is None:
                raise ReliaError("Load your stress log on the page 'Control charts' first.")
            joined = join_states(data, link.logs, link.judge, link.harms)
            return Stated(joined.data, joined.mix, tuple(link.harms), link.name, joined.notes)
        own = source.example.settings.get("stress log") if source.example else None
        for offered in (link, *(example_link(one) for one in own or ())):
            if offered and (found := mix_for_states(data.states, offered.log, offered.harms)):
                return Stated(data, *found, offered.name)
        return Stated(data)

    return remember("stated", (data, origin, link), build, "Joining the states…")


def choose_scenario(data: WearData) -> str:
    """What the states will be from now on."""
    if len(data.states) == 1:
        return "mix"
    return st.selectbox(
        "From now on", list(SCENARIOS), 0, SCENARIOS.__getitem__, "scenario", **KEEP
    )


def choose_schedule(data: WearData) -> Scenario:
    """The planned states, each for a time."""
    column = with_unit("For", data.time_unit)
    start = pd.DataFrame({"State": data.states[:2][::-1], column: [2 * data.interval] * 2})
    st.caption("The planned states, in order. The last one lasts for good.")
    config = {
        "State": st.column_config.SelectboxColumn(options=data.states, required=True),
        column: st.column_config.NumberColumn(min_value=0.0, required=True),
    }
    rows = kept_editor(start, f"schedule.{data.states}.{data.interval}", config)
    return Scenario(
        "schedule",
        schedule=tuple((float(time), str(name)) for name, time in rows.itertuples(index=False)),
    )


def choose_asked(data: WearData) -> Asked:
    """The next inspection, the accepted risk and the confidence."""
    horizon = st.number_input(
        escaped(with_unit("Next inspection in", data.time_unit)),
        data.interval / 1000,
        data.interval * 1000,
        data.interval,
        data.interval / 4,
        "%g",
        f"horizon.{data.interval}",
        "Counted from the unit's last reading.",
        **KEEP,
    )
    risk = st.select_slider(
        "Accepted risk",
        (0.001, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2),
        0.01,
        level,
        key="risk",
        help="The chance of a failure before the inspection that you can live with.",
        **KEEP,
    )
    return Asked(choose_confidence(), horizon, risk)


def choose_model() -> Model:
    """The expert options."""
    processes = {"auto": "Automatic", **PROCESSES}

    def tick(label: str, key: str, help: str) -> bool:
        return st.checkbox(label, key=key, help=help, **KEEP)

    with st.expander("Expert options"):
        process = st.selectbox(
            "Process",
            list(processes),
            0,
            processes.__getitem__,
            "process",
            "Automatic takes the Wiener process where over a tenth of the readings go back.",
            **KEEP,
        )
        model = Model(
            process,
            tick("A scale for each state", key="separate", help="Otherwise only the rate differs."),
            tick("Accelerating wear", key="accelerating", help="Wear grows as a power of age."),
            tick(
                "Fit this unit by itself",
                key="alone",
                help="For a fleet whose units wear differently.",
            ),
            tick(
                "Fit distributions to the stresses",
                key="fitted stresses",
                help="Normal or Poisson, in place of the log's own readings.",
            ),
        )
    return replace(model, separate=False, accelerating=False) if process == "wiener" else model
