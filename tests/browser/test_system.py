from playwright.sync_api import expect

from tests.browser.harness import metric, settled, upload
from tests.support import INPUTS


def test_an_edited_cell_changes_the_answer_and_survives_a_switch_of_page(page, address):
    page.goto(f"{address}/system")
    expect(metric(page, "Down a year")).to_be_visible()
    settled(page)
    before = metric(page, "Down a year").inner_text()
    grid = page.get_by_test_id("stDataFrame").first
    grid.scroll_into_view_if_needed()
    grid.click(position={"x": 70, "y": 52})
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowRight")
    page.keyboard.press("Enter")
    page.locator("#portal input").fill("5")
    page.keyboard.press("Enter")
    expect(metric(page, "Down a year")).not_to_have_text(before)
    settled(page)
    after = metric(page, "Down a year").inner_text()
    page.get_by_role("link", name="Home").click()
    page.get_by_role("link", name="Open: System designer").click()
    expect(metric(page, "Down a year")).to_have_text(after)
    page.get_by_role("button", name="Upload a table").click()
    upload(page, "bridge.csv", (INPUTS / "bridge.csv").read_bytes())
    expect(metric(page, "Down a year")).to_have_text("2.91 h")  # By enumeration.
