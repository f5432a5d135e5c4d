import re

from playwright.sync_api import expect

from tests.browser.harness import choose, metric, settled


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
    box = timeline.locator(".nsewdrag").bounding_box()
    assert box["y"] + box["height"] <= 900


def test_a_click_opens_an_asset_and_a_drag_sets_its_baseline(page, address):
    page.goto(f"{address}/monitor")
    choose(page, "Or an example", "Gearboxes")
    expect(page.get_by_text("Gearbox 3: Oil temperature has been out of control")).to_be_visible()
    settled(page)
    table = page.get_by_test_id("stDataFrame").first.bounding_box()
    page.mouse.click(table["x"] + 40, table["y"] + 78)
    expect(page.get_by_text("Gearbox 1: Every stress is in control")).to_be_visible()

    page.get_by_text("Drag on the chart").click()
    area = page.locator(".st-key-figure-control .nsewdrag")
    page.wait_for_function("document.querySelector('.js-plotly-plot').layout.dragmode == 'select'")
    box = area.bounding_box()
    page.mouse.move(box["x"] + 0.25 * box["width"], box["y"] + 40)
    page.mouse.down()
    page.mouse.move(box["x"] + 0.75 * box["width"], box["y"] + 50, steps=5)
    page.mouse.up()
    # The middle half of 440 days from 6 January 2025.
    expect(page.get_by_text(re.compile(r"Baseline of 2[12]\d samples, 2025-04-2"))).to_be_visible()
