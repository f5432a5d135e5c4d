"""The order of a report: its first page, a section for each item, and the audit record."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import TypeVar

from relia_core.documents.blocks import Block, clean, table, users_words, words
from relia_core.documents.content import DataRecord, Entry, Item, Report
from relia_core.documents.summary import first_page, sections

PRINTED_ROWS = 200
# In centimetres.
PICTURE_WIDTH = 14.5
T = TypeVar("T", bound=Hashable)


def blocks(report: Report) -> list[Block]:
    """The whole document, with every cell as text and long tables cut short, visibly."""
    found = [Block("logo", "Logo", report.logo)] if report.logo else []
    found += [*users_words("title", report.title), words("small", report.byline)]
    if summary := list(first_page(report)):
        found += [*summary, *users_words("text", report.notes), Block("break")]
    else:
        found += users_words("text", report.notes)
    warned = _places(report, lambda item: item.warnings)
    said: dict[str, set[Hashable]] = {}
    for place, entry in enumerate(report.entries, 1):
        of_subject = said.setdefault(entry.item.subject, set())
        found += _section(place, entry, of_subject, report.older.get(entry, ""))
        found += _warnings(place, entry.item, warned)
        of_subject.update(entry.item.findings, entry.item.tables)
    if appendix := list(_appendix(report, warned)):
        found += [Block("break"), words("heading", "Appendix: data and methods"), *appendix]
    return found


def leads_to_picture(found: Sequence[Block], place: int) -> bool:
    """Whether only text lies between this block and a figure, with which it then stays."""
    following = (block.kind for block in found[place + 1 : place + 8] if block.kind != "text")
    return next(following, "") == "picture"


def _places(report: Report, parts_of: Callable[[Item], Iterable[T]]) -> dict[T, list[int]]:
    """The sections in which each warning, data set or record occurs."""
    places: dict[T, list[int]] = {}
    for place, entry in enumerate(report.entries, 1):
        for part in dict.fromkeys(parts_of(entry.item)):
            places.setdefault(part, []).append(place)
    return places


def _section(place: int, entry: Entry, said: set[Hashable], older: str) -> Iterator[Block]:
    """What earlier sections have said of the same subject is not said again."""
    item = entry.item
    yield words("heading", f"{place}. {item.heading}")
    if older:
        yield words("warning", older)
    yield from (words("text", finding) for finding in item.findings if finding not in said)
    if item.figure:
        yield Block("picture", clean(item.title), item.picture)
    yield from users_words("text", entry.caption)
    for rows in item.tables:
        if rows in said and (item.figure or rows is not item.tables[-1]):
            continue
        yield table(rows[: PRINTED_ROWS + 1])
        if len(rows) > PRINTED_ROWS + 1:
            cut = f"The first {PRINTED_ROWS} of {len(rows) - 1:,} rows. The Excel export has all."
            yield words("small", cut)


def _warnings(place: int, item: Item, warned: Mapping[str, list[int]]) -> Iterator[Block]:
    """A warning stands in the first section that it concerns. The later ones point to it."""
    for warning in item.warnings:
        first, *others = warned[warning]
        if first == place:
            also = f" (also for {sections(others)})" if others else ""
            yield words("warning", f"Warning{also}: {warning}")
    if earlier := sorted({warned[warning][0] for warning in item.warnings} - {place}):
        yield words("small", f"See the warnings in {sections(earlier)}.")


def _appendix(report: Report, warned: Mapping[str, list[int]]) -> Iterator[Block]:
    for data, places in _places(report, lambda item: item.data).items():
        yield words("subheading", f"Data of {sections(places)}")
        checksums = [("SHA-256", checksum) for checksum in data.checksums]
        yield table(
            [("Data", data.description), ("Left out", _left_out(data, warned)), *checksums], "pairs"
        )
    for record, places in _places(
        report, lambda item: [item.record] if item.record else []
    ).items():
        yield words("subheading", f"Method of {sections(places)}")
        yield table(record, "pairs")


def _left_out(data: DataRecord, warned: Mapping[str, list[int]]) -> str:
    parts = [text for text in data.left_out if text not in warned]
    if places := sorted({warned[text][0] for text in data.left_out if text in warned}):
        parts.append(f"Part of the data: the warnings in {sections(places)} say which, and why.")
    return " ".join(parts) or "Nothing was left out in reading."
