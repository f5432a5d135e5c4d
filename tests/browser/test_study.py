import io

import docx
from playwright.sync_api import expect

from tests.browser.harness import download, metric, settled, upload
from tests.support import EXAMPLES


def open_study(page, content):
    dialog = page.get_by_role("dialog")
    if not dialog.is_visible():
        page.get_by_role("button", name="Open study").click()
    upload(dialog, "work.relia", content)


def test_a_study_moves_to_a_second_visitor_who_saw_nothing_of_it_before(page, stranger, address):
    page.goto(f"{address}/weibull")
    settled(page)
    upload(page, "private.csv", (EXAMPLES / "iec_annex_b.csv").read_bytes())
    expect(metric(page, "B10 life")).to_have_text("28.56")  # As the standard prints it.
    page.get_by_role("slider", name="Confidence").press("ArrowRight")
    expect(page.get_by_text("95 % bounds: ").first).to_be_visible()
    page.get_by_role("button", name="Add to report").first.click()
    page.get_by_role("link", name="Report", exact=True).click()
    # Typed, and not yet confirmed, when the download is clicked.
    page.get_by_role("textbox", name="Caption").fill("For the night shift")
    word = docx.Document(io.BytesIO(download(page, "Word")))
    assert "For the night shift" in [paragraph.text for paragraph in word.paragraphs]
    page.get_by_role("textbox", name="Author").fill("Maintenance")
    study = download(page, "Save study")

    other = stranger
    for path in ("report", "system", "weibull"):
        other.goto(f"{address}/{path}")
        settled(other)
        assert not {"private.csv", "night"} & set(other.inner_text("body").replace(":", "").split())
    example = metric(other, "B10 life").inner_text()
    open_study(other, study[:-100])
    expect(other.get_by_text("Your open study is unchanged")).to_be_visible()
    expect(metric(other, "B10 life")).to_have_text(example)
    open_study(other, study)
    expect(metric(other, "B10 life")).to_have_text("28.56")
    expect(other.get_by_text("95 % bounds: ").first).to_be_visible()
    other.get_by_role("link", name="Report", exact=True).click()
    expect(other.get_by_role("textbox", name="Caption")).to_have_value("For the night shift")
    expect(other.get_by_role("textbox", name="Author")).to_have_value("Maintenance")
