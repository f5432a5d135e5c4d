import os
import shutil
import sys

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.harness import serving
from tests.support import ROOT

expect.set_options(timeout=40_000)


@pytest.fixture(scope="module")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    path = os.environ.get("RELIA_BROWSER") or next(filter(None, map(shutil.which, names)), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(
            "no Chromium on PATH or in RELIA_BROWSER"
        )
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture(scope="module")
def address():
    """A cold server for each test file, started as in a checkout."""
    command = [sys.executable, "-m", "streamlit", "run", "app.py", "--server.port={port}"]
    with serving([*command, "--server.headless=true"], ROOT) as url:
        yield url


@pytest.fixture
def page(browser):
    """A new visitor. A request for anything but the dashboard is stopped, and fails the test."""
    context = browser.new_context(viewport={"width": 1440, "height": 900})
    outside = []
    context.route(
        lambda url: url.startswith("http") and not url.startswith("http://127.0.0.1:"),
        lambda route: (outside.append(route.request.url), route.abort()),
    )
    yield context.new_page()
    context.close()
    assert outside == []
