from playwright.sync_api import expect

from tests.browser.harness import metric, settled


def test_an_edited_cell_changes_the_answer_and_survives_a_switch_of_page(page, address):
    page.goto(f"{address}/system")
    expect(metric(page, "Reliability")).to_be_visible()
    settled(page)
    before = metric(page, "Reliability").inner_text()
    grid = page.get_by_test_id("stDataFrame").first
    grid.scroll_into_view_if_needed()
    grid.click(position={"x": 70, "y": 52})
    page.keyboard.press("ArrowRight")
    page.keyboard.press("Enter")
    page.locator("#portal input").fill("5")
    page.keyboard.press("Enter")
    expect(metric(page, "Reliability")).not_to_have_text(before)
    settled(page)
    after = metric(page, "Reliability").inner_text()
    page.get_by_role("link", name="Home").click()
    page.get_by_role("link", name="Open: System designer").click()
    expect(metric(page, "Reliability")).to_have_text(after)
