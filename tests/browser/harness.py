"""Start the dashboard, and drive it as a user would."""

import os
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager

from relia_core import fit_life
from tests.support import EXAMPLES, heading_of, read

OPENING_BETA = f"{fit_life(read(EXAMPLES / 'bearings_simulated.csv').data).parameters['beta']:.3f}"


def chromium_path():
    names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    return os.environ.get("RELIA_BROWSER") or next(filter(None, map(shutil.which, names)), None)


def launch(playwright, path):
    """A browser that can reach this machine only."""
    rules = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
    return playwright.chromium.launch(executable_path=path, args=[rules])


@contextmanager
def serving(command, folder, environment=None, port=None):
    """Run a server until the block ends, and kill it then. '{port}' in the command is filled in."""
    if port is None:
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
    process = subprocess.Popen(
        [part.format(port=port) for part in command], cwd=folder, env=environment
    )
    try:
        for _ in range(3000):
            assert process.poll() is None, "the server stopped"
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.02)
        yield f"http://127.0.0.1:{port}"
    finally:
        process.kill()
        process.wait()


def metric(page, label):
    return (
        page.get_by_test_id("stMetric").filter(has_text=label).get_by_test_id("stMetricValue").first
    )


def upload(page, name, content, index=0):
    file = {"name": name, "mimeType": "text/csv", "buffer": content}
    page.locator("input[type=file]").nth(index).set_input_files(file)


def download(page, label):
    with page.expect_download() as pending:
        page.get_by_role("button", name=label).first.click()
    return pending.value.path().read_bytes()


def download_figure(page, kind):
    """The first figure, from its menu."""
    if not page.get_by_role("button", name=kind).first.is_visible():
        page.get_by_role("button", name="Download").first.click()
    return download(page, kind)


def choose(page, label, option):
    page.get_by_role("combobox", name=label).first.click()
    page.get_by_role("option", name=option).first.click()


def click_tab(page, title):
    """Open a tab, under its heading if it has one."""
    for name in dict.fromkeys([heading_of(title), title]):
        page.get_by_role("radio", name=name, exact=True).click()


def settled(page):
    """Wait until the page has run to its end."""
    page.wait_for_selector("h1")
    page.wait_for_selector("[data-testid=stApp][data-test-script-state=notRunning]")
