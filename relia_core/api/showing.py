"""Results as text, as HTML for a notebook, as DataFrames and as Plotly figures."""

from collections.abc import Mapping
from html import escape

import pandas as pd
import plotly.graph_objects as go

from relia_core.answers.answer import Answer
from relia_core.figures.description import Figure
from relia_core.figures.render.screen import as_text, plotly_figure
from relia_core.life.result import Estimate


class ShownAnswer:
    """A result that prints as its answer, with its warnings."""

    def __init__(self, answer: Answer) -> None:
        self._answer = answer

    @property
    def notes(self) -> tuple[str, ...]:
        """Reasons to doubt the result, in plain words."""
        return tuple(map(str, self._answer.notes))

    def __repr__(self) -> str:
        answer = self._answer
        return "\n".join(
            [answer.as_text(), *answer.findings, *(f"Note: {note}" for note in self.notes)]
        )

    def _repr_html_(self) -> str:
        return as_html(self._answer)


def as_html(answer: Answer) -> str:
    """The finding, its values, its warnings and its method."""
    rows = "".join(
        f"<tr><th>{escape(one.label)}</th><td>{escape(one.text)}</td><td>{escape(one.bounds)}</td></tr>"
        for one in (*answer.values, *answer.details)
    )
    lines = (*answer.findings, *(f"Note: {note}" for note in answer.notes))
    return (
        f"<p><b>{escape(answer.headline)}</b> {escape(answer.advice)}</p><table>{rows}</table>"
        + "".join(f"<p>{escape(line)}</p>" for line in lines)
        + f"<p><small>{escape(answer.method)}</small></p>"
    )


def as_plotly(figure: Figure) -> go.Figure:
    """The figure with its title."""
    drawn = go.Figure(plotly_figure(figure))
    return drawn.update_layout(
        title={"text": as_text(figure.title)}, margin={"t": 100}, plot_bgcolor="white"
    )


def estimates_table(estimates: Mapping[str, Estimate]) -> pd.DataFrame:
    """A row for each estimate, with its bounds."""
    rows = {name: (one.estimate, one.lower, one.upper) for name, one in estimates.items()}
    return pd.DataFrame.from_dict(rows, orient="index", columns=["estimate", "lower", "upper"])
