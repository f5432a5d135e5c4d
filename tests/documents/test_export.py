import html
import io
import re
import zipfile

import docx
import numpy as np
import openpyxl
import pypdfium2
import pytest

from relia_core.documents.content import Entry, Item, Report, as_rows
from relia_core.documents.export import export_report
from relia_core.figures.description import Axis, Figure, Series
from tests.support import AWKWARD_NAMES

TEXT = " ".join(AWKWARD_NAMES) + r" $\frac{$"


@pytest.fixture(scope="module")
def report():
    line = Series("line", "=1+1", np.array([1.0, 2]), np.array([3.5, 4]))
    figure = Figure("Plot", Axis("x", (0, 3)), Axis("y", (0, 5)), (line,))
    names = as_rows({"Name": [*AWKWARD_NAMES, "a\x00b"], "Life": [*range(6), np.nan]})
    items = (
        (Item(f"../{TEXT}", figure, (names,), (TEXT,), (TEXT,), (("Data", TEXT),)), TEXT),
        (Item("Long", tables=(as_rows({"n": np.arange(250) / 2}),)), ""),
    )
    return Report(TEXT, TEXT, f"{TEXT}\nSecond line", tuple(Entry(*pair) for pair in items))


def unmarked(text):
    return text.replace("\u200e", "")


def pdf_pages(report):
    return [page.get_textpage() for page in pypdfium2.PdfDocument(export_report(report, "pdf"))]


def test_html(report):
    page = unmarked(export_report(report, "html").decode())
    assert "<b>" not in page and page.count(html.escape(TEXT)) == 12
    assert "first 200 of 250 rows" in page and re.findall(r'src="(\w+):', page) == ["data"]


def test_word(report):
    document = docx.Document(io.BytesIO(export_report(report, "docx")))
    assert sum(TEXT in unmarked(paragraph.text) for paragraph in document.paragraphs) == 7
    assert [row.cells[0].text for row in document.tables[1].rows] == ["Name", *AWKWARD_NAMES, "a b"]
    assert len(document.inline_shapes) == 1


def test_excel(report):
    book = openpyxl.load_workbook(io.BytesIO(export_report(report, "xlsx")))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)
    assert {*AWKWARD_NAMES, 3.5, 124.5} <= {cell.value for cell in cells}


def test_rounded_results_are_numbers_in_excel_and_names_are_not():
    table = as_rows({"Part": ["1.10", "2"], "Serial": ["007", "5 h"], "η": ["6,000", "−2.470"]})
    file = export_report(Report("", "", "", (Entry(Item("", tables=(table,))),)), "xlsx")
    *_, first, second = openpyxl.load_workbook(io.BytesIO(file))["1"].iter_rows()
    assert [cell.value for cell in (*first, *second)] == ["1.10", "007", 6000, "2", "5 h", -2.47]
    assert second[2].number_format == "#,##0.000"


def test_a_label_stays_text_in_any_column_of_names():
    table = as_rows({"Rank": ["1"], "Group": ["1.10"], "β": ["1.10"]})
    file = export_report(Report("", "", "", (Entry(Item("", tables=(table,))),)), "xlsx")
    *_, row = openpyxl.load_workbook(io.BytesIO(file))["1"].iter_rows(values_only=True)
    assert row[1:] == ("1.10", 1.1)


def test_pdf(report):
    pages = [page.get_text_range() for page in pdf_pages(report)]
    assert len(pages) > 4 and "=1+1 <b>x</b> ![a](b) $x$" in pages[0]


def test_a_sentence_that_starts_with_a_persian_name_keeps_its_order_in_the_pdf():
    item = Item("Plot", findings=("پمپ آب: 7 failures, so replace it.",))
    page = pdf_pages(Report("", "", "", (Entry(item),)))[1]
    text = page.get_text_range()
    left_edges = [page.get_charbox(text.index(letter))[0] for letter in "بآم7fs"]
    assert left_edges == sorted(left_edges)


def test_figures(report):
    names = zipfile.ZipFile(io.BytesIO(export_report(report, "zip"))).namelist()
    assert len(names) == 3 and all(re.fullmatch(r"[a-z0-9-]+\.(png|svg|txt)", n) for n in names)
