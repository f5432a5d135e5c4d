"""The designer's table of groups, and the what-if sliders on one of them."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from pages.ui import controls
from pages.ui.editor import kept_editor
from pages.ui.known_lives import known_lives
from pages.ui.plain_text import escaped
from pages.ui.study.state import work
from relia_core.examples import SYSTEM_EXAMPLE
from relia_core.formatting import number, slider_range, with_unit
from relia_core.systems.group import Group
from relia_core.tables.system_table import ACTIVE, STANDBY, TYPED, Row, read_groups

_LISTS = "One value, or one for each unit with ; between them."
_HELP = {
    "Needed": "How many units must work.",
    "β": f"The Weibull shape. {_LISTS}",
    "η": f"The characteristic life, with all the group's units running. {_LISTS}",
    "Ages": f"The present ages of working units. {_LISTS}",
    "Load exponent": "With j of n units left, each bears (n/j) to this power times its hazard.",
    "Multipliers": "In place of the exponent: the factor on hazard with 1; 2; 3... units left.",
    "Switch (%)": "In cold standby, the chance that a switch-over works.",
    "Common cause (%)": "The share of failures that take the whole group at once.",
    "Cost": "Of one unit.",
    "Weight": "Of one unit.",
}


def edit_groups(unit: str) -> tuple[list[Row], bool]:
    """The groups in the table, and whether they are still the example."""
    start, lives = pd.DataFrame(SYSTEM_EXAMPLE), known_lives()
    config = {name: st.column_config.Column(help=text) for name, text in _HELP.items()} | {
        "Life from": st.column_config.SelectboxColumn(
            options=[TYPED, *lives],
            default=TYPED,
            help="A fit from the Weibull or accelerated-test page replaces β and η.",
        ),
        "η": st.column_config.Column(with_unit("η", unit), help=_HELP["η"]),
        "Mode": st.column_config.SelectboxColumn(options=[ACTIVE, STANDBY], default=ACTIVE),
    }
    table = kept_editor("system.groups", start, config)
    st.caption("Scroll to the right for cost, weight, present ages and load multipliers.")
    for name in set(table["Life from"]) & set(lives):
        life = lives[name]
        st.caption(
            escaped(
                f"{name}: β {number(life.beta)}, η {number(life.eta)} {life.unit}, from"
                f" {life.failures:,} failures."
            )
        )
    return read_groups(table.to_dict("records"), lives, unit), work().get("system.groups") is None


def what_if(groups: list[Group], mission: float, unit: str) -> tuple[list[Group], int, float]:
    """The groups with one of them changed, which one that is, and the mission time."""
    names = [group.name for group in groups]
    place = names.index(
        controls.select("system.what-if group", "What if: change this group", names)
    )
    group = groups[place]
    count = len(group.units)
    typed = (count, group.needed, group.load_exponent)
    most = min(max(10, 2 * count), group.most_units)
    size = controls.what_if(("system.what-if units", group.name), typed, "Units, n", count, 1, most)
    name = ("system.what-if needed", group.name)
    # The slider for k has a range for each n, and keeps its value from one to the next.
    for other in range(1, most + 1):
        if other != size and isinstance(last := work().get((*name, *typed, other)), int):
            work().set((*name, *typed, size), min(last, size))
    start = min(group.needed, size)
    needed = controls.what_if(
        name, (*typed, size), "Needed, k", start, 1, max(size, 2), disabled=size == 1
    )
    needed = min(needed, size)
    shares_load = not (group.standby or group.multipliers)
    exponent = controls.what_if(
        ("system.what-if load", group.name),
        (*typed, shares_load),
        "Load sharing, exponent",
        group.load_exponent,
        0.0,
        5.0,
        0.1,
        help=_HELP["Load exponent"],
        disabled=not shares_load,
    )
    _, high, step = slider_range(0, 3 * mission)
    label = with_unit("What if: mission time", unit)
    time = controls.what_if(
        ("system.what-if mission",), (mission,), label, mission, step, high, step
    )
    if (size, needed, exponent) != (count, group.needed, group.load_exponent):
        group = replace(group.resized(size, needed), load_exponent=exponent)
    return [*groups[:place], group, *groups[place + 1 :]], place, time
