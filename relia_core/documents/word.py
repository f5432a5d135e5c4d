"""A report as a Word document."""

import datetime
import io

import docx
from docx.document import Document
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Cm, Pt, RGBColor

from relia_core.documents.content import Report, TextRows, clean, column_shares


def as_word(report: Report) -> bytes:
    """On A4, in Word's own styles, so that a company's template can restyle it."""
    document = docx.Document()
    page, about = document.sections[0], document.core_properties
    page.page_width, page.page_height = Cm(21), Cm(29.7)
    page.left_margin = page.right_margin = Cm(2)
    about.title, about.author = clean(report.title)[:255], clean(report.author)[:255]
    about.comments, about.created = "", datetime.datetime.now(datetime.UTC)
    about.modified = about.created
    _number_pages(document)
    blocks = list(report.blocks())
    pictures = {place for place, block in enumerate(blocks) if block.kind == "picture"}
    for place, block in enumerate(blocks):
        if block.kind in ("title", "heading"):
            document.add_heading(block.text, int(block.kind == "heading"))
        elif block.kind == "picture":
            document.add_picture(io.BytesIO(block.picture), width=Cm(15))
        elif block.kind == "table":
            _table(document, block.rows)
        else:
            paragraph = document.add_paragraph()
            font = paragraph.add_run(block.text).font
            paragraph.paragraph_format.keep_with_next = place + 1 in pictures
            if block.kind == "small":
                font.size, paragraph.paragraph_format.space_after = Pt(8), Pt(1)
            if block.kind == "warning":
                font.color.rgb = RGBColor(0x92, 0x40, 0x0E)
    buffer = io.BytesIO()
    document.save(buffer)
    return buffer.getvalue()


def _table(document: Document, rows: TextRows) -> None:
    """No row is split between pages, and the header is repeated on each."""
    table = document.add_table(0, len(rows[0]), "Light List Accent 1")
    table.autofit = False
    size = Pt(8.5 if len(rows[0]) <= 6 else 7 if len(rows[0]) <= 9 else 6)
    for column, share in zip(table.columns, column_shares(rows), strict=True):
        column.width = Cm(17 * share)
    for place, texts in enumerate(rows):
        row = table.add_row()
        # python-docx has no names for these two properties.
        for flag in ("w:cantSplit",) if place else ("w:cantSplit", "w:tblHeader"):
            row._tr.get_or_add_trPr().append(OxmlElement(flag))
        for cell, text in zip(row.cells, texts, strict=True):
            cell.paragraphs[0].add_run(text).font.size = size
            cell.paragraphs[0].paragraph_format.keep_with_next = place == 0
    document.add_paragraph().paragraph_format.space_after = Pt(0)


def _number_pages(document: Document) -> None:
    footer = document.sections[0].footer.paragraphs[0]
    footer.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    footer._p.append(OxmlElement("w:fldSimple", {qn("w:instr"): "PAGE"}))
