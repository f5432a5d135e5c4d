"""The report's first page: what was found, what to do about it, and what that saves."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from relia_core.answers.parts import Finding
from relia_core.documents.blocks import Block, table, words
from relia_core.documents.content import Report
from relia_core.formatting import counted, listing, money, with_unit

# What fits on the page under a title and a logo, in lines of the table, of about 36 letters a cell.
_MOST_LINES, _LINE_LETTERS = 44, 36


@dataclass
class _Sources:
    """The sections that give a finding, and what the reader should know of them."""

    places: list[int] = field(default_factory=list)
    marks: dict[str, None] = field(default_factory=dict)


def first_page(report: Report) -> Iterator[Block]:
    """Findings that save money come first, and the largest saving leads."""
    sources = _findings(report)
    if not sources:
        return
    findings = sorted(sources, key=lambda finding: -(finding.saving or 0))
    shown = _those_that_fit(findings)
    yield words("heading", "Findings and recommended actions")
    if total := _total(findings, report.currency):
        yield words("text", total)
    yield table(summary_rows(report, shown))
    if rest := findings[len(shown) :]:
        places = sorted({place for finding in rest for place in sources[finding].places})
        yield words("text", f"For {counted(len(rest), 'further finding')}, see {sections(places)}.")


def summary_rows(report: Report, only: Sequence[Finding] | None = None) -> list[list[str]]:
    """The findings under a header. The column of savings is there only if there are any."""
    sources = _findings(report)
    findings = list(sources) if only is None else only
    rows = [
        [
            "Part or asset",
            "Finding",
            "What to do",
            with_unit("Saving a year", report.currency),
            "Section",
        ]
    ]
    for one in findings:
        where = ", ".join([*map(str, sources[one].places), *sources[one].marks])
        rows.append([one.subject, one.text, one.action or "–", _saving(one), where])
    has_savings = any(one.saving is not None for one in findings)
    return rows if has_savings else [[*row[:3], row[4]] for row in rows]


def sections(places: Sequence[int]) -> str:
    """'section 2', or 'sections 2, 3 and 5'."""
    if len(places) > 3 and places[-1] - places[0] == len(places) - 1:
        return f"sections {places[0]} to {places[-1]}"
    return f"section{'s' if len(places) > 1 else ''} {listing(places, len(places))}"


def _findings(report: Report) -> dict[Finding, _Sources]:
    """Two pages may word one plan differently, and it still stands once."""
    found: dict[Finding, _Sources] = {}
    plans: dict[Finding, Finding] = {}
    for place, entry in enumerate(report.entries, 1):
        item = entry.item
        for finding in item.summary or [Finding(item.title, text) for text in item.findings[:1]]:
            same = (
                plans.setdefault(replace(finding, text=""), finding) if finding.saving else finding
            )
            sources = found.setdefault(same, _Sources())
            sources.places.append(place)
            if entry in report.older:
                sources.marks["older data"] = None
            left_out = {text for data in item.data for text in data.left_out}
            if set(item.warnings) - left_out:
                sources.marks["with a warning"] = None
            elif item.warnings:
                sources.marks["rows left out"] = None
    return found


def _those_that_fit(findings: list[Finding]) -> list[Finding]:
    lines = 0
    for count, one in enumerate(findings):
        lines += max(2 * len(one.subject), len(one.text), len(one.action)) // _LINE_LETTERS + 2
        if lines > _MOST_LINES:
            return findings[: max(count, 1)]
    return findings


def _total(findings: list[Finding], currency: str) -> str:
    """Two plans for one part cannot both be carried out, so they have no sum."""
    saving = [one for one in findings if one.saving]
    if len(saving) < 2 or len({one.subject for one in saving}) < len(saving):
        return ""
    total = sum(one.saving or 0 for one in saving)
    return f"Together these actions are expected to save about {money(total, currency)} a year."


def _saving(finding: Finding) -> str:
    if finding.saving is None:
        return "–"
    if finding.saving_range is None:
        return money(finding.saving)
    return f"{money(finding.saving)} ({' to '.join(map(money, finding.saving_range))})"
