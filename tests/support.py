"""Data and small helpers that many tests share."""

import json
from functools import partial
from pathlib import Path

import numpy as np
import pytest

from relia_core import LifeData
from relia_core.monitoring.charting import Plan, chart_log
from relia_core.monitoring.watch import Watch
from relia_core.tables.files.joining import File, read_tables
from relia_core.tables.life.reader import read_life
from relia_core.tables.options import ReadOptions
from relia_core.tables.stress.reader import read_stresses
from relia_core.tables.wear.reader import read_wear

ROOT = Path(__file__).resolve().parents[1]
INPUTS = ROOT / "tests" / "data" / "inputs"
WORKED = ROOT / "tests" / "data" / "worked"
EXAMPLES = ROOT / "relia_core" / "examples"
PUBLIC = ROOT.parent / "shared" / "data" / "public"

# The 11 lives in every same_* file, and their Weibull fit by R's survreg.
SAME_TIMES = [12, 20, 34, 65, 91, 134, 178, 246, 378, 450, 512]
SAME_FAILED = [1, 0, 0, 1, 1, 0, 1, 0, 1, 1, 0]
SAME_FIT = {"beta": 1.046019, "eta": 350.3895}
AWKWARD_NAMES = ["=1+1", "<b>x</b>", "![a](b)", "$x$", "پمپ آب", "_a :smile: www.b.c %{y}"]


def as_bytes(content):
    """Text, bytes or a file."""
    if isinstance(content, Path):
        return content.read_bytes()
    return content.encode() if isinstance(content, str) else content


def read_with(reader, content, joined=(), register=None, **options):
    """``joined`` are further files, each as its name and its content."""
    files = [File(name, as_bytes(one)) for name, one in (("first.csv", content), *joined)]
    chosen = ReadOptions(**options)
    return reader(
        read_tables(files, chosen, register and File("register.csv", as_bytes(register))), chosen
    )


read = partial(read_with, read_life)
read_stress = partial(read_with, read_stresses)
read_worn = partial(read_with, read_wear)


def lives(text):
    """Lives in the standard's notation: '10+ 30 45+'."""
    cells = text.split()
    return LifeData.from_arrays(
        [float(cell.rstrip("+")) for cell in cells], [not cell.endswith("+") for cell in cells]
    )


def annex_b():
    return read(EXAMPLES / "iec_annex_b.csv").data


def simulated(seed, size, beta=2.0, eta=100.0, censoring=150.0):
    """Weibull lives, randomly censored."""
    rng = np.random.default_rng(seed)
    life, end = eta * rng.weibull(beta, size), censoring * rng.weibull(2, size)
    return LifeData.from_arrays(np.minimum(life, end), life <= end)


def public(name):
    """A public data set's path and its reference results."""
    if not PUBLIC.is_dir():
        pytest.skip("the public data sets are not distributed with Relia")
    return PUBLIC / f"{name}.csv", json.loads((PUBLIC / "expected.json").read_text())["sets"][name]


def field(name):
    """A folder of the outside data that forecasts are scored on."""
    if not (folder := ROOT.parent / "shared" / "field" / name).is_dir():
        pytest.skip("the field data is not distributed with Relia")
    return folder


def bounds_of(estimate):
    return [estimate.lower, estimate.upper]


def watched(log, baseline=None, alpha=0.0027, way="high", **plan):
    """A stress log on its chart."""
    charted = chart_log(log, Plan(**plan), baseline)
    return Watch(charted, alpha, (way,) * len(charted.chart.log.stresses))


def heading_of(tab):
    """The entry of the first row of tabs under which a tab stands."""
    from pages.ui.tabs import HEADINGS

    groups = (group for page in HEADINGS.values() for group in page.items())
    return next((heading for heading, tabs in groups if tab in tabs), tab)
