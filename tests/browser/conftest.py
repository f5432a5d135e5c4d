import os
import sys
from contextlib import contextmanager
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.harness import chromium_path, launch, serving
from tests.support import ROOT

WINDOW = {"width": 1440, "height": 900}
expect.set_options(timeout=40_000)


@pytest.fixture(scope="package")
def browser():
    """Closed after these tests, since Playwright's event loop would stop other tests' own."""
    path = chromium_path()
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(
            "no Chromium on PATH or in RELIA_BROWSER"
        )
    with sync_playwright() as playwright:
        yield launch(playwright, path)


@pytest.fixture(scope="session")
def address():
    """A server, started as in a checkout. The first test that uses it meets it cold."""
    command = [sys.executable, "-m", "streamlit", "run", "app.py", "--server.port={port}"]
    with serving([*command, "--server.headless=true"], ROOT) as url:
        yield url


@pytest.fixture(scope="package")
def usual_tab(browser):
    """One tab serves all tests, since a new one takes seconds to compile the page's scripts."""
    return browser.new_page(viewport=WINDOW)


@contextmanager
def watched(tab):
    """A request for anything but the dashboard fails the test."""
    addresses = []

    def note(request):
        addresses.append(request.url)

    tab.on("request", note)
    yield tab
    tab.remove_listener("request", note)
    assert {urlsplit(url).hostname for url in addresses if url.startswith("http")} == {"127.0.0.1"}


@pytest.fixture
def page(usual_tab):
    with watched(usual_tab):
        yield usual_tab


@pytest.fixture
def stranger(browser):
    """A second visitor, with a browser of their own."""
    with browser.new_page(viewport=WINDOW) as tab, watched(tab):
        yield tab
