from playwright.sync_api import expect

from tests.browser.harness import metric


def test_a_threshold_slider_changes_the_states(page, address):
    page.goto(f"{address}/monitor")
    expect(page.get_by_text("Voltage has been out of control since")).to_be_visible()
    page.get_by_test_id("stRadio").get_by_text("By threshold").click()
    expect(page.get_by_text("Voltage has been past the threshold since sample 52")).to_be_visible()
    before = metric(page, "Time in control").inner_text()
    timeline = page.locator(".st-key-figure-states")
    bars = timeline.locator(".js-line").count()

    page.get_by_role("slider", name="Voltage threshold").press("End")
    expect(page.get_by_text("No stress is past the threshold at the last sample")).to_be_visible()
    expect(metric(page, "Time in control")).not_to_have_text(before)
    expect(timeline.locator(".js-line")).not_to_have_count(bars)
    box = timeline.get_by_role("figure").bounding_box()
    assert box["y"] + box["height"] <= 900
