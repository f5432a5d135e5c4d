from playwright.sync_api import expect

from tests.alt.helpers import BOURDON
from tests.browser.harness import choose, click_tab, download_figure, metric, upload


def test_upload_move_a_slider_and_export(page, address):
    page.goto(f"{address}/alt")
    expect(metric(page, "B10 life")).to_be_visible()
    upload(page, "tubes.csv", BOURDON.read_bytes())
    page.get_by_role("spinbutton", name="Pressure in use").fill("80")
    page.keyboard.press("Enter")
    expect(page.get_by_text("At 80 psi, one unit in ten")).to_be_visible()
    choose(page, "Law for Pressure", "Reciprocal")
    # R's survreg gives 27558.9.
    expect(metric(page, "B10 life")).to_have_text("27,560 h")

    page.get_by_role("slider", name="What if: Pressure").press("End")
    expect(page.get_by_text("times the life at 80 psi")).to_be_visible()
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    drawing = download_figure(page, "SVG").decode()
    assert "Life against stress" in drawing and "Values at 144 psi" in drawing


def test_controls_that_an_error_hid_come_back_as_they_were(page, address):
    page.goto(f"{address}/alt")
    page.get_by_role("slider", name="Confidence").press("ArrowRight")
    expect(page.get_by_test_id("stMetric").first).to_contain_text("95 % bounds")
    click_tab(page, "Residuals")
    expect(page.get_by_role("figure", name="Residuals")).to_be_visible()
    use = page.get_by_role("spinbutton", name="Temperature in use")
    use.fill("-300")
    use.press("Enter")
    expect(page.get_by_role("radio", name="Residuals")).to_have_count(0)
    use.fill("30")
    use.press("Enter")
    expect(page.get_by_test_id("stSidebar").get_by_test_id("stSlider")).to_contain_text("95 %")
    expect(page.get_by_role("radio", name="Residuals")).to_be_checked()
