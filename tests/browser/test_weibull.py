from playwright.sync_api import expect

from tests.browser.harness import OPENING_BETA, choose, download_figure, metric, upload
from tests.support import AWKWARD_NAMES, INPUTS


def open_weibull(page, address):
    page.goto(f"{address}/weibull")
    expect(metric(page, "Shape β")).to_have_text(OPENING_BETA)
    expect(page.locator(".scatterlayer .point").first).to_be_visible()


def test_upload_read_beta_and_download(page, address, tmp_path):
    open_weibull(page, address)
    chart = page.get_by_role("figure").first.bounding_box()
    assert chart["y"] + chart["height"] <= 900

    upload(page, "pumps.csv", (INPUTS / "same_german.csv").read_bytes())
    expect(metric(page, "Shape β")).to_have_text("1.046")
    expect(page.get_by_text("11 units: 6 failures, 5 suspensions")).to_be_visible()
    expect(page.locator(".annotation-text").last).to_have_text("η = 350.4 h")
    assert download_figure(page, "PNG").startswith(b"\x89PNG")

    (tmp_path / "plot.html").write_bytes(download_figure(page, "HTML"))
    page.goto((tmp_path / "plot.html").as_uri())
    expect(page.locator(".annotation-text").last).to_have_text("η = 350.4 h")


def test_pasted_data_and_settings_survive_a_switch_of_page(page, address):
    open_weibull(page, address)
    page.get_by_role("button", name="Paste").first.click()
    page.get_by_role("dialog").get_by_role("textbox").fill(
        (INPUTS / "same_plus_suffix.txt").read_text()
    )
    page.get_by_role("button", name="Use this data").click()
    expect(metric(page, "Shape β")).to_have_text("1.046")
    page.get_by_test_id("stRadio").get_by_text("Rank regression").click()
    expect(metric(page, "Shape β")).to_have_text("0.8127")
    page.get_by_role("link", name="Home").click()
    page.get_by_role("link", name="Open: Weibull analysis").click()
    expect(metric(page, "Shape β")).to_have_text("0.8127")


def test_a_column_role_can_be_corrected(page, address):
    open_weibull(page, address)
    upload(page, "a.csv", (INPUTS / "same_failed_flag.csv").read_bytes())
    # The click comes while the file is still being read, and must not be lost.
    page.get_by_text("Check or correct").click()
    expect(metric(page, "Shape β")).to_have_text("1.046")
    choose(page, "Failed", "Censored flag")
    expect(page.get_by_text("11 units: 5 failures, 6 suspensions")).to_be_visible()
    choose(page, "Failed", "Failed flag")
    expect(page.get_by_text("11 units: 6 failures, 5 suspensions")).to_be_visible()


def test_users_text_stays_text(page, address):
    open_weibull(page, address)
    rows = [f"{name},{time},F" for name in AWKWARD_NAMES for time in (3, 5, 9)]
    upload(page, "![a](b).csv", "\n".join(["Group,**Hours**,Status", *rows]).encode())
    expect(page.get_by_text("time from “**Hours**”")).to_be_visible()
    expect(page.locator(".legendtext").filter(has_text="<b>x</b>")).to_be_visible()
    table = page.get_by_test_id("stTable").first
    expect(table).to_contain_text("$x$")
    assert all(name in table.inner_text().replace("\u2060", "") for name in AWKWARD_NAMES)
    assert page.get_by_test_id("stMain").locator("img, .katex, td a").count() == 0


def test_the_hazard_page_uses_the_same_upload(page, address):
    open_weibull(page, address)
    upload(page, "pumps.csv", (INPUTS / "same_clean.csv").read_bytes())
    # The click comes before the upload has ended, and must not lose the file.
    page.get_by_role("link", name="Hazard plot").click()
    page.get_by_role("radio", name="Worksheet").click()
    expect(page.get_by_test_id("stTable")).to_contain_text("383.4")


def test_after_quick_moves_the_chart_its_files_and_the_tab_agree(page, address):
    open_weibull(page, address)
    for key in ("ArrowRight", "ArrowRight", "ArrowLeft"):
        page.get_by_role("slider", name="Confidence").press(key)
        # Just long enough for each move to start a run of its own.
        page.wait_for_timeout(260)
    expect(page.locator(".legendtext").first).to_have_text("95 % bounds")
    expect(page.locator(".st-key-open-tab")).to_contain_text("95 % bounds")
    assert "95 % bounds" in download_figure(page, "CSV").decode()


def test_a_chart_that_cannot_be_drawn_says_so(stranger, address):
    page = stranger
    page.route("**/plotly-*.js", lambda route: route.abort())
    page.goto(f"{address}/weibull")
    expect(page.get_by_text("The chart could not be drawn")).to_be_visible()
    page.unroute("**/plotly-*.js")
    page.get_by_role("slider", name="Confidence").press("ArrowRight")
    expect(page.locator(".legendtext").first).to_have_text("95 % bounds")
    expect(page.get_by_text("The chart could not be drawn")).to_have_count(0)
