"""The lines above and below a figure that let it stand on its own in a report."""

import re
from dataclasses import replace

from relia_core.answers.answer import Answer
from relia_core.figures.description import Figure
from relia_core.version import __version__


def captioned(figure: Figure, summary: Answer, source: str) -> Figure:
    """The figure with what a reader of a report needs to know about it."""
    # No-break spaces keep each value whole where the line is wrapped.
    key_values = (
        f"{symbol(value.label)} = {value.text}".replace(" ", "\xa0")
        for value in (*summary.details, *summary.values)
    )
    return with_footnote(
        replace(figure, subtitle=",   ".join(key_values)), f"{source} {summary.method}"
    )


def with_footnote(figure: Figure, footnote: str) -> Figure:
    """The figure with its data, its method and Relia's version at its foot."""
    return replace(figure, footnote=f"{footnote} Relia {__version__}.")


def symbol(label: str) -> str:
    """A label's short form: β for 'Shape β', MTTF for 'Mean life (MTTF)'."""
    last = label.removesuffix(" life").split()[-1].strip("()")
    is_symbol = re.fullmatch(r"B[\d.]+|MTTF|[a-zα-ω]\d?", last)
    return last if is_symbol and not label.startswith(("B10 of", "Combined")) else label
