import os
import re
import sys
from urllib.parse import urlsplit

from playwright.sync_api import expect

from tests.browser.harness import metric, serving, settled, upload
from tests.support import EXAMPLES, ROOT

ANNEX_B = (EXAMPLES / "iec_annex_b.csv").read_bytes()
WITH_STUDY = re.compile(r"/weibull\?study=[0-9a-f]{32}$")


def test_work_survives_a_reload_and_a_killed_server_and_a_stranger_sees_none_of_it(
    page, stranger, tmp_path
):
    command = [sys.executable, "-c", "from relia_core.cli.main import main; main()"]
    command += ["--no-browser", "--port", "{port}"]
    environment = os.environ | {"RELIA_HOME": str(tmp_path)}
    with serving(command, ROOT, environment) as address:
        page.goto(address)
        settled(page)
        upload(page, "night-shift.csv", ANNEX_B)
        expect(metric(page, "B10 life")).to_have_text("28.56")  # As the standard prints it.
        page.get_by_role("slider", name="Confidence").press("ArrowRight")
        expect(page.get_by_text("95 % bounds: ").first).to_be_visible()
        expect(page).to_have_url(WITH_STUDY)
        settled(page)
        page.reload()
        expect(page.get_by_text("95 % bounds: ").first).to_be_visible()
        stranger.goto(address)
        expect(stranger.get_by_text("night-shift", exact=True)).to_be_visible()
        kept_at = page.url
    with serving([*command, "--shared"], ROOT, environment, urlsplit(address).port):
        page.goto(kept_at)
        expect(metric(page, "B10 life")).to_have_text("28.56")
        expect(page.get_by_text("95 % bounds: ").first).to_be_visible()
        stranger.goto(address)
        expect(stranger.get_by_text("its address is the only way back")).to_be_visible()
        assert "night-shift" not in stranger.content() and str(tmp_path) not in stranger.content()
