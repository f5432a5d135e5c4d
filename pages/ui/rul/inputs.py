"""The remaining-life page's data and settings."""

from dataclasses import dataclass, replace

import pandas as pd
import streamlit as st

from pages.ui import controls
from pages.ui.data_picker import DataKind
from pages.ui.editor import kept_editor
from pages.ui.life.inputs import choose_confidence
from pages.ui.memory import remember
from pages.ui.monitor.link import current_link, example_link
from pages.ui.study.source import Source
from relia_core.degradation.data import ALL_TIMES, WearData
from relia_core.degradation.joining import join_states, mix_for_states
from relia_core.degradation.law import PROCESSES
from relia_core.degradation.outlook import Asked
from relia_core.degradation.scenarios import SCENARIOS, Scenario
from relia_core.degradation.stress_mix import StressMix
from relia_core.errors import ReliaError
from relia_core.examples import WEAR_EXAMPLES, WEAR_TEMPLATE
from relia_core.figures.description import with_unit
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
_ORIGINS = {"file": "This file", "none": "No states", "charts": "The control charts"}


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
    return controls.number(
        "wear.threshold",
        with_unit("Failure threshold", data.wear_unit),
        known,
        -1e15,
        1e15,
        help="The reading at which a part counts as failed.",
        placeholder="Enter the reading",
    )


def choose_states(data: WearData, source: Source) -> Stated:
    """States from the file's own column, from the monitor page, or none."""
    has_states = data.states != (ALL_TIMES,)
    origin = controls.select(
        "wear.states from",
        "Stress states from",
        {name: text for name, text in _ORIGINS.items() if has_states or name != "file"},
        help="The control charts' states are joined to the readings by time and by asset.",
    )
    link = None if origin == "none" else current_link(for_example=bool(source.example))

    def build() -> Stated:
        if origin == "none":
            return Stated(data.without_states())
        if origin == "charts":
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
    return controls.select("rul.scenario", "From now on", SCENARIOS)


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


def choose_asked(data: WearData) -> Asked:
    """The next inspection, the accepted risk and the confidence."""
    horizon = controls.number(
        ("wear.horizon", data.time_unit),
        with_unit("Next inspection in", data.time_unit),
        data.interval,
        data.interval / 1000,
        data.interval * 1000,
        data.interval / 4,
        help="Counted from the unit's last reading.",
    )
    risk = controls.percentage(
        "rul.risk",
        "Accepted risk",
        (0.001, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2),
        0.01,
        help="The chance of a failure before the inspection that you can live with.",
    )
    return Asked(choose_confidence(), horizon, risk)


def choose_model() -> Model:
    """The expert options."""
    with st.expander("Expert options"):
        process = controls.select(
            "rul.process",
            "Process",
            {"auto": "Automatic", **PROCESSES},
            help="Automatic takes the Wiener process where over a tenth of the readings go back.",
        )
        model = Model(
            process,
            controls.tick(
                "rul.separate", "A scale for each state", help="Otherwise only the rate differs."
            ),
            controls.tick(
                "rul.accelerating", "Accelerating wear", help="Wear grows as a power of age."
            ),
            controls.tick(
                "rul.alone",
                "Fit this unit by itself",
                help="For a fleet whose units wear differently.",
            ),
            controls.tick(
                "rul.fitted stresses",
                "Fit distributions to the stresses",
                help="Normal or Poisson, in place of the log's own readings.",
            ),
        )
    return replace(model, separate=False, accelerating=False) if process == "wiener" else model
