"""Redundant systems."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from relia_core.analyses.system.layout_words import system_line
from relia_core.api.showing import as_plotly
from relia_core.errors import ReliaError, require_choice, require_fraction
from relia_core.figures.system import reliability_plot
from relia_core.systems.diagram import Diagram
from relia_core.systems.group import MOST_UNITS, Group, Repair, Unit
from relia_core.systems.repair.availability import Availability
from relia_core.systems.repair.model import RepairedSystem
from relia_core.systems.system import BlockSystem
from relia_core.tables.cells.words import listed_words

_TRAITS = ("needed", "load_exponent", "standby", "switch", "common_cause")


class System:
    """Groups of redundant Weibull units in a block diagram.

    Parameters
    ----------
    groups
        A mapping for each group, or a DataFrame with a row for each. ``beta`` and ``eta`` are
        needed. ``name``, ``units`` (1), ``needed`` (1), ``standby`` (False), ``switch`` (1),
        ``load_exponent`` (0) and ``common_cause`` (0) are as in ``relia system``. ``after`` lists
        the names that feed a group, or 'start'; without it a group follows the one before.
        ``repair_time`` is the mean of an exponential time. Only ``availability`` counts repairs.

    Examples
    --------
    >>> from relia_core import System
    >>> pumps = {"name": "Pumps", "units": 3, "beta": 1.25, "eta": 100}
    >>> round(System([pumps]).reliability(100), 3)
    0.747
    """

    def __init__(self, groups: Iterable[Mapping[str, Any]] | pd.DataFrame) -> None:
        if isinstance(groups, pd.DataFrame):
            groups = [row.dropna().to_dict() for _, row in groups.iterrows()]
        rows = list(groups)
        built = tuple(_group(number, one) for number, one in enumerate(rows, 1))
        after = [one.get("after", ()) for one in rows]
        lists = [listed_words(one) if isinstance(one, str) else one for one in after]
        self._system = BlockSystem(built, Diagram.named([one.name for one in built], lists))

    def __repr__(self) -> str:
        return f"System of {system_line(self._system, '')}"

    def reliability(self, time: float) -> float:
        """The chance of working from now until this time."""
        return self._system.reliability(time).item()

    def b_life(self, fraction: float) -> float:
        """The time by which the system has failed with this probability."""
        require_fraction("The fraction failed", fraction)
        return self._system.b_life(fraction)

    def mttf(self) -> float:
        """The mean time to the system's failure."""
        return self._system.mttf

    def availability(self, crews: int | None = None) -> float:
        """The long-run share of time for which it works. It is simulated where it is not exact."""
        system = RepairedSystem(self._system, crews)
        shortest = min(unit.eta for group in system.groups for unit in group.units)
        return 1 - Availability(system, 5 * shortest).long_run.unavailability

    def table(self, time: float) -> pd.DataFrame:
        """Each group's reliability, and the share of the risk that is gone if it never fails."""
        reliability, (_, removed) = (
            np.exp(-self._system.hazards(time)[:, 0]),
            self._system.importance(time),
        )
        names = [group.name for group in self._system.groups]
        return pd.DataFrame({"reliability": reliability, "risk_removed": removed}, index=names)

    def figure(self, time: float) -> go.Figure:
        """Reliability against time, with this time marked."""
        return as_plotly(reliability_plot(self._system, time, ""))


def _group(number: int, given: Mapping[str, Any]) -> Group:
    for key in given:
        require_choice(
            "property of a group",
            key,
            ("name", "units", "beta", "eta", "after", "repair_time", *_TRAITS),
        )
    if not {"beta", "eta"} <= given.keys():
        raise ReliaError(f"Group {number} needs its 'beta' and its 'eta'.")
    size, needed = given.get("units", 1), given.get("needed", 1)
    if not (1 <= size <= MOST_UNITS and size % 1 == needed % 1 == 0):
        raise ReliaError(
            f"In group {number}, 'units' and 'needed' must be whole numbers from 1 to"
            f" {MOST_UNITS:,}."
        )
    traits = {key: given[key] for key in _TRAITS if key in given}
    traits["needed"] = int(needed)
    traits["repair"] = Repair(given["repair_time"]) if "repair_time" in given else None
    units = (Unit(given["beta"], given["eta"]),) * int(size)
    return Group(units, name=str(given.get("name", f"Group {number}")), **traits)
