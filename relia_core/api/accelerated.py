"""Accelerated life tests."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from relia_core.alt import fitting
from relia_core.alt.checks import check_levels
from relia_core.alt.laws import LAWS, Relation
from relia_core.alt.result import AltFit
from relia_core.analyses.alt.words import alt_summary, parameter_values
from relia_core.api.reading import Data, read_with
from relia_core.api.showing import ShownAnswer, as_plotly, estimates_table
from relia_core.arrays import Array
from relia_core.errors import ReliaError, require_choice, require_fraction
from relia_core.figures.accelerated import life_stress_plot, with_use_marked
from relia_core.life.result import Confidence, Estimate
from relia_core.notes import Note
from relia_core.tables.alt.reader import AltReading, read_study


class LifeAtUse(ShownAnswer):
    """``parameters`` are the distribution's at the use condition, and the law's coefficients."""

    def __init__(self, fit: AltFit, use: Array, confidence: Confidence, notes: list[Note]) -> None:
        answer = alt_summary(
            fit, check_levels(fit), use, confidence, parameter_values(fit, confidence)
        )
        super().__init__(replace(answer, notes=(*notes, *answer.notes)))
        self._fit, self._use, self._confidence = fit, use, confidence
        self.parameters = fit.at(use).parameters | fit.coefficients

    def b_life(self, fraction: float) -> Estimate:
        """The age by which this fraction has failed in use."""
        require_fraction("The fraction failed", fraction)
        return self._fit.estimate(self._fit.b_life(self._use, fraction), self._confidence)

    def table(self) -> pd.DataFrame:
        """B10, the median and the mean life in use, with their bounds."""
        mean = self._fit.estimate(self._fit.mttf(self._use), self._confidence)
        return estimates_table({"b10": self.b_life(0.1), "median": self.b_life(0.5), "mttf": mean})

    def figure(self) -> go.Figure:
        """Life against the first stress."""
        curves = life_stress_plot(self._fit, self._use, 0, self._confidence)
        return as_plotly(with_use_marked(curves, self._fit, self._use, 0))


def fit_alt(
    data: Data,
    use: Mapping[str, float],
    *,
    laws: Mapping[str, str] | None = None,
    model: str = "weibull",
    confidence: float = 0.9,
    **options: Any,
) -> LifeAtUse:
    """Fit an accelerated test, and give the life at the use condition.

    Parameters
    ----------
    data
        Lives with one or two stresses, as a path or a DataFrame.
    use
        Each stress in use, by its column's name and in that column's unit.
    laws
        By column: 'arrhenius', 'eyring', 'generalised-eyring', 'power', 'exponential' or
        'reciprocal'. The default is Arrhenius for a temperature, and otherwise the inverse power.
    model
        'weibull', 'lognormal', 'exponential' or 'bathtub'.
    confidence
        That of the two-sided bounds.
    **options
        As for ``read_lives``.

    Returns
    -------
    LifeAtUse
        With ``parameters`` and ``b_life(fraction)``.

    Examples
    --------
    >>> import pandas as pd
    >>> from relia_core import fit_alt
    >>> hours = [800, 1100, 1500, 100, 137.5, 187.5]
    >>> test = pd.DataFrame({"Hours": hours, "Status": "F", "Voltage (kV)": [20] * 3 + [40] * 3})
    >>> round(fit_alt(test, use={"Voltage": 10}).parameters["exponent"], 3)
    -3.0
    """
    read = read_with(read_study, data, options)
    values, named = _by_place(read, use), _by_place(read, laws or {})
    stresses, notes = [], []
    for place, column in enumerate(read.stresses):
        if place not in values:
            raise ReliaError(f"'use' has no value for '{column.column}'.")
        law = named.get(place, column.usual_law)
        require_choice("law", law, LAWS)
        stresses.append(column.with_law(law))
        if column.needs_unit(law):
            notes.append(
                Note("assumed-celsius", f"{column.name} names no unit, and is read in °C.")
            )
    fit = fitting.fit_alt(read.study, Relation(tuple(stresses)), model)
    condition = np.array([values[place] for place in sorted(values)], dtype=float)
    return LifeAtUse(fit, condition, Confidence(confidence), notes)


def _by_place(read: AltReading, by_name: Mapping[str, Any]) -> dict[int, Any]:
    """A stress goes by its column's name, with or without the unit."""
    places = {
        name: place for place, one in enumerate(read.stresses) for name in (one.name, one.column)
    }
    for name in by_name:
        require_choice("stress", name, places)
    return {places[name]: value for name, value in by_name.items()}
