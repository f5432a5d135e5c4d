"""One data set, saved in the ways that people and programs save it."""

import datetime
import io
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st

from relia_core import DataError
from relia_core.tables.files import limits
from relia_core.tables.options import ChoiceQuestion
from tests.support import INPUTS, read

ROWS = [(950.5, "F"), (1200.25, "S"), (15300.0, "F"), (2200.0, "F"), (31000.5, "S")]
PLAIN = "Hours,Status\n" + "".join(f"{time},{status}\n" for time, status in ROWS)
PERSIAN = str.maketrans("0123456789.", "۰۱۲۳۴۵۶۷۸۹٫")


def table(write, separator=",", header=("Hours", "Status"), words="FS"):
    lines = [header] * bool(header) + [(write(t), words[s == "S"]) for t, s in ROWS]
    return "".join(separator.join(line) + "\n" for line in lines)


def xlsx(sheets):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


def xls():
    book, buffer = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Data")
    for row, cells in enumerate([("Hours", "Status"), *ROWS]):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    book.save(buffer)
    return buffer.getvalue()


def ods():
    buffer = io.BytesIO()
    pd.DataFrame(ROWS, columns=["Hours", "Status"]).to_excel(buffer, engine="odf", index=False)
    return buffer.getvalue()


def european(time):
    return f"{time:,}".translate(str.maketrans(",.", ".,"))


VARIANTS = {
    **{code: PLAIN.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")},
    "cp1252": table(european, ";", ("Durée", "État"), ("défaillant", "censuré")).encode("cp1252"),
    "cp1256": table(str, ",", ("زمان", "وضعيت"), ("خرابي", "تعليق")).encode("cp1256"),
    "cp850": table(str, ";", ("Laufzeit", "Zustand"), ("Ausfall", "läuft")).encode("cp850"),
    "spanish": table(european, "\t", ("Horas", "Estado"), ("Avería", "Sin fallo")),
    "persian digits": table(lambda t: str(t).translate(PERSIAN), "،"),
    "arabic digits": table(lambda t: str(t).translate(str.maketrans("0123456789", "٠١٢٣٤٥٦٧٨٩"))),
    "carriage returns": PLAIN.replace("\n", "\r"),
    "upper case": PLAIN.upper(),
    "bars": table(str, " | "),
    "spaces": table(str, " "),
    "aligned": table(lambda t: f"{t:>10}", "    ", ("Running hours", "Status")),
    "quoted thousands": table(lambda t: f'"{t:,}"'),
    "spaced thousands": table(lambda t: f"{t:,}".replace(",", "\u202f").replace(".", ","), ";"),
    "swiss thousands": table(lambda t: f"{t:,}".replace(",", "'"), ";"),
    "exponents": table(lambda t: f"{t:.6E}"),
    "units in cells": table(lambda t: f"{t} hrs"),
    "mixed units": PLAIN.replace("2200.0", "132000 min"),
    "clock": table(lambda t: f"{int(t)}:{int(t % 1 * 60):02}"),
    "no header": table(str, header=()),
    "titles": "Pump test, hall 3\nPlant,4\nExported,2025-01-31\n\n" + PLAIN,
    "sep line": "sep=;\n" + table(european, ";"),
    "units row": PLAIN.replace("Status\n", "Status\n[h],\n"),
    "empty rows and columns": "".join(
        f",{line.replace(',', ',,')},\n,,,,\n" for line in PLAIN.split()
    ),
    "labelled total": PLAIN + "50651.25,Total\n",
    "bare total": PLAIN + "50651.25,\n",
    "footer": PLAIN + "\nPrinted by the plant office\n",
    "header again": PLAIN.replace("2200.0", "Hours,Status\n2200.0"),
    "xlsx": xlsx(
        {
            "Notes": [["Read me"]],
            "Data": [["Pumps"], [], [None, "Hours", "Status"], *([None, *r] for r in ROWS)],
        }
    ),
    "xlsx text": xlsx({"Data": [["Hours", "Status"], *([european(t), s] for t, s in ROWS)]}),
    "xlsx durations": xlsx(
        {"Data": [["Time", "Status"], *([datetime.timedelta(hours=t), s] for t, s in ROWS)]}
    ),
    "web page": "<html><table><tr><th>Hours<th>Status"
    + "".join(f"<tr><td>{t}</td><td><b>{s}</b></td></tr>" for t, s in ROWS),
    "xls": xls(),
    "ods": ods(),
}


@pytest.mark.parametrize("name", VARIANTS)
def test_variant(name):
    data = read(VARIANTS[name]).data
    assert data.time == pytest.approx([time for time, _ in ROWS])
    assert data.failed.tolist() == [status == "F" for _, status in ROWS]


@pytest.mark.parametrize("name", ["labelled total", "bare total", "footer", "header again"])
def test_a_row_left_out_is_counted(name):
    assert read(VARIANTS[name]).account.notes[0].startswith("1 row left out (row ")


@pytest.mark.parametrize(
    ("content", "times"),
    [
        ("Hours\n12,5\n20\n31,25\n", [12.5, 20, 31.25]),
        ("Pump test\nHours\n1 200\n950\n", [1200, 950]),
        ("12, 20, 34, 65", [12, 20, 34, 65]),
        ("Hours,Note\n5,a;b\n8,c;d\n9,e;f\n", [5, 8, 9]),
        (
            "Oil,Hours,Status\nTotal,5,F\nShell,6,F\nShell,7,S\nShell,8,S\nShell,9,S\nTotal,10,F\n",
            [5, 6, 7, 8, 9, 10],
        ),
        (xlsx({"a": [["Hours"], [1.234], [950], [2.5]]}), [1.234, 950, 2.5]),
    ],
)
def test_look_alikes(content, times):
    assert read(content).data.time.tolist() == times


@pytest.mark.parametrize(
    ("content", "flag", "answers"),
    [
        ('Hours,Status\n"1,200",F\n950,F\n', "--decimal", {1200, 1.2}),
        ("Hours;Status\n1.200;F\n950;F\n", "--decimal", {1200, 1.2}),
        (xlsx({"Old": [["h"], [1], [2]], "New": [["h"], [3], [4]]}), "--sheet", {1, 3}),
    ],
)
def test_an_ambiguous_file_asks_and_each_answer_works(content, flag, answers):
    with pytest.raises(ChoiceQuestion, match=flag) as asked:
        read(content)
    assert {read(content, **said).data.time[0] for said in asked.value.choices.values()} == answers


def test_a_decimal_comma_is_not_taken_for_a_separator():
    with pytest.raises(ChoiceQuestion, match="one number, or two columns"):
        read("12,5\n20,3\n")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            "Title\n\nHours,Status\n5,F\n\n1O,F\n7,S\n",
            "Row 6, column “Hours”: “1O” is not a number",
        ),
        ("Hours,Status\n12x,F\n7,S\n9,F\n", "Row 2.*“12x”"),
        ("5,F\n6,F\nabc,F\n7,S\n9,F\n", "Row 3.*“abc”"),
        ("Hours\nabc\n7\n9\n11\n", "Row 2.*“abc”"),
        ("Hours\n7\n9\n11\nabc\n", "Row 5.*“abc”"),
        ("Hours,Status\n5,F\n,F\n7,S\n", "Row 3.*has no value"),
        ("Hours,Status\n5,F\n6,\n7,S\n", "Row 3.*whether the unit failed"),
        ("Hours,Count\n5,1\n1,200,3\n7,1\n", "Row 3 has more cells"),
        ('Hours,Note\n5,"6 inch\n7,x\n8,y\n', "Row 2.*quotation mark"),
        ('Hours,Note\n5,"new\n7,x\n8,pipe 2"\n9,y\n', "Row 2.*quotation mark"),
        ("Hours\n5 h\n6 km\n7 h\n", "Row 3.*converts to h"),
        ("Time\n5\n6s\n7\n", "Row 3"),
        (xlsx({"a": [[], ["Hours"], [4], ["soon"], [6], [8]]}), "Row 4.*“soon”"),
        ("", "empty"),
        ("Hours,Status\n", "no rows of data"),
        (b"%PDF-1.7", "a PDF"),
        (b"<html><table>", "web page"),
        (VARIANTS["xlsx"][:500], "damaged"),
    ],
)
def test_a_fault_is_named(content, message):
    with pytest.raises(DataError, match=message):
        read(content)


def test_bad_rows_are_left_out_on_request_and_listed():
    result = read("Hours,Status\n5,F\nx,F\n-3,F\n7,S\n8,F\n", skip_bad_rows=True)
    assert result.data.time.tolist() == [5, 7, 8]
    assert [note[:22] for note in result.account.notes] == [
        "1 row left out (row 3)",
        "1 row left out (row 4)",
    ]


@pytest.mark.parametrize("end", ["", "Total\n"])
def test_a_long_file_keeps_its_values_and_row_numbers(end):
    times = np.arange(1, 20_001) + 0.5
    lines = ["Title", "Hours,Status", *(f"{time},F" for time in times)]
    lines.insert(15_000, "")
    assert read("\n".join(lines) + "\n" + end).data.time.tolist() == times.tolist()
    lines[18_000] = "oops,F"
    with pytest.raises(DataError, match="Row 18001, "):
        read("\n".join(lines) + "\n" + end)


def test_limits(monkeypatch):
    with pytest.raises(DataError, match="501 columns"):
        read("a," * 500 + "a\n" + "1," * 500 + "1\n")
    with pytest.raises(DataError, match="the limit is 2,000,000"):
        read("1\n" * 2_100_000)
    monkeypatch.setattr(limits, "MOST_BYTES", 10)
    with pytest.raises(DataError, match="larger than the limit"):
        read(PLAIN)


def rewritten(workbook, name, old, new):
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook)) as source, zipfile.ZipFile(buffer, "w") as target:
        assert old in source.read(name)
        for member in source.namelist():
            content = source.read(member)
            target.writestr(member, content.replace(old, new, 1) if member == name else content)
    return buffer.getvalue()


def test_a_small_workbook_that_would_fill_the_memory_is_refused(monkeypatch):
    far = rewritten(
        xlsx({"a": [[1], [2]]}), "xl/worksheets/sheet1.xml", b'r="A2"', b'r="XFD1048576"'
    )
    repeated = b'<table:table-row table:number-rows-repeated="900000000">'
    for content in (far, rewritten(ods(), "content.xml", b"<table:table-row>", repeated)):
        with pytest.raises(DataError, match="the limit is"):
            read(content)
    monkeypatch.setattr("relia_core.tables.files.workbook.MOST_UNPACKED_BYTES", 100)
    with pytest.raises(DataError, match="unpacks to more"):
        read(VARIANTS["xlsx"])


SAMPLES = [path.read_bytes() for path in sorted(INPUTS.iterdir())]
SAMPLES += [VARIANTS[name] for name in ("xlsx", "ods")]
PIECES = [
    *',;\t\n\n\n" .+-/:<0123456789FS',
    "time",
    "failed",
    "date",
    "start",
    "end",
    "count",
    "۱",
    "1e999",
]


@st.composite
def damaged(draw):
    content = bytearray(draw(st.sampled_from(SAMPLES)))
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(content)))
        piece = draw(st.binary(max_size=3) | st.sampled_from(PIECES).map(str.encode))
        content[at : at + draw(st.integers(0, 6))] = piece
    return bytes(content)


@settings(max_examples=900)
@given(
    st.binary() | st.lists(st.sampled_from(PIECES), max_size=60).map("".join) | damaged(),
    st.booleans(),
)
def test_any_bytes_give_lives_or_a_clear_error(content, skip):
    try:
        data = read(content, until="2025-06-30", skip_bad_rows=skip).data
    except DataError as error:
        assert len(str(error).split()) >= 4
    else:
        assert data.units > 0 and np.isfinite(data.time).all()


def test_a_merged_status_applies_to_each_of_its_rows():
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for row in (["Hours", "Status"], [5, "Failed"], [6], [7, "Running"], [8]):
        book.active.append(row)
    for cells in ("B2:B3", "B4:B5"):
        book.active.merge_cells(cells)
    book.save(buffer)
    assert read(buffer.getvalue()).data.failed.tolist() == [True, True, False, False]


def with_group(name):
    return "Hours,Status,Group\n" + "".join(f"{time},{status},{name}\n" for time, status in ROWS)


@pytest.mark.parametrize(
    ("code", "name"),
    [("cp932", "給水ポンプ"), ("gbk", "冷却风机"), ("cp949", "압축기"), ("cp1253", "Αντλία")],
)
def test_a_doubtful_code_page_is_warned_of_until_it_is_chosen(code, name):
    content = with_group(name).encode(code)
    assert "choose its encoding" in " ".join(read(content).account.notes)
    chosen = read(content, encoding=code)
    assert list(chosen.data.group_rows) == [name] and not chosen.account.notes


@pytest.mark.parametrize(
    ("code", "name"),
    [
        ("cp1252", "“Pump” – the miller’s"),
        ("cp1252", "Kühlpumpe für Öl größer"),
        ("cp1251", "Насос подпитки"),
        ("cp1250", "Čerpadlo příčné"),
    ],
)
def test_a_code_page_that_gives_words_needs_no_warning(code, name):
    found = read(with_group(name).encode(code))
    assert list(found.data.group_rows) == [name] and not found.account.notes


def test_a_doubtful_code_page_is_noticed_far_down_the_file():
    content = with_group("Pump") + "120,F,Pump\n" * 3000 + "130,F,冷却风机\n"
    assert "choose its encoding" in " ".join(read(content.encode("gbk")).account.notes)


@pytest.mark.parametrize("rows_before", [1, 3000])
def test_a_control_character_is_named_by_its_row(rows_before):
    with pytest.raises(DataError, match=f"Row {rows_before + 2} holds an invisible"):
        read("Hours,Status\r\n" + "120,F\r\n" * rows_before + "13\x000,F\r\n140,S\r\n")
