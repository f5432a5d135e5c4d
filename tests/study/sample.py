"""A study in which every control was moved. `python -m tests.study.sample` stores it."""

import datetime
import json
from dataclasses import replace

from relia_core.analyses.settings import REPORT_AUTHOR, REPORT_NOTES, REPORT_TITLE, TAB
from relia_core.answers import settings as kinds
from relia_core.documents.content import Entry
from relia_core.examples import ALT_EXAMPLES, SYSTEM_EXAMPLE
from relia_core.study.archive import VERSION
from relia_core.study.items import item_of, recipe_of
from relia_core.study.saving import saved
from tests.analyses.driver import ask, study_with, values, views
from tests.support import AWKWARD_NAMES, EXAMPLES, ROOT

STUDIES = ROOT / "tests" / "data" / "studies"
# Pages that take results from others come first, where only the file can have supplied those.
PAGES = ("rul", "system", "planner", "weibull", "hazard", "monitor", "alt", "plant")
_CHOSEN = {
    "confidence": 0.95,
    "life.model": "weibull",
    "lives.group": "",
    "hazard.model": "weibull",
    "monitor.chart": "mewma",
    "stresses.direction": "high",
    "stresses.conditions": [],
    "stresses.only": ["Humidity", "Voltage"],
    "wear.threshold": 0.5,
    "wear.threshold is": "wear",
    "wear.states from": "log",
    "wear.shutdown": datetime.date(2027, 9, 1),
    "wear.shocks fitted": False,
    "rul.cut": 0.75,
    "rul.process": "auto",
    "rul.separate": False,
    "rul.alone": False,
    "rul.accelerating": False,
    "accelerated.model": "weibull",
    "alt.least squares": False,
    "weibull.known beta": 2.2,
    "weibull.first failures": "3100\n4650\n2398\n2945\n5200",
    "planner.life": "data",
    "stresses.baseline": "log",
    "plant.data": "repairs",
    "system.mode": "repaired",
    "system.crews": 40,
    "system.ageing": True,
    "system.what-if crews": 30,
    "system.what-if load": 0.0,
    "system.longer": False,
    "system.availability target": 0.99,
    "lives.warning": 300.0,
    "lives.inspection cost": 20.0,
    "planner.policy": "age",
    "planner.renewed": True,
    "planner.with planned": True,
}


def _other_value(chosen):
    setting, value = chosen.setting, chosen.value
    if setting.name in _CHOSEN:
        return _CHOSEN[setting.name]
    match setting:
        case kinds.Flag():
            return not value
        case kinds.Text():
            return " ".join(AWKWARD_NAMES)[: setting.longest]
        case kinds.Choice():
            options = list(setting.options)
            return options[(options.index(value) + 1) % len(options)]
        case kinds.Span():
            return value[0] + (setting.step or 1), value[1]
        case kinds.Slider():
            step = setting.step or 1
            return value + step if value + step <= setting.most else value - step
        case kinds.Number():
            return value + 1 if isinstance(value, int) else 1.1 * (value or 900.0)
        case kinds.Grid():
            return dict(value)
    return value


def _change_all(study, answers, done):
    while True:
        shown = [one for answer in answers() for one in answer.chosen if one.place != "hidden"]
        if not (fresh := [one for one in shown if one.setting.key not in done]):
            return
        for chosen in fresh:
            done.add(chosen.setting.key)
            if chosen.setting.name != "planner.question" and not chosen.setting.disabled:
                study.set(chosen.setting.key, _other_value(chosen))


def collect(study, page, tab, answers, part=None):
    """Add an answer's last plot to the report, or else its words."""
    plots = answers[-1].plots
    part = part or (plots[-1].name if plots else "")
    study.report.append(
        Entry(item_of(replace(recipe_of(study, page, tab, answers), part=part), answers))
    )


def changed_study():
    """It has every kind of data, and items from each page."""
    stresses = (EXAMPLES / "shaft_stresses.csv").read_text()
    study = study_with(
        lives=EXAMPLES / "seals_simulated.csv",
        baseline="".join(stresses.splitlines(keepends=True)[:376]),
        repairs=EXAMPLES / "compressors_simulated.csv",
        accelerated=ALT_EXAMPLES[1],
    )
    study.correct("lives", {"unit": "h", "decimal": "point"})
    done = set()
    for page in ("alt", "weibull", "hazard", "monitor", "rul", "system", "planner", "plant"):
        for place, (view, answers) in enumerate(views(study, page)):
            _change_all(study, answers, done)
            tab = None if page == "planner" else view.partition(": ")[2] or None
            if tab:
                study.set(TAB.given(page).key, tab)
            if place < 2:
                collect(study, page, tab, answers())
        if page == "monitor":
            study.change({("stresses.baseline",): "file", ("baseline.excluded", "", "25"): [3]})
        if page == "system":
            table = {column: cells[:2] for column, cells in SYSTEM_EXAMPLE.items()}
            lives = ["Water filter, heat and salt, at use stress", "upload.csv: Supplier A"]
            table |= {"Life from": lives, "Cost": [4000, 900.5], "Weight": [None, 25]}
            table |= {"Load exponent": [0.0, 0.0], "Common cause (%)": [0.0, 0.0]}
            study.change({("system.groups",): table, ("system.unit",): "h"})
        ask(study, page)
    for setting in (REPORT_TITLE, REPORT_AUTHOR, REPORT_NOTES):
        study.set(setting.key, _other_value(study.chosen(setting)))
    study.report[0].caption = " ".join(AWKWARD_NAMES)
    return study


def everything(study):
    """The answers of each view."""
    return {name: answers() for page in PAGES for name, answers in views(study, page)}


if __name__ == "__main__":
    sample = changed_study()
    with (STUDIES / f"format-{VERSION}.relia").open("xb") as file:
        file.write(saved(sample))
    results = {name: values(*answers) for name, answers in everything(sample).items()}
    text = json.dumps(
        {name: one for name, one in results.items() if one}, indent=1, ensure_ascii=False
    )
    (STUDIES / f"format-{VERSION}.json").write_text(text + "\n", encoding="utf-8")
