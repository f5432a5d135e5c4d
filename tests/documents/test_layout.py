"""What stands where in a report."""

import io

import docx
import pytest
from PIL import Image

from relia_core.answers.parts import Finding
from relia_core.documents.content import Entry, Item, Report
from relia_core.documents.export import export_report
from relia_core.documents.layout import blocks
from relia_core.documents.logo import as_logo
from relia_core.errors import ReliaError
from relia_core.study.items import report_of
from tests.analyses.driver import ask, study_with
from tests.study.sample import collect
from tests.support import INPUTS


def as_text(found):
    return "\n".join(" | ".join([one.text, *map(" | ".join, one.rows)]) for one in found)


def test_a_warning_and_a_checksum_stand_once_and_the_record_agrees_with_the_warnings():
    study = study_with({"lives.group": "Mechanical seal"}, lives=INPUTS / "pump_orders.xlsx")
    study.correct("lives", {"until": "2026-11-30"})
    for page in ("weibull", "hazard", "system"):
        collect(study, page, None, [ask(study, page)])
    body, appendix = as_text(blocks(report_of(study))).split("Appendix")
    assert body.count("18 first lives left out") == 1 and "(also for section 2)" in body
    assert appendix.count(study.sources["lives"].file.checksum) == 1 and "SHA-256" not in body
    assert "the warnings in section 1 say which" in appendix


def test_the_first_page_leads_with_the_largest_saving_and_adds_them_up():
    findings = (
        Finding("Seal", "Wears out.", "Replace it.", 1200.0, (300.0, 2000.0)),
        Finding("Bearing", "Fails at random.", "Run it to failure."),
        Finding("Impeller", "Wears out.", "Replace it.", 3400.0),
    )
    found = blocks(Report("Pumps", "", "", (Entry(Item("Plan", summary=findings)),), "EUR"))
    first_page = found[: [block.kind for block in found].index("break")]
    header, *rows = first_page[-1].rows
    assert [row[0] for row in rows] == ["Impeller", "Seal", "Bearing"]
    assert header[3] == "Saving a year (EUR)" and rows[1][3] == "1,200 (300 to 2,000)"
    assert "4,600 EUR a year" in as_text(first_page)


def test_a_logo_is_a_picture_or_is_refused():
    picture = io.BytesIO()
    Image.new("CMYK", (3000, 500)).save(picture, "JPEG")
    report = Report("", "", "", (Entry(Item("Plan")),), logo=as_logo(picture.getvalue()))
    assert len(docx.Document(io.BytesIO(export_report(report, "docx"))).inline_shapes) == 1
    assert b"/Image" in export_report(report, "pdf")
    with pytest.raises(ReliaError):
        as_logo(b"<svg/>")
