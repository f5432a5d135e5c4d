"""Make a report item of an answer, with its evidence and the inputs that made it."""

import datetime
from collections.abc import Iterator, Sequence

from relia_core.answers.answer import Answer
from relia_core.answers.settings import Chosen, Grid
from relia_core.documents.content import Item, Recipe, Rows, as_rows
from relia_core.formatting import with_unit
from relia_core.version import __version__


def collect(recipe: Recipe, titles: Sequence[str], answers: Sequence[Answer]) -> Item:
    """``answers`` are a page's main answer and, for an item from a tab, then that tab's."""
    own = answers[-1]
    plot = next((plot for plot in own.plots if plot.name == recipe.part), None)
    table = next((table for table in own.tables if table.name == recipe.part), None)
    tables = [_values(own)] if own.values else []
    tables += [as_rows(table.all_rows())] if table else []
    tables += [as_rows(own.fleet.columns)] if own.fleet else []
    tables += [as_rows(one.columns) for one in own.tables if one.form == "brief"]
    tables += [rows for answer in answers for rows in _grids(answer) if rows[0]]
    findings = (
        own.fleet.sentence if own.fleet else "",
        f"{own.headline} {own.advice}".strip(),
        *(f"{line}." for line in own.listed),
        *own.findings,
    )
    moment = datetime.datetime.now().astimezone()
    record = (
        ("From", ", ".join(titles)),
        *_record(answers),
        ("Collected", f"{moment:%Y-%m-%d %H:%M %Z}, with Relia {__version__}"),
    )
    return Item(
        plot.figure.title if plot else recipe.part or titles[-1],
        plot.figure if plot else None,
        tuple(tables),
        tuple(str(finding) for finding in findings if finding),
        tuple(dict.fromkeys(str(note) for answer in answers for note in answer.notes)),
        tuple(dict.fromkeys(record)),
        recipe,
    )


def _values(answer: Answer) -> Rows:
    rows = ((value.label, value.text, value.bounds) for value in answer.values)
    return (("Result", "Value", "Bounds or remark"), *rows)


def _grids(answer: Answer) -> Iterator[Rows]:
    """The tables that the user typed, without their empty columns."""
    for chosen in answer.chosen:
        if isinstance(grid := chosen.setting, Grid):
            filled = {
                with_unit(name, grid.units.get(name, "")): cells
                for name, cells in chosen.value.items()
                if any(cell not in (None, "") for cell in cells)
            }
            yield as_rows(filled)


def _record(answers: Sequence[Answer]) -> Iterator[tuple[str, str]]:
    main, *tabs = answers
    if main.example:
        yield "Data", f"Example: {main.example}"
    for read in main.reads:
        if read.account:
            yield "Data", f"{read.source.credit} {read.account.line}."
            yield "SHA-256", " ".join(file.checksum for file in read.source.files)
            yield "Rows left out", " ".join(read.account.left_out) or "None"
    stated = [chosen for answer in answers for chosen in answer.chosen if _is_stated(chosen)]
    settings = {one.setting.title: one.setting.words(one.value) for one in stated}
    for chosen in stated:
        if chosen.setting.name == "confidence":
            yield chosen.setting.title, settings.pop(chosen.setting.title)
    # A tab may use a method of its own, so the page's is named as the page's.
    labels = ("Method of the page's main result", "Method") if tabs else ("Method",)
    for label, answer in zip(labels, answers, strict=True):
        if answer.method:
            yield label, answer.method
        yield from answer.record
    if settings:
        yield "Settings", "; ".join(f"{title}: {words}" for title, words in settings.items())


def _is_stated(chosen: Chosen) -> bool:
    is_in_force = chosen.value is not None and not chosen.setting.disabled
    return is_in_force and chosen.place != "hidden" and not isinstance(chosen.setting, Grid)
