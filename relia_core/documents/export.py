"""A report as a file to download. Each format's library loads only when it is asked for."""

import io
import zipfile

from relia_core.documents.blocks import Block
from relia_core.documents.content import Report
from relia_core.documents.layout import blocks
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
    """Each figure as PNG and SVG, and the report's words and tables as text."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for place, entry in enumerate(report.entries, 1):
            item = entry.item
            if item.figure:
                stem = f"{place:02} {item.title}"
                archive.writestr(file_name(stem, "png"), export_figure(item.figure, "png"))
                archive.writestr(file_name(stem, "svg"), export_figure(item.figure, "svg"))
        lines = (_as_text(block) for block in blocks(report))
        archive.writestr("report.txt", "\n".join(lines).encode("utf-8-sig"))
    return buffer.getvalue()


def _as_text(block: Block) -> str:
    if block.rows:
        return "\n".join(" | ".join(row) for row in block.rows)
    return "" if block.picture else block.text
