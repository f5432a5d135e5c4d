"""Files of the kinds that were once misread, through the command line.

The values in tests/data/cases/expected.json and in the outside tables were computed independently,
the fits with SciPy. A case that ``asks`` may also be refused with a message that holds that text.
"""

import json
import os
import re
import subprocess
import sys

import pytest
from pytest import approx

from tests.support import EXAMPLES, ROOT, field

FOLDER = ROOT / "tests" / "data" / "cases"
CASES = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))


def picked(value, path):
    """In a dotted path, * stands for every item of a list, and # for its length."""
    step, _, rest = path.partition(".")
    if not step:
        return value
    if step in "#*":
        return len(value) if step == "#" else [picked(item, rest) for item in value]
    return picked(value[int(step) if isinstance(value, list) else step], rest)


def assert_right(record, right):
    for path, wanted in right.items():
        found = picked(record, path)
        if isinstance(wanted, str):
            assert re.search(wanted, json.dumps(found, ensure_ascii=False), re.IGNORECASE), path
        elif isinstance(wanted, list):
            assert wanted[0] <= found <= wanted[1], path
        else:
            assert found == approx(wanted, rel=2e-3), path


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["run"][1])
def test_case(relia, case):
    command, name, *options = case["run"]
    result = relia(command, FOLDER / name, *options, "--json")
    if result.code:
        assert re.search(case["asks"], result.err, re.IGNORECASE)
    else:
        assert_right(result.record, case["right"])


def test_the_offered_option_leads_to_the_right_result(relia):
    (case,) = (one for one in CASES if one["run"][1] == "left_censored_code.csv")
    asked = relia("fit", FOLDER / "left_censored_code.csv").err
    options = re.findall(r'(--means) "(-?\d=[^"]+)"', asked)
    answered = relia("fit", FOLDER / "left_censored_code.csv", *sum(options, ()), "--json")
    assert_right(answered.record, case["right"])


def test_the_tables_of_meeker_escobar_and_pascual_need_no_option(relia):
    folder = field("lives")
    for name, right in json.loads((folder / "expected.json").read_text()).items():
        record = relia("fit", folder / name, "--json").record
        fit = {"parameters.beta": right["beta"], "parameters.eta": right["eta"]}
        assert_right(record, fit | {"units": right["units"], "failures": right["failures"]})
        assert bool(re.match("hundred|thousand|million", record["unit"])) == (right["scale"] > 1)


def test_redirected_output_keeps_its_greek_letters_whatever_the_code_page():
    script = "import sys; from relia_core.cli.main import main; sys.exit(main())"
    output = subprocess.run(
        [sys.executable, "-c", script, "fit", EXAMPLES / "iec_annex_b.csv"],
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
        capture_output=True,
        check=True,
    )
    assert "Shape β" in output.stdout.decode("utf-8")
