"""Walk through every page and tab. `python -m tests.pages.tour` stores a new format's sample."""

import datetime
import json
from functools import partial

import msgspec

from pages.ui.study.saving import saved
from relia_core.examples import SYSTEM_EXAMPLE
from relia_core.study.archive import VERSION
from relia_core.study.content import SavedStudy
from tests.pages.driver import (
    charts,
    controls,
    go_to,
    labelled,
    metrics,
    open_page,
    open_tab,
    run,
    study_of,
    tab_titles,
)
from tests.support import AWKWARD_NAMES, EXAMPLES, ROOT

STUDIES = ROOT / "tests" / "data" / "studies"
# Pages that take results from others come first, where only the file can have supplied those.
PAGES = ("rul", "system", "planner", "report", "weibull", "hazard", "monitor", "alt")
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
}


def views(app, page, strict=True):
    """Open each tab or question of a page in turn. Yields its name and the means to rerun it."""
    go_to(app, page, strict)
    if page == "planner":
        for question in ("replace", "spares", "components", "repairs"):
            run(labelled(app.radio, "Question").set_value(question), strict)
            yield f"planner: {question}", partial(run, app, strict)
    elif not tab_titles(app):
        yield page, partial(run, app, strict)
    else:
        for title in tab_titles(app):
            open_tab(app, title, strict)
            yield f"{page}: {title}", partial(run, app, strict)


def _other_value(name, widget):
    value = widget.value
    if name in _CHOSEN:
        return _CHOSEN[name]
    if widget.type == "checkbox":
        return not value
    if widget.type.startswith("text"):
        return " ".join(AWKWARD_NAMES)[: widget.max_chars or None]
    if widget.type == "slider":
        step = type(value[0] if isinstance(value, tuple) else value)(widget.step)
        if isinstance(value, tuple):
            return value[0] + step, value[1]
        return value + step if value + step <= widget.max else value - step
    return value + 1 if isinstance(value, int) else 1.1 * (value or 900.0)


def _change_all(app, rerun, done):
    while fresh := [(name, one) for name, one in controls(app) if one.key not in done]:
        for name, widget in fresh:
            done.add(widget.key)
            if name == "planner.question" or widget.disabled:
                continue
            if name in _CHOSEN or widget.type not in ("select_slider", "selectbox", "radio"):
                widget.set_value(_other_value(name, widget))
            elif widget.type == "select_slider":
                widget.set_value(_next_percentage(widget))
            elif widget.type == "selectbox":
                widget.select_index((widget.index + 1) % len(widget.options))
            elif name != "stresses.baseline":
                widget.set_value(_RADIOS[name])
        rerun()


def _next_percentage(widget):
    fractions = [float(option.split()[0]) / 100 for option in widget.options]
    return round(next(one for one in fractions if one > widget.value * 1.001), 9)


_RADIOS = {
    "life.method": "regression",
    "weibull.fixed": "time",
    "monitor.rule": "threshold",
    "system.goal": "budget",
    "accelerated.plot against": 1,
    "accelerated.limited stress": 1,
}


def changed_study():
    """A visit that loads every kind of data, moves the controls, and collects from each page."""
    stresses = (EXAMPLES / "shaft_stresses.csv").read_text()
    app = open_page(
        "alt",
        lives=EXAMPLES / "seals_simulated.csv",
        baseline="".join(stresses.splitlines(keepends=True)[:376]),
        repairs=EXAMPLES / "compressors_simulated.csv",
    )
    run(labelled(app.selectbox, "Or an example").set_value("Water filter, heat and salt"))
    study, done = study_of(app), set()
    study.sources["lives"].change({"unit": "h", "decimal": "point"})
    for page in ("alt", "weibull", "hazard", "monitor", "rul", "system", "planner", "report"):
        for place, (_, rerun) in enumerate(views(app, page)):
            _change_all(app, rerun, done)
            if place < 2 and page != "report":
                [button for button in app.button if button.label == "Add to report"][-1].click()
                rerun()
        if page == "monitor":
            run(labelled(app.radio, "Baseline").set_value("file"))
            study.set(("baseline.excluded", "", 25), [3])
            run(app)
        if page == "system":
            table = {column: cells[:2] for column, cells in SYSTEM_EXAMPLE.items()}
            lives = ["Water filter, heat and salt, at use stress", "upload.csv: Supplier A"]
            study.set(
                "system.groups",
                table | {"Life from": lives, "Cost": [4000, 900.5], "Weight": [None, 25]},
            )
            run(labelled(go_to(go_to(app, "home"), page).selectbox, "Unit of time").set_value("h"))
    run(labelled(app.text_area, "Caption").set_value(" ".join(AWKWARD_NAMES)))
    return app


def seen(app):
    """All that the page shows, apart from widgets' keys."""
    kinds = ("markdown", "caption", "warning", "info", "error", "text_area")
    return {
        "metrics": metrics(app),
        "bounds": [one.proto.delta_description for one in app.metric],
        "words": [one.value for kind in kinds for one in app.get(kind)],
        "tables": [one.value.to_csv() for one in (*app.table, *app.dataframe)],
        "charts": charts(app),
        "controls": [(name, widget.value) for name, widget in controls(app)],
    }


def everything(app):
    """What each view shows."""
    return {name: seen(app) for page in PAGES for name, _ in views(app, page)}


def schema():
    """The JSON schema of study.json."""
    array = {
        "type": "array",
        "description": "Numbers, or rows of them. null is NaN; 'inf', '-inf'.",
    }
    found = msgspec.json.schema(SavedStudy, schema_hook=lambda _: array)
    for part in found["$defs"].values():
        del part["title"], part["description"]
    return json.dumps(found, indent=1) + "\n"


if __name__ == "__main__":
    visit = changed_study()
    with (STUDIES / f"format-{VERSION}.relia").open("xb") as sample:
        sample.write(saved(study_of(visit)))
    results = {name: view["metrics"] for name, view in everything(visit).items() if view["metrics"]}
    (STUDIES / f"format-{VERSION}.json").write_text(
        json.dumps(results, indent=1, ensure_ascii=False) + "\n", encoding="utf-8"
    )
    (ROOT / "docs" / "study.schema.json").write_text(schema(), encoding="utf-8")
