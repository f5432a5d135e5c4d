"""Time the dashboard in Chromium: python -m tests.benchmarks.dashboard [PART ...] [PAGE ...]

The parts are sliders, start, million and memory. The yardstick is trivial_page.py, served with
Relia's own settings.
"""

import os
import sys
import tempfile
import threading
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pandas as pd
import psutil
from playwright.sync_api import sync_playwright

from relia_core.analyses.catalogue import ANALYSES
from tests.browser.harness import chromium_path, click_tab, launch, serving, settled
from tests.support import ROOT, simulated

_SERVE = [sys.executable, "-m", "streamlit", "run"]
_FLAGS = ["--server.port={port}", "--server.headless=true", "--server.fileWatcherType=none"]
RELIA = [*_SERVE, "app.py", *_FLAGS, "--logger.hideWelcomeMessage=true", "--logger.level=error"]
TRIVIAL = [*_SERVE, "tests/benchmarks/trivial_page.py", *RELIA[5:]]
PATHS = list(ANALYSES)
# Tabs with a chart that a slider changes.
TABS = (
    ("weibull", "Curves"),
    ("weibull", "Zero-failure test"),
    ("monitor", "Episodes"),
    ("rul", "From inspection to inspection"),
    ("system", "Best design"),
    ("alt", "Checks"),
)
_DRAWN = ".js-plotly-plot .scatterlayer .trace"
# Notes the mouse's release, and the frame after the last change to a chart or result in view.
_WATCH = """
const results = '.js-plotly-plot, [data-testid=stMetricValue]';
const resultOf = ({target}) => (target.closest ? target : target.parentElement)?.closest(results);
const inView = result => {
    const box = result?.getBoundingClientRect();
    return box && box.top < innerHeight && box.bottom > 0;
};
addEventListener('pointerup', () => { released = performance.now(); drawn = 0 }, true);
new MutationObserver(changes => {
    const changed = [...new Set(changes.map(resultOf))];
    requestAnimationFrame(() => { if (changed.some(inView)) drawn = performance.now() });
}).observe(document.body, {subtree: true, childList: true, attributes: true, characterData: true});
"""


@contextmanager
def visit(browser, url):
    with browser.new_context(viewport={"width": 1440, "height": 900}) as context:
        page = context.new_page()
        page.set_default_timeout(120_000)
        page.goto(url)
        page.wait_for_selector(_DRAWN, state="attached")
        yield page


def release(page, slider, way):
    """Drag a slider a little to one side. Returns the milliseconds from release to redrawn."""
    box = slider.locator("div:has(> div > input[type=range])").first.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + way * slider.bounding_box()["width"] / 6, y)
    page.wait_for_timeout(100)
    page.mouse.up()
    # Polling the page would take processor time from what is being measured.
    page.wait_for_timeout(700)
    settled(page)
    return page.evaluate("drawn && drawn - released")


@contextmanager
def watched(browser, url, tab=None):
    """The page and its sliders. With a tab, those that stay in view beside its first chart."""
    with visit(browser, url) as page:
        settled(page)
        sliders = page.get_by_test_id("stSlider")
        if tab:
            open_tab(page, tab)
            sliders = page.locator("[data-testid=stSidebar], .st-key-open-tab").locator(sliders)
        page.evaluate(_WATCH)
        yield page, [one for one in sliders.all() if one.is_visible()]


def open_tab(page, title):
    click_tab(page, title)
    if title == "Zero-failure test":
        page.get_by_role("spinbutton", name="Known shape").fill("2")
        page.keyboard.press("Enter")
    page.locator(f".st-key-open-tab {_DRAWN}").first.wait_for(state="attached")
    settled(page)
    page.locator(".st-key-open-tab").evaluate("tab => tab.scrollIntoView()")
    # The navigation would cover the tab's own controls.
    page.mouse.wheel(0, -100)


def sliders(browser):
    print("| Page | Slowest slider | Release to redrawn | Trivial page | Ratio |")
    print("| --- " * 5 + "|")
    with serving(RELIA, ROOT) as relia, serving(TRIVIAL, ROOT) as trivial:
        # The plant page has no slider.
        views = [(path, None) for path in PATHS if path != "plant"]
        views += [one for one in TABS if one[0] in PATHS]
        for path, tab in views:
            with (
                watched(browser, trivial) as (plain, (yardstick,)),
                watched(browser, f"{relia}/{path}", tab) as (page, found),
            ):
                rows = []
                for slider in found:
                    slider.scroll_into_view_if_needed()
                    # In turn, since the machine's speed drifts.
                    pairs = [
                        (release(page, slider, way), release(plain, yardstick, way))
                        for way in (-1, 1) * 5
                    ]
                    if moved := [pair for pair in pairs[1:] if all(pair)]:
                        ours, base = np.median(moved, axis=0)
                        label = slider.get_by_test_id("stWidgetLabel").inner_text().strip()
                        rows.append((ours / base, label, ours, base))
            ratio, label, ours, base = max(rows)
            view = f"{path}, {tab}" if tab else path
            print(f"| {view} | {label} | {ours:.0f} ms | {base:.0f} ms | {ratio:.2f} |", flush=True)


def start(browser):
    def seconds(command, path):
        began = time.perf_counter()
        with serving(command, ROOT) as url, visit(browser, f"{url}/{path}"):
            return time.perf_counter() - began

    print("| Page | Start of the server to first chart | Trivial page | Ratio |")
    print("| --- " * 4 + "|")
    for path in PATHS:
        runs = [(seconds(RELIA, path), seconds(TRIVIAL, "")) for _ in range(3)]
        ours, base = np.median(runs, axis=0)
        print(f"| {path} | {ours:.2f} s | {base:.2f} s | {ours / base:.2f} |", flush=True)


def _server():
    """The dashboard that this run has started."""
    return next(one for one in psutil.Process().children() if "app.py" in one.cmdline())


@contextmanager
def _peak(process):
    """Yields a list whose one number follows the process's largest resident memory, in MB."""
    most, done = [0.0], threading.Event()

    def watch():
        while not done.wait(0.01):
            most[0] = max(most[0], process.memory_info().rss / 2**20)

    thread = threading.Thread(target=watch)
    thread.start()
    yield most
    done.set()
    thread.join()


def million(browser):
    print("| Page | Rows | Upload to plot | Server's peak memory |\n" + "| --- " * 4 + "|")
    for path, size in [(p, n) for p in ("weibull", "hazard") for n in (100_000, 1_000_000)]:
        data = simulated(1, size, eta=10_000, censoring=15_000)
        table = {"Hours": data.time.round(2) + 1, "Status": np.where(data.failed, "F", "S")}
        with tempfile.TemporaryDirectory() as folder, serving(RELIA, ROOT) as url:
            pd.DataFrame(table).to_csv(file := Path(folder) / "lives.csv", index=False)
            with visit(browser, f"{url}/{path}") as page, _peak(_server()) as peak:
                settled(page)
                began = time.perf_counter()
                page.locator("input[type=file]").set_input_files(file)
                page.get_by_text(f"{size:,} units").first.wait_for()
                settled(page)
                seconds = time.perf_counter() - began
        print(f"| {path} | {size:,} | {seconds:.1f} s | {peak[0]:.0f} MB |", flush=True)


def memory(browser):
    marks = (50, 250, 500)
    print("| Page |", *(f"After {moves} slider moves |" for moves in marks))
    print("| --- " * 4 + "|")
    for path in PATHS:
        with serving(RELIA, ROOT) as url, visit(browser, f"{url}/{path}") as page:
            settled(page)
            server, sizes = _server(), []
            thumbs = [one for one in page.get_by_role("slider").all() if one.is_visible()]
            for move in range(marks[-1]):
                key = "ArrowRight" if move // len(thumbs) % 4 < 2 else "ArrowLeft"
                thumbs[move % len(thumbs)].press(key)
                # Time for the rerun to begin.
                page.wait_for_timeout(260)
                settled(page)
                if move + 1 in marks:
                    sizes.append(server.memory_info().rss / 2**20)
        print(f"| {path} |", *(f"{size:.0f} MB |" for size in sizes), flush=True)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (sliders, start, million, memory)}
    PATHS[:] = [path for path in PATHS if path in sys.argv] or PATHS
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as home:
        os.environ["RELIA_HOME"] = home
        for name in [name for name in parts if name in sys.argv] or parts:
            parts[name](launch(playwright, chromium_path()))
            print()
