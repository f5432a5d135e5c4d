import io
import json
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from relia_core import DataError
from relia_core.documents.content import Entry, Item, as_rows
from relia_core.figures.description import Axis, Figure, Series
from relia_core.study import archive
from relia_core.study.archive import open_study, write_study
from tests.support import EXAMPLES, ROOT

SAMPLE = (ROOT / "tests" / "data" / "studies" / "format-1.relia").read_bytes()
STUDY, CONTENTS = open_study(SAMPLE)


def members(content):
    with zipfile.ZipFile(io.BytesIO(content)) as source:
        return {name: source.read(name) for name in source.namelist()}


def changed(name, content):
    """The sample with one member replaced, or with None left out."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as target:
        for member, data in (members(SAMPLE) | {name: content}).items():
            if data is not None:
                target.writestr(member, data)
    return buffer.getvalue()


def edited(path, value):
    whole = part = json.loads(members(SAMPLE)["study.json"])
    *steps, last = (int(step) if step.isdigit() else step for step in path.split("/"))
    for step in steps:
        part = part[step]
    part[last] = value
    return changed("study.json", json.dumps(whole))


def test_the_data_files_are_kept_byte_for_byte():
    assert members(SAMPLE)["data/lives"] == (EXAMPLES / "seals_simulated.csv").read_bytes()


def test_numbers_that_json_lacks_survive():
    values = np.array([0.1 + 0.2, np.nan, np.inf, -np.inf, 5e-324])
    axis = Axis("Age", (0, np.float64(1)))
    figure = Figure("", axis, axis, (Series("line", "", np.arange(5), values),))
    rows = as_rows({"a": values, "b": [np.int64(1), np.True_, None, "inf", 2**53 + 1]})
    study = replace(STUDY, report=(Entry(Item("", figure, (rows,))),))
    item = open_study(write_study(study, CONTENTS))[0].report[0].item
    np.testing.assert_array_equal(item.figure.series[0].y, values)
    assert item.tables == (rows,) and rows[2:4] == ((None, True), ("∞", None))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "not a Relia study"),
        (b"Hours\n1\n2\n", "Data files go into"),
        (SAMPLE[:-200], "only part of one"),
        (changed("format.json", None), "not a Relia study"),
        (
            changed("format.json", '{"format":"relia-study","version":99,"relia":"7.0"}'),
            "newer.*7.0",
        ),
        (changed("study.json", None), "study.json is missing"),
        (changed("study.json", "[" * 100_000), "cannot be read"),
        (changed("data/wear", None), "data/wear is missing"),
        (changed("data/lives", "Hours\n1\n"), "data/lives does not match its checksum"),
        (edited("report/1/caption", 5), r"report\[1\].caption"),
        (edited("report/0/item/tables", [[["a"], [1, 2]]]), "report item 1"),
        (edited("report/3/item/figure/series/0/x", "text"), "cannot be read"),
        (edited("report/3/item/figure/series/0/x", [1]), "report item 4"),
        (edited("report/3/item/figure/series/0/colour", "url(a)"), "report item 4"),
        (edited("data/lives/options/encoding", "rot13"), "unknown reading option"),
        (edited("data/lives/example", "../errors.py"), "unknown example"),
        (edited("handed_on/acceleration/use", []), "hands to another"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_gets_its_cause(content, message):
    with pytest.raises(DataError, match=message):
        open_study(content)


def test_a_file_that_unpacks_to_too_much_is_refused(monkeypatch):
    monkeypatch.setattr(archive, "MOST_STUDY_BYTES", len(SAMPLE))
    with pytest.raises(DataError, match="unpacks to more than"):
        open_study(SAMPLE)


@settings(max_examples=150, deadline=None)
@given(st.integers(-700, 200) | st.integers(0, len(SAMPLE) - 1), st.integers(1, 255))
def test_a_changed_byte_is_refused_or_harmless(place, bits):
    content = bytearray(SAMPLE)
    content[place] ^= bits
    try:
        again = write_study(*open_study(bytes(content)))
    except DataError:
        return
    assert members(again) == members(write_study(STUDY, CONTENTS))
