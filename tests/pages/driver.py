"""Run a page without a browser."""

from pathlib import Path

from streamlit.testing.v1 import AppTest

from pages.ui.data_picker import Source
from tests.support import ROOT


def open_page(name, **files):
    """The page, with a file or text already chosen for each named kind of data."""
    app = AppTest.from_file(ROOT / "pages" / "ui" / "shell.py", default_timeout=60)
    for kind, content in files.items():
        data = content.read_bytes() if isinstance(content, Path) else content.encode()
        app.session_state[kind] = Source("upload.csv", data, 1)
    app.run()
    return run(app.switch_page(str(ROOT / "pages" / f"{name}.py")))


def run(element):
    """Rerun, and fail where the page met a fault of its own."""
    app = element.run()
    assert not app.exception
    assert "fault of its own" not in text(app.error)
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


def open_tab(app, name, title):
    app.session_state[f"tabs.{name}"] = title
    return run(app)
