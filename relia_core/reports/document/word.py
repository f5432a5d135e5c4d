"""A report as a Word document."""

import datetime
import io

import docx
from docx.shared import Cm, Pt, RGBColor

from relia_core.reports.document.content import Report, clean


def as_word(report: Report) -> bytes:
    """On A4, in Word's own styles, so that a company's template can restyle it."""
    document = docx.Document()
    page, about = document.sections[0], document.core_properties
    page.page_width, page.page_height = Cm(21), Cm(29.7)
    page.left_margin = page.right_margin = Cm(2)
    about.title, about.author = clean(report.title)[:255], clean(report.author)[:255]
    about.comments, about.created = "", datetime.datetime.now(datetime.UTC)
    about.modified = about.created
    for block in report.blocks():
        if block.kind in ("title", "heading"):
            document.add_heading(block.text, int(block.kind == "heading"))
        elif block.kind == "picture":
            document.add_picture(io.BytesIO(block.picture), width=Cm(16))
        elif block.kind == "table":
            table = document.add_table(0, len(block.rows[0]), "Light List Accent 1")
            for row in block.rows:
                for cell, text in zip(table.add_row().cells, row, strict=True):
                    cell.paragraphs[0].add_run(text).font.size = Pt(8.5)
            document.add_paragraph()
        else:
            paragraph = document.add_paragraph()
            font = paragraph.add_run(block.text).font
            if block.kind == "small":
                font.size, paragraph.paragraph_format.space_after = Pt(8), Pt(1)
            if block.kind == "warning":
                font.color.rgb = RGBColor(0x92, 0x40, 0x0E)
    buffer = io.BytesIO()
    document.save(buffer)
    return buffer.getvalue()
