"""A report as a file to download. Each format's library loads only when it is asked for."""

import io
import zipfile

from relia_core.documents.content import Report
from relia_core.errors import require_choice
from relia_core.figures.render.export import export_figure, file_name

_OFFICE = "application/vnd.openxmlformats-officedocument"
# The label and the media type of each extension.
REPORT_FORMATS = {
    "html": ("HTML", "text/html"),
    "docx": ("Word", f"{_OFFICE}.wordprocessingml.document"),
    "pdf": ("PDF", "application/pdf"),
    "xlsx": ("Excel", f"{_OFFICE}.spreadsheetml.sheet"),
    "zip": ("Figures", "application/zip"),
}


def export_report(report: Report, extension: str) -> bytes:
    """The report in one of ``REPORT_FORMATS``."""
    require_choice("format", extension, REPORT_FORMATS)
    if extension == "html":
        from relia_core.documents.web import as_html

        return as_html(report)
    if extension == "docx":
        from relia_core.documents.word import as_word

        return as_word(report)
    if extension == "pdf":
        from relia_core.documents.pdf import as_pdf

        return as_pdf(report)
    if extension == "xlsx":
        from relia_core.documents.workbook import as_workbook

        return as_workbook(report)
    return _figures(report)


def _figures(report: Report) -> bytes:
    """Each figure as PNG and SVG, and the report's words, with each item's record, as text."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for place, entry in enumerate(report.entries, 1):
            item = entry.item
            if item.figure:
                stem = f"{place:02} {item.title}"
                archive.writestr(file_name(stem, "png"), item.picture)
                archive.writestr(file_name(stem, "svg"), export_figure(item.figure, "svg"))
        lines = (block.text for block in report.blocks() if block.kind not in ("picture", "table"))
        archive.writestr("report.txt", "\n".join(lines).encode("utf-8-sig"))
    return buffer.getvalue()
