"""The components or groups by their B10 lives."""

from dataclasses import replace
from typing import Any

import numpy as np

from relia_core.answers.answer import Answer
from relia_core.answers.inputs import Inputs
from relia_core.answers.parts import ResultTable
from relia_core.arrays import Array
from relia_core.formatting import level, listing, quantity, with_unit
from relia_core.life.data import LifeData
from relia_core.maintenance.components import Ranking, rank_components
from relia_core.notes import Note


def shortest_lives(data: LifeData, confidence: float, inputs: Inputs) -> Answer:
    """Every group of the life data, shortest life first."""
    found, tables = inputs.cached(rank_components)(data, confidence), []
    if found.names:
        ranked = inputs.cached(_table)(found, data.unit, confidence)
        tables.append(ResultTable("Components by B10 life", ranked))
    if found.unranked:
        reasons = {"Component": list(found.unranked), "Reason": list(found.unranked.values())}
        tables.append(ResultTable("Components with too little data", reasons))
    return replace(_summary(found, data.unit), tables=tuple(tables), rests_on="data")


def _summary(ranking: Ranking, unit: str) -> Answer:
    """Which component is the worst, of those that could be ranked."""
    count, left = len(ranking.names), list(ranking.unranked)
    headline, advice = "No component has enough failures to be ranked.", ""
    if count:
        first, life = ranking.names[0], quantity(ranking.b10[0], unit)
        headline = f"Only {first} has enough failures for a B10 life: {life}."
    if count > 1:
        headline = f"Of the {count:,} ranked, {first} has the shortest B10 life: {life}."
        advice = "Where bounds overlap, the order may be chance."
    return Answer(
        headline,
        advice,
        (),
        "A Weibull for each, by maximum likelihood. The bounds are Fisher's, and too narrow with"
        " few failures: check a component on the Weibull page before you act on it.",
        (
            (Note("unranked", f"Too little data to rank {listing(left)}, which may be worse."),)
            if left
            else ()
        ),
        verdict="ranked" if count else "unranked",
    )


def _rounded(values: Array, digits: int) -> Array:
    """To the digits that the Weibull page shows, and still numbers, so that they can be sorted."""
    return np.array([float(f"{value:.{digits}g}") for value in values])


def _table(ranking: Ranking, unit: str, confidence: float) -> dict[str, Any]:
    """A row for each component that could be fitted."""
    return {
        "Component": ranking.names,
        "Failures": ranking.failures,
        with_unit("B10", unit): _rounded(ranking.b10, 4),
        f"Lower ({level(confidence)})": _rounded(ranking.lower, 3),
        f"Upper ({level(confidence)})": _rounded(ranking.upper, 3),
        "β": _rounded(ranking.beta, 4),
        with_unit("η", unit): _rounded(ranking.eta, 4),
    }
