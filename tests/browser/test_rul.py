import numpy as np
from playwright.sync_api import expect

from tests.browser.harness import choose, click_tab, metric, settled, upload
from tests.support import EXAMPLES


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
    expect(page.get_by_text("times as fast")).to_be_visible()
    choose(page, "Stress", "States in the control charts")
    expect(page.get_by_text("times as fast")).to_be_hidden()
    settled(page)
    choose(page, "From now on", "The observed mix of states")
    expect(page.get_by_text("in control 66.7 %, Heat 33.3 %")).to_be_visible()
    settled(page)
    before = hours(metric(page, "Mean life left"))

    page.get_by_role("slider", name="Heat state boundary").press("End")
    expect(page.get_by_text("What if:")).to_be_visible()
    settled(page)
    assert hours(metric(page, "Mean life left")) > 1.5 * before


def test_a_heat_map_is_drawn_after_plain_charts(page, address):
    page.goto(f"{address}/rul")
    expect(page.locator(".scatterlayer .point").first).to_be_visible()
    choose(page, "Or an example", "Shafts under two stresses")
    click_tab(page, "Two state boundaries")
    expect(page.locator(".heatmaplayer image")).to_be_visible()


def test_a_stress_log_is_loaded_on_the_page_and_a_limit_gains_life(page, address):
    wear, log = (EXAMPLES / f"gearbox_{part}_simulated.csv" for part in ("wear", "stresses"))
    page.goto(f"{address}/rul")
    expect(metric(page, "Median life left")).to_be_visible()
    upload(page, "wear.csv", wear.read_bytes())
    expect(page.get_by_text("Enter the failure threshold")).to_be_visible()
    page.get_by_text("Add failures or a stress log").click()
    settled(page)
    upload(page, "log.csv", log.read_bytes(), 2)
    expect(page.get_by_role("combobox", name="Stress")).to_have_value("The stress log")
    page.get_by_role("spinbutton", name="Failure threshold").fill("0.45")
    page.keyboard.press("Enter")
    expect(page.get_by_text("10 °C more wears")).to_be_visible()
    settled(page)
    before = hours(metric(page, "Median life left"))

    page.get_by_role("slider", name="Keep Oil temperature").press("Home")
    expect(page.get_by_text("What if:")).to_be_visible()
    expect(page.get_by_text("Extrapolation: Gearbox 3")).to_be_visible()
    settled(page)
    assert hours(metric(page, "Median life left")) > 2 * before
    page.get_by_role("button", name="Reset the sliders").click()
    expect(metric(page, "Median life left")).to_have_text(f"{before:.0f} days")
