"""A report as a Word document."""

import datetime
import io

import docx
from docx.document import Document
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Cm, Pt, RGBColor
from docx.text.paragraph import Paragraph

from relia_core.documents.blocks import Block, clean
from relia_core.documents.content import Report
from relia_core.documents.layout import PICTURE_WIDTH, blocks, leads_to_picture
from relia_core.documents.logo import logo_width

_STYLES = {"title": "Title", "heading": "Heading 1", "subheading": "Heading 3"}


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
    found = blocks(report)
    for place, block in enumerate(found):
        if block.rows:
            _table(document, block)
        elif block.picture:
            _picture(document, block)
        elif block.kind != "break":
            look = _paragraph(document, block).paragraph_format
            look.keep_with_next = leads_to_picture(found, place) or None
            look.page_break_before = (place > 0 and found[place - 1].kind == "break") or None
    buffer = io.BytesIO()
    document.save(buffer)
    return buffer.getvalue()


def _paragraph(document: Document, block: Block) -> Paragraph:
    paragraph = document.add_paragraph(style=_STYLES.get(block.kind))
    font = paragraph.add_run(block.text).font
    if block.right_to_left:
        font.rtl = True
        paragraph._p.get_or_add_pPr().append(OxmlElement("w:bidi"))
    if block.kind == "small":
        font.size, paragraph.paragraph_format.space_after = Pt(8), Pt(1)
    if block.kind == "warning":
        font.size, font.color.rgb = Pt(9.5), RGBColor(0x92, 0x40, 0x0E)
    return paragraph


def _picture(document: Document, block: Block) -> None:
    paragraph, is_logo = document.add_paragraph(), block.kind == "logo"
    width = Cm(logo_width(block.picture) if is_logo else PICTURE_WIDTH)
    paragraph.add_run().add_picture(io.BytesIO(block.picture), width=width)
    paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT if is_logo else WD_ALIGN_PARAGRAPH.LEFT


def _table(document: Document, block: Block) -> None:
    """No row is split between pages, and a header is repeated on each."""
    has_header, rows = block.kind == "table", block.rows
    table = document.add_table(
        0, len(rows[0]), "Light List Accent 1" if has_header else "Table Grid"
    )
    table.autofit = False
    for column, share in zip(table.columns, block.shares, strict=True):
        column.width = Cm(17 * share)
    for place, texts in enumerate(rows):
        row, is_header = table.add_row(), has_header and place == 0
        # python-docx has no names for these two properties.
        for flag in ("w:cantSplit", "w:tblHeader") if is_header else ("w:cantSplit",):
            row._tr.get_or_add_trPr().append(OxmlElement(flag))
        stays_whole = len(rows) <= 6 and place < len(rows) - 1
        for cell, text in zip(row.cells, texts, strict=True):
            cell.paragraphs[0].add_run(text).font.size = Pt(block.table_points)
            cell.paragraphs[0].paragraph_format.keep_with_next = is_header or stays_whole
    document.add_paragraph().paragraph_format.space_after = Pt(0)


def _number_pages(document: Document) -> None:
    footer = document.sections[0].footer.paragraphs[0]
    footer.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    footer._p.append(OxmlElement("w:fldSimple", {qn("w:instr"): "PAGE"}))
