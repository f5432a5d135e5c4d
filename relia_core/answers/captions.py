"""The lines above and below a figure that let it stand on its own in a report."""

from dataclasses import replace

from relia_core.answers.answer import Answer
from relia_core.figures.description import Figure
from relia_core.version import __version__


def with_values(figure: Figure, answer: Answer, source: str) -> Figure:
    """The figure with the answer's values above it, and its data and method below."""
    # No-break spaces keep each value whole where the line is wrapped.
    values = (
        f"{value.symbol or value.label} = {value.text}".replace(" ", "\xa0")
        for value in (*answer.details, *answer.values)
    )
    return with_footnote(replace(figure, subtitle=",   ".join(values)), f"{source} {answer.method}")


def lists_values(subtitle: str) -> bool:
    """Whether ``with_values`` made it."""
    return "\xa0=\xa0" in subtitle


def with_headline(figure: Figure, answer: Answer, source: str) -> Figure:
    """As ``with_values``, but with the finding above it, unless it has a line of its own."""
    figure = replace(figure, subtitle=figure.subtitle or answer.headline)
    return with_footnote(figure, f"{source} {answer.method}")


def with_footnote(figure: Figure, footnote: str) -> Figure:
    """The figure with its data, its method and Relia's version at its foot."""
    return replace(figure, footnote=f"{footnote} Relia {__version__}.")
