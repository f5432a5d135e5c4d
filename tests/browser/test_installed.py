"""The built wheel, run away from the checkout."""

import os
import socket
import subprocess
import sys
import zipfile

from playwright.sync_api import expect

from tests.browser.harness import OPENING_BETA, metric, serving
from tests.support import ROOT


def test_the_wheel_serves_its_theme_and_examples_on_loopback_only(page, tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True)
    site, elsewhere = tmp_path / "site", tmp_path / "elsewhere"
    elsewhere.mkdir()
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    assert {path.name for path in site.iterdir() if "dist-info" not in path.name} == {"relia_core"}

    start = "import relia_core.cli.main as m; assert 'site' in m.__file__; m.main()"
    command = [sys.executable, "-c", start, "--no-browser", "--port={port}"]
    with serving(command, elsewhere, os.environ | {"PYTHONPATH": str(site)}) as address:
        page.goto(f"{address}/weibull")
        expect(metric(page, "Shape β")).to_have_text(OPENING_BETA)
        expect(page.locator(".scatterlayer .point").first).to_be_visible()
        expect(page.locator("html")).to_have_css("font-size", "15px")
        expect(page.get_by_role("button", name="Deploy")).to_have_count(0)
        # A server that listened on every interface would answer on this second loopback address.
        with socket.socket() as probe:
            probe.settimeout(2)
            assert probe.connect_ex(("127.0.0.2", int(address.rpartition(":")[2]))) != 0
