"""Run a page without a browser."""

import json

from streamlit.testing.v1 import AppTest

from relia_core.analyses.planner.settings import QUESTION
from tests.analyses.driver import study_with
from tests.support import ROOT, heading_of


def open_page(name, study=None, strict=True, address=None, **files):
    """The page, with a file or text already chosen for each named kind of data."""
    app = AppTest.from_file(ROOT / "pages" / "ui" / "shell.py", default_timeout=60)
    if address:
        app.query_params["study"] = address
    else:
        app.session_state["study"] = study or study_with(**files)
    return go_to(app.run(), name, strict)


def go_to(app, name, strict=True):
    return run(app.switch_page(str(ROOT / "pages" / f"{name}.py")), strict)


def study_of(app):
    return app.session_state["study"]


def run(element, strict=True):
    """Rerun, and unless told otherwise fail where the page met a fault of its own."""
    app = element.run()
    assert not app.exception
    assert not strict or "fault of its own" not in text(app.error)
    return app


def text(elements):
    """What the elements show, without Markdown's escapes."""
    return unescaped(" ".join(element.value for element in elements))


def unescaped(markdown):
    return markdown.replace("\\", "").replace("\u2060", "")


def metrics(app):
    return {unescaped(metric.label): unescaped(metric.value) for metric in app.metric}


def labelled(widgets, label):
    return next(widget for widget in widgets if unescaped(widget.label).startswith(label))


def open_tab(app, title, strict=True):
    """Open a tab, under its heading if it has one."""
    if title not in app.segmented_control[0].options:
        run(app.segmented_control[0].set_value(heading_of(title)), strict)
        return run(app.segmented_control[1].set_value(title), strict)
    return run(app.segmented_control[0].set_value(title), strict)


def in_tab(app, title):
    """The contents of the tab, which must be the open one."""
    assert app.segmented_control[-1].value == title
    return app.get_by_key("open-tab")


def views(app, page):
    """Open each tab or question of a page in turn, and yield its name."""
    go_to(app, page)
    if page == "planner":
        for question in QUESTION.options:
            run(labelled(app.radio, "Question").set_value(question))
            yield f"planner: {question}"
    elif not app.segmented_control:
        yield page
    else:
        for entry in app.segmented_control[0].options:
            open_tab(app, entry)
            first, *others = (
                app.segmented_control[1].options if app.segmented_control[1:] else [entry]
            )
            yield f"{page}: {first}"
            for title in others:
                run(app.segmented_control[1].set_value(title))
                yield f"{page}: {title}"


def charts(app):
    """The Plotly description of each chart."""
    return [json.loads(element.proto.json) for element in app.get("bidi_component")]
