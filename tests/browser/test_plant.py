import io
import re

import openpyxl
from playwright.sync_api import expect

from tests.browser.harness import download, metric, settled


def test_the_plan_is_exported_and_a_row_opens_its_component(page, address):
    page.goto(f"{address}/plant")
    expect(metric(page, "Saving a year")).to_be_visible()
    settled(page)
    book = openpyxl.load_workbook(io.BytesIO(download(page, "Plan as Excel")))
    assert "2 Overdue and due" in book.sheetnames
    settled(page)
    # The table is a canvas. Its last column holds the planner's buttons, and rows are 35 high.
    table = page.get_by_test_id("stDataFrame").first
    second_row = {"x": table.bounding_box()["width"] - 40, "y": 88}
    table.hover(position=second_row)
    table.click(position=second_row, delay=100)
    expect(page).to_have_url(re.compile("/planner"))
    expect(page.get_by_text("Drive belt. Replace at").first).to_be_visible()
