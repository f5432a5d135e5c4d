"""`relia report`: a study's report as a file, with newer data if there is any."""

import argparse
from pathlib import Path

from relia_core.cli.output import Result
from relia_core.errors import ReliaError

HELP = "Write a study's report, after working out again what rests on older data."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The command's options."""
    add = parser.add_argument
    add("study", type=Path, metavar="STUDY", help="a saved study, or the folder of a kept one")
    formats = "ending in .pdf, .docx, .html, .xlsx or .zip"
    add("-o", "--output", type=Path, required=True, metavar="FILE", help=formats)
    for flag, text in (("--data", "a newer file for a slot"), ("--add", "further rows for a slot")):
        add(flag, action="append", default=[], metavar="SLOT=FILE", help=f"{text}; repeatable")


def run(given: argparse.Namespace) -> Result:
    """The study itself is not changed."""
    # These load every analysis, which would slow the start of the other commands.
    from relia_core.documents.export import REPORT_FORMATS, export_report
    from relia_core.study.items import report_of, rework_outdated
    from relia_core.study.scheduled import open_path, update_slot

    extension = given.output.suffix.lower().removeprefix(".")
    if extension not in REPORT_FORMATS:
        raise ReliaError(f"The report's name must end in one of: .{', .'.join(REPORT_FORMATS)}.")
    study, warning = open_path(given.study)
    if not study.report:
        raise ReliaError("This study's report is empty. Use 'Add to report' on a page first.")
    changes = [update_slot(study, *_slot_and_file(one), add=False) for one in given.data]
    changes += [update_slot(study, *_slot_and_file(one), add=True) for one in given.add]
    reworked, failures = rework_outdated(study)
    content = export_report(report_of(study), extension)
    try:
        given.output.write_bytes(content)
    except OSError as error:
        raise ReliaError(f"Cannot write {given.output}: {error.strerror}.") from error
    items = len(study.report)
    closing = f"Wrote {given.output}. Of its items, {reworked} of {items} were worked out again."
    record = {"file": str(given.output), "items": items, "reworked": reworked, "changes": changes}
    notes = (warning, *failures) if warning else tuple(failures)
    return Result("\n".join([*changes, closing]), record | {"outdated": len(failures)}, notes)


def _slot_and_file(argument: str) -> tuple[str, Path]:
    slot, _, file = argument.partition("=")
    if not file:
        raise ReliaError(f"'{argument}' must be written SLOT=FILE, such as lives=orders.xlsx.")
    return slot, Path(file)
