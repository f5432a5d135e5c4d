import numpy as np
from playwright.sync_api import expect

from tests.browser.harness import choose, metric, upload


def hours(locator):
    return float(locator.inner_text().split()[0].replace(",", ""))


def test_from_a_stress_log_to_a_remaining_life(page, address):
    # Simulated: the part wears four times as fast in the intervals in which it runs hot.
    rng, hot = np.random.default_rng(1), np.tile([0, 0, 1], 8)
    heat = np.repeat(50 + 30 * hot, 4) + rng.normal(0, 1, 96)
    wear = rng.gamma(4 + 12 * hot, 0.02).cumsum()
    stresses = "Hours,Heat\n" + "".join(
        f"{25 * (n + 1)},{value:.2f}\n" for n, value in enumerate(heat)
    )
    readings = "Hours,Wear\n" + "".join(
        f"{100 * (n + 1)},{value:.4f}\n" for n, value in enumerate(wear)
    )

    page.goto(f"{address}/monitor")
    expect(metric(page, "Time in control")).to_be_visible()
    upload(page, "heat.csv", stresses.encode())
    slider = page.get_by_role("slider", name="Heat threshold")
    for _ in range(3):
        slider.press("PageDown")
    page.get_by_test_id("stRadio").get_by_text("By threshold").click()
    expect(page.get_by_text("Heat has been past the threshold")).to_be_visible()

    page.get_by_role("link", name="Remaining life").click()
    expect(metric(page, "Mean life left")).to_be_visible()
    upload(page, "wear.csv", readings.encode())
    expect(page.get_by_text("Enter the failure threshold")).to_be_visible()
    page.get_by_role("spinbutton", name="Failure threshold").fill("6")
    page.keyboard.press("Enter")
    choose(page, "Stress states from", "The control charts")
    expect(page.get_by_text("in control 66.7 %, Heat 33.3 %")).to_be_visible()
    before = hours(metric(page, "Mean life left"))

    page.get_by_role("slider", name="Heat threshold").press("End")
    expect(page.get_by_text("against the starting")).to_be_visible()
    assert hours(metric(page, "Mean life left")) > 1.5 * before


def test_a_heat_map_is_drawn_after_plain_charts(page, address):
    page.goto(f"{address}/rul")
    expect(page.locator(".scatterlayer .point").first).to_be_visible()
    page.get_by_role("radio", name="Two thresholds").click()
    expect(page.locator(".heatmaplayer image")).to_be_visible()
