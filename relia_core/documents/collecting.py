"""Make a report item of an answer, with its evidence and the inputs that made it."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import PurePath

from relia_core.answers.answer import Answer
from relia_core.answers.parts import Finding
from relia_core.answers.settings import Chosen, Grid
from relia_core.answers.sources import FileRead
from relia_core.documents.content import DataRecord, Item, Recipe, Rows, as_rows
from relia_core.formatting import with_unit
from relia_core.notes import Note, without_flags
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
    tables += [rows for rows in _grids(own) if rows[0]]
    if own is not answers[0] and own.rests_on == "result":
        tables += [rows for rows in _grids(answers[0]) if rows[0]]
    headline = f"{own.headline} {own.advice}".strip()
    findings = (
        own.fleet.sentence if own.fleet else "",
        headline,
        *(f"{line}." for line in own.listed),
        *own.findings,
    )
    main, subject = answers[0], _subject(answers)
    # A figure with no finding of its own shows that of its page.
    speaker = main if not own.headline and own.rests_on == "result" else own
    summary = speaker.summary or (Finding("", speaker.headline, speaker.advice),)
    record = (
        ("From", ", ".join(titles)),
        *_record(answers),
        ("Worked out", f"{datetime.date.today()}, with Relia {__version__}"),
    )
    return Item(
        plot.figure.title if plot else recipe.part or titles[-1],
        plot.figure if plot else None,
        tuple(tables),
        tuple(without_flags(finding) for finding in findings if finding),
        tuple(dict.fromkeys(map(without_flags, _warnings(answers)))),
        tuple(dict.fromkeys(record)),
        recipe,
        subject,
        tuple(_named(one, subject, _is_example(answers)) for one in summary if one.text),
        tuple(_data_records(answers)),
    )


def _reads(answers: Sequence[Answer]) -> list[FileRead]:
    return [] if answers[-1].rests_on == "nothing" else list(answers[0].reads)


def _is_example(answers: Sequence[Answer]) -> bool:
    return bool(answers[0].example or any(read.source.example for read in _reads(answers)))


def _subject(answers: Sequence[Answer]) -> str:
    """The part or the asset, or else the name of the data."""
    own, reads = answers[-1], _reads(answers)
    if subject := own.subject or (answers[0].subject if own.rests_on != "nothing" else ""):
        return subject
    if not reads:
        return "Typed values"
    source = reads[0].source
    return source.name if source.example else PurePath(source.series_name).stem


def _named(finding: Finding, subject: str, is_example: bool) -> Finding:
    subject = finding.subject or subject
    subject = f"{subject} (example)" if is_example else subject
    text, action = without_flags(finding.text), without_flags(finding.action)
    return replace(finding, subject=subject, text=text, action=action)


def _warnings(answers: Sequence[Answer]) -> list[Note]:
    """Those of the page concern a tab only as far as it rests on the page's result or data."""
    main, own = answers[0], answers[-1]
    if own is main or own.rests_on == "result":
        return [*main.notes, *own.notes]
    of_reading = [note for read in _reads(answers) if read.account for note in read.account.notes]
    return [*of_reading, *own.notes]


def _data_records(answers: Sequence[Answer]) -> Iterator[DataRecord]:
    for read in _reads(answers):
        if account := read.account:
            checksums = tuple(file.checksum for file in read.source.files)
            left_out = tuple(map(without_flags, account.left_out))
            yield DataRecord(f"{read.source.credit} {account.line}.", checksums, left_out)


def _values(answer: Answer) -> Rows:
    rows = ((one.label, one.text, one.bounds) for one in (*answer.values, *answer.details))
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
    if answers[-1].rests_on == "nothing":
        answers = answers[-1:]
    main, *tabs = answers
    if main.example:
        yield "Data", f"Example: {main.example}"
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
    is_in_force = chosen.value not in (None, "") and not chosen.setting.disabled
    return is_in_force and chosen.place != "hidden" and not isinstance(chosen.setting, Grid)
