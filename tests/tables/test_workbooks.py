"""What workbooks hide, and long files, which must be read as short ones are."""

import io

import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st
from odf import table as odf_table
from odf import text as odf_text
from odf.opendocument import OpenDocumentSpreadsheet

from relia_core import DataError
from relia_core.tables.files.delimited import read_delimited
from relia_core.tables.options import ReadOptions
from tests.support import read
from tests.tables.test_files import xlsx

DATED = [["Installed", "Failed on"], *(["2024-01-01", f"2024-01-0{day}"] for day in (3, 5, 8))]


def ods(rows):
    """A cell is its text, or that with its attributes. None is covered by a merged cell."""
    book, sheet, buffer = OpenDocumentSpreadsheet(), odf_table.Table(name="S"), io.BytesIO()
    book.spreadsheet.addElement(sheet)
    for cells in rows:
        sheet.addElement(row := odf_table.TableRow())
        for cell in cells:
            text, said = cell if isinstance(cell, tuple) else (cell, {"valuetype": "string"})
            row.addElement(odf_table.TableCell(**said) if text else odf_table.CoveredTableCell())
            if text:
                row.lastChild.addElement(odf_text.P(text=text))
    book.write(buffer)
    return buffer.getvalue()


def xls_with_error():
    book, buffer = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Data")
    for row, cells in enumerate([*DATED, ["2024-01-01"]]):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    sheet.row(4).set_cell_error(1, "#REF!")
    book.save(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        xlsx({"Notes": [["#DIV/0!"]], "Data": [*DATED, ["2024-01-01", "#REF!"]]}),
        xlsx({"Data": [*DATED, ["2024-01-01", "=A1+1"]]}),
        xls_with_error(),
        ods([*DATED, ["2024-01-01", ("#REF!", {"formula": "of:=#REF!"})]]),
        ods(
            [
                *DATED,
                [
                    "2024-01-01",
                    ("#DIV/0!", {"formula": "of:=1/0", "valuetype": "float", "value": 0}),
                ],
            ]
        ),
    ],
    ids=["xlsx", "never calculated", "xls", "ods", "ods as 0"],
)
def test_an_error_cell_is_unreadable_and_not_empty(content):
    with pytest.raises(DataError, match=r"Row 5, column “Failed on”: “#.*formula without a value"):
        read(content, until="2024-02-01")
    assert read(content, until="2024-02-01", skip_bad_rows=True).data.suspensions == 0


def test_an_error_is_no_label_and_is_harmless_in_an_unused_column():
    rows = [["Hours", "Supplier"], [5, "A"], [7, "#REF!"], [9, "A"]]
    with pytest.raises(DataError, match="Row 3, column “Supplier”"):
        read(xlsx({"Data": rows}))
    assert read(xlsx({"Data": rows}), roles={"Supplier": "ignore"}).data.units == 3


def test_ods_durations_and_merged_labels():
    def lasting(duration):
        return duration, {"valuetype": "time", "timevalue": duration}

    batch = "101", {"valuetype": "float", "value": 101, "numberrowsspanned": 2}
    rows = [["Batch", "Time"], [batch, lasting("PT36H30M00S")], [None, lasting("PT01H30M01.8S")]]
    data = read(ods(rows)).data
    assert data.time == pytest.approx([36.5, 1.5005]) and data.group.tolist() == ["101", "101"]


def test_a_merged_count_is_not_counted_twice():
    count = "4", {"valuetype": "float", "value": 4, "numberrowsspanned": 2}
    with pytest.raises(DataError, match="Row 3, column “Count”"):
        read(ods([["Hours", "Count"], ["5", count], ["7", None]]))


def cells_of(text):
    columns = read_delimited(text.encode(), ReadOptions(separator="comma")).columns
    return [
        [cell.strip() for cell in row]
        for row in zip(*(one.to_pylist() for one in columns), strict=True)
    ]


@settings(max_examples=300)
@given(st.lists(st.text("a1 \"'\\;\té", max_size=5), min_size=2, max_size=2))
def test_a_row_is_split_the_same_however_far_down_it_stands(cells):
    filler, row = "x" * 2000 + ",y\n", ",".join(cells) + "\n"

    def last_rows(before):
        try:
            return cells_of(filler * before + row + "z,z\n")[before:]
        except DataError:
            return "refused"

    assert last_rows(20) == last_rows(1)


def test_a_long_file_may_repeat_its_header_and_have_a_time_in_every_row():
    lives = "Hours,Status\n" + "5,F\n7,S\n" * 20_000
    assert read(lives * 2).data.units == 80_000
    for first, last in (
        ("2024-01-01T06:00", "2024-01-13 18:00:00"),
        ("1/1/2024 6:00 AM", "13/1/2024 18:00"),
    ):
        rows = f"{first},{last}\n"
        assert set(read("Installed,Failed on\n" + rows * 6000).data.time) == {12.5}
