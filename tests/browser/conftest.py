import os
import sys
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.harness import chromium_path, launch, serving
from tests.support import ROOT

expect.set_options(timeout=40_000)


@pytest.fixture(scope="module")
def browser():
    """Closed after each file, since Playwright's event loop would stop other tests' own."""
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


@pytest.fixture
def visitor(browser):
    """Makes new visitors. A request for anything but the dashboard fails the test."""
    contexts, requests = [], []

    def new():
        contexts.append(browser.new_context(viewport={"width": 1440, "height": 900}))
        contexts[-1].on("request", lambda request: requests.append(request.url))
        return contexts[-1].new_page()

    yield new
    for context in contexts:
        context.close()
    assert {urlsplit(url).hostname for url in requests if url.startswith("http")} == {"127.0.0.1"}


@pytest.fixture
def page(visitor):
    return visitor()
