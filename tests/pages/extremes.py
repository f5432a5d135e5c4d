"""Hard files and the ends of every control, on every page: python -m tests.pages.extremes

The whole sweep takes some minutes. test_extremes.py runs a part of it.
"""

import ast
import logging
import re
import sys
import time

import numpy as np

from pages.ui.catalogue import CATALOGUE
from relia_core.examples import SYSTEM_EXAMPLE
from tests.pages.driver import charts, controls, go_to, open_page, study_of, unescaped
from tests.pages.tour import views
from tests.support import EXAMPLES

_UNFIT_TO_SHOW = re.compile(r"fault of its own|\b(nan|inf|None[A-Z])\b|\d{12}|Traceback")
_LONGEST_SECONDS = 20
_LIVES = np.array([1, 1.7, 2.1, 2.9, 3.3, 4.6, 5.2, 7.9])
_WEAR = np.array([0, 0.21, 0.39, 0.66, 0.8, 1.1])
_READINGS = np.random.default_rng(1).normal(5, 1, (2, 30))


def _csv(header, *columns):
    rows = zip(*np.broadcast_arrays(*map(np.atleast_1d, columns)), strict=True)
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


def _lives(time, status="F"):
    return _csv("Hours,Status,Group", time, status, np.resize(["A", "B"], np.size(time)))


def _tests(time, status="F", load=1.0):
    return _csv("Hours,Status,Load", time, status, load * np.resize([3, 2], np.size(time)))


def _repairs(time, event="Failure"):
    return _csv("Asset,Hours,Event", "A", time, event)


_ANY = {"empty": "", "wrong kind": b"%PDF-1.7\n\x00\xff\xd8", "words": "Dear all,\nsee below"}
_SCALES = (1e-300, 1e-30, 1e30, 1e300)
HARD = {
    "lives": {
        "one row": _lives(5),
        "all suspended": _lives(_LIVES, "S"),
        "all tied": _lives([7] * 6),
        "another page's": (EXAMPLES / "shaft_stresses.csv").read_text(),
        "wide range": _lives(10.0 ** np.linspace(-100, 100, 8)),
        "nearly tied": _lives(1e6 + _LIVES / 1e6),
    }
    | {f"times {scale:g}": _lives(_LIVES * scale) for scale in _SCALES},
    "stresses": {
        "one row": "Heat,Load\n1,2",
        "all tied": _csv("Heat,Load", [5] * 20, 3),
        "another page's": (EXAMPLES / "seals_simulated.csv").read_text(),
        "nearly tied": _csv("Heat,Load", *(1e9 + _READINGS / 1e3)),
    }
    | {f"times {scale:g}": _csv("Heat,Load", *(_READINGS * scale)) for scale in _SCALES},
    "wear": {
        "one row": "Hours,Wear\n5,1",
        "all tied": _csv("Hours,Wear", np.arange(6), 1),
        "no scatter": _csv("Hours,Wear", np.arange(6), np.arange(6) / 5),
        "another page's": (EXAMPLES / "seals_simulated.csv").read_text(),
    }
    | {f"times {scale:g}": _csv("Hours,Wear", np.arange(6) * scale, _WEAR) for scale in _SCALES}
    | {f"wear {scale:g}": _csv("Hours,Wear", np.arange(6), _WEAR * scale) for scale in _SCALES},
    "accelerated": {
        "one row": _tests(5),
        "all suspended": _tests(_LIVES, "S"),
        "all tied": _tests([7] * 6),
        "another page's": (EXAMPLES / "shaft_wear.csv").read_text(),
    }
    | {f"times {scale:g}": _tests(_LIVES * scale) for scale in _SCALES}
    | {f"load {scale:g}": _tests(_LIVES, load=scale) for scale in _SCALES},
    "repairs": {
        "one row": _repairs(5),
        "all suspended": _repairs(5, "End"),
        "all tied": _repairs([7] * 6),
        "another page's": (EXAMPLES / "shaft_wear.csv").read_text(),
    }
    | {f"times {scale:g}": _repairs(_LIVES * scale) for scale in _SCALES},
}
SLOTS = {
    "weibull": ("lives",),
    "hazard": ("lives",),
    "monitor": ("stresses",),
    "rul": ("wear",),
    "alt": ("accelerated",),
    "planner": ("lives", "repairs"),
}
# What a page asks for before it shows anything.
_ANSWERS = {
    "wear.threshold": 2.0,
    ("accelerated.use", 0, "Load"): 1.0,
    "weibull.known beta": 2.0,
}


def faults(app):
    """What the page shows and must not."""
    kinds = ("markdown", "caption", "warning", "info", "error", "metric", "exception")
    texts = [unescaped(one.value) for kind in kinds for one in app.get(kind)]
    texts += [one.value.to_csv() for one in app.table]
    # Check or correct shows the file's own cells, one on each line.
    own = {unescaped(one.value) for panel in app.expander for one in panel.markdown}
    texts = [text for text in texts if text not in own]
    found = [text[:200] for text in texts if _UNFIT_TO_SHOW.search(text)]
    for chart in charts(app):
        ends = [chart["layout"][axis]["range"] for axis in ("xaxis", "yaxis")]
        if not np.isfinite(ends).all():
            found.append(f"{chart['title']} has an axis without ends")
    return found


def with_file(page, slot, content, every_view=True):
    """The faults that a file causes. It must also get an answer or a reason."""
    app = open_page("home", **{slot: content})
    for name, value in _ANSWERS.items():
        study_of(app).set(name, value)
    found = []
    for view, _ in views(app, page, strict=False):
        found += [f"{view}: {fault}" for fault in faults(app)]
        finding = any(one.value.startswith("**") for one in app.markdown)
        if not (finding or app.error or app.info or app.warning):
            found.append(f"{view}: neither an answer nor a reason")
        if not every_view and page != "planner":
            break
    return found


def _ends(widget):
    if widget.type == "checkbox":
        return [not widget.value]
    if widget.type == "select_slider":
        return [round(float(widget.options[end].split()[0]) / 100, 9) for end in (0, -1)]
    if widget.type.startswith("text"):
        return ["", "x"]
    if widget.type == "date_input":
        return [widget.min, widget.max]
    if widget.type == "radio":
        return []
    if widget.type == "selectbox":
        return [0, len(widget.options) - 1]
    kind = int if "%d" in widget.proto.format else float
    # A typed number's limits are the last two parts of its shape, in its key.
    ends = (
        (widget.min, widget.max)
        if widget.type == "slider"
        else ast.literal_eval(widget.key.partition("|")[2])[1][-2:]
    )
    low, high = map(kind, ends)
    return [(low, low), (high, high)] if isinstance(widget.value, tuple) else [low, high]


def at_the_ends(page, settings=()):
    """The faults that arise as each control goes to each of its ends, one at a time."""
    app, found, done = open_page("home"), [], set()
    for name, value in dict(settings).items():
        study_of(app).set(name, value)
    for view, rerun in views(app, page, strict=False):
        for place in range(len(controls(app))):
            name, widget = controls(app)[place]
            if widget.key in done or widget.disabled:
                continue
            done.add(key := widget.key)
            for end in _ends(widget):
                before = dict(study_of(app).settings)
                widget = next(one for _, one in controls(app) if one.key == key)
                (widget.select_index if widget.type == "selectbox" else widget.set_value)(end)
                began = time.perf_counter()
                rerun()
                found += [f"{view}, {name} = {end}: {fault}" for fault in faults(app)]
                if time.perf_counter() - began > _LONGEST_SECONDS and __name__ == "__main__":
                    found.append(f"{view}, {name} = {end}: slow")
                study_of(app).settings = before
                rerun()
    return found


def with_cells(page, name, start):
    """The faults that arise as each cell of a table's first row takes a hard value."""
    app, found = open_page("home"), []
    tables = {"no rows": {column: [] for column in start}}
    for column, cells in start.items():
        for value in (None, 0, -1, 1e-300, 1e300, 1e9, 1e-3):
            cell = str(value) if isinstance(cells[0], str) and value is not None else value
            tables[f"{column} = {value}"] = start | {column: [cell, *cells[1:]]}
    for case, table in tables.items():
        study_of(go_to(app, "home")).set(name, table)
        study_of(app).set(("tab", page), TABLES[name][1])
        found += [f"{name}, {case}: {fault}" for fault in faults(go_to(app, page, strict=False))]
    return found


_STATES = {"State": ["a", "b"], "Share of time (%)": [70.0, 30.0]}
# Each editable table's page, tab and ordinary cells.
TABLES = {
    "system.groups": ("system", "Best design", SYSTEM_EXAMPLE),
    "gamma.states": (
        "rul",
        "Typed parameters",
        _STATES | {"Shape per interval": [2, 3], "Scale": [0.1, 0.1]},
    ),
    "shock.states": ("rul", "Shock model", _STATES | {"Acceleration factor": [1.0, 2.0]}),
}
# Choices that bring further controls into view.
BRANCHES = {
    "weibull": [{"weibull.known beta": 2.0, "weibull.fixed": fixed} for fixed in ("units", "time")],
    "monitor": [{"monitor.chart": "mewma"}],
    "system": [{"system.goal": "budget"}],
    "planner": [{"planner.life": "typed"}],
}

if __name__ == "__main__":
    logging.getLogger("streamlit.runtime.scriptrunner_utils.script_run_context").disabled = True
    for page in sys.argv[1:] or [entry.path for entry in CATALOGUE]:
        for slot in SLOTS.get(page, ()):
            for case, content in (_ANY | HARD[slot]).items():
                for fault in with_file(page, slot, content):
                    print(f"{slot}, {case}: {fault}", flush=True)
        for settings in ({}, *BRANCHES.get(page, ())):
            for fault in at_the_ends(page, settings):
                print(fault, flush=True)
        for name, (own, _, start) in TABLES.items():
            for fault in with_cells(page, name, start) if own == page else ():
                print(fault, flush=True)
