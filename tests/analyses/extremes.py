"""Hard files and the ends of every control, on every page: python -m tests.analyses.extremes

The whole sweep takes some minutes, and draws each file's page too. test_extremes.py runs a part.
"""

import logging
import sys
import time

import numpy as np

from relia_core.analyses.catalogue import ANALYSES
from relia_core.answers import settings as kinds
from relia_core.examples import SYSTEM_EXAMPLE
from tests.analyses.driver import ask, faults, study_with, views
from tests.support import EXAMPLES, as_bytes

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


def _log(days, kind="Breakdown", amount=8):
    dates = np.datetime64("2024-01-01") + np.atleast_1d(days).astype(int)
    parts = np.resize(["Seal", "Seal", "Belt"], len(dates))
    return _csv(
        "Asset,Date,Component,Type,Cost,Downtime (h)", "A", dates, parts, kind, amount, amount
    )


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
        "one order": _log(5),
        "orders of one day": _log([5] * 6),
        "planned orders": _log(_LIVES * 40, "Planned replacement"),
        "daily orders": _log(np.arange(360)),
        "free orders": _log(_LIVES * 40, amount=0),
        "credited orders": _log(_LIVES * 40, amount=-5),
    }
    | {f"costs {scale:g}": _log(_LIVES * 40, amount=scale) for scale in _SCALES}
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
    "planner": ("lives",),
    "plant": ("repairs", "lives"),
}
# What a page asks for before it shows anything.
_ANSWERS = {
    "wear.threshold": 2.0,
    ("accelerated.use", 0, "Load"): 1.0,
    "weibull.known beta": 2.0,
}


def with_file(page, slot, content, every_view=True):
    """The faults that a file causes. It must also get an answer or a reason."""
    study, found = study_with(_ANSWERS, **{slot: content}), []
    study.set(("plant.data",), "repairs" if slot == "repairs" else "log")
    if b"Asset,Date" in as_bytes(content):
        study.correct(slot, {"until": "2024-12-31", "commissioned": "2023-01-01"})
    main_only = [(page, lambda: [ask(study, page)])]
    for view, answers in views(study, page) if every_view or page == "planner" else main_only:
        main, *_ = shown = answers()
        found += [f"{view}: {fault}" for answer in shown for fault in faults(answer)]
        if not (main.headline or main.problem):
            found.append(f"{view}: neither an answer nor a reason")
    return found


def _ends(chosen):
    setting = chosen.setting
    match setting:
        case kinds.Flag():
            return [not chosen.value]
        case kinds.Text():
            return ["", "x"]
        case kinds.Choice():
            options = list(setting.options)
            return [options[0], options[-1]]
        case kinds.Several():
            return [list(setting.options)]
        case kinds.Span():
            return [(setting.least, setting.least), (setting.most, setting.most)]
        case kinds.Number() | kinds.Day():
            return [setting.least, setting.most]
    return []


def at_the_ends(page, settings=()):
    """The faults that arise as each control goes to each of its ends, one at a time."""
    study, found, done = study_with(settings), [], set()
    for view, answers in views(study, page):
        for chosen in [one for answer in answers() for one in answer.chosen]:
            key = chosen.setting.key
            if key in done or chosen.setting.disabled or chosen.place == "hidden":
                continue
            done.add(key)
            for end in _ends(chosen):
                before, began = dict(study.settings), time.perf_counter()
                study.set(key, end)
                case = f"{view}, {key[0]} = {end}"
                found += [f"{case}: {fault}" for answer in answers() for fault in faults(answer)]
                if time.perf_counter() - began > _LONGEST_SECONDS and __name__ == "__main__":
                    found.append(f"{case}: slow")
                study.settings = before
    return found


def with_cells(name):
    """The faults that arise as each cell of a table's first row takes a hard value."""
    page, tab, start = TABLES[name]
    study, found = study_with(), []
    tables = {"no rows": {column: [] for column in start}}
    for column, cells in start.items():
        for value in (None, 0, -1, 1e-300, 1e300, 1e9, 1e-3):
            cell = str(value) if isinstance(cells[0], str) and value is not None else value
            tables[f"{column} = {value}"] = start | {column: [cell, *cells[1:]]}
    for case, table in tables.items():
        study.set((name,), table)
        answer = ask(study, page)
        answers = [answer, study.show(answer.tabs[tab])] if answer.tabs else [answer]
        found += [f"{name}, {case}: {fault}" for one in answers for fault in faults(one)]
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
    "system": [
        {"system.mode": "mission", "system.goal": "budget"},
        {"system.aim": "cost", ("system.downtime price", "per h"): 100.0},
    ],
    "planner": [
        {
            "planner.life": "typed",
            "planner.policy": policy,
            ("planner.warning", "h"): 50.0,
            "planner.inspection cost": cost,
        }
        for policy, cost in (
            ("age", None),
            ("block", 9.0),
            ("minimal-repair", 9.0),
            ("reliability", None),
        )
    ],
    "plant": [{"plant.past": "dates"}],
}


def sweep(page):
    """Every fault of one page."""
    from tests.pages.driver import open_page, text

    for slot in SLOTS.get(page, ()):
        for case, content in (_ANY | HARD[slot]).items():
            yield from (f"{slot}, {case}: {fault}" for fault in with_file(page, slot, content))
            app = open_page(page, study_with(_ANSWERS, **{slot: content}), strict=False)
            if "fault of its own" in text(app.error):
                yield f"{slot}, {case}: the page cannot be drawn"
    for settings in ({}, *BRANCHES.get(page, ())):
        yield from at_the_ends(page, settings)
    for name in (name for name, (own, _, _) in TABLES.items() if own == page):
        yield from with_cells(name)


if __name__ == "__main__":
    logging.getLogger("streamlit.runtime.scriptrunner_utils.script_run_context").disabled = True
    for page in sys.argv[1:] or ANALYSES:
        for fault in sweep(page):
            print(fault, flush=True)
