"""A pasted table of odds ratios, as an analyst uses it."""

from playwright.sync_api import expect

from benchmarks.serving import settle
from tests.pair.test_published import draw
from tests.samples import csv

from .actions import choose, press, table, upload


def test_a_pasted_table_is_asked_about_corrected_and_fitted(visit):
    page = visit("/fit")
    upload(page, "Small, trusted sample", "mine.csv", csv(draw(120, 0, "binary")))
    page.get_by_text("I only have published results").click()
    box = page.get_by_role("textbox", name="Paste the table")
    box.fill("Age 1.04 (1.03-1.05)\nDosage 1.65 (1.50-1.82)\nN = 2,000")
    box.blur()
    settle(page)
    choose(page, "Response", "y")
    expect(page.get_by_text("Say whether the published numbers")).to_be_visible()
    page.get_by_text("Odds ratios", exact=True).click()
    expect(page.get_by_text("“Dosage” matches no column")).to_be_visible()
    choose(page, "Dosage", "dose")
    assert table(page, "Coefficients")["dose"]["Big alone"] in ("1.65", "1.7")
    assert table(page, "The published model, as read")["Dosage"]["Taken as"] == "dose"
    page.get_by_text("Correct the published table").click()
    page.get_by_role("spinbutton", name="Coefficient").last.fill("0.7")
    page.keyboard.press("Enter")
    settle(page)
    assert table(page, "Coefficients")["dose"]["Big alone"].startswith("2.0")
    press(page, "How do I share it?", "tab")
    expect(page.locator("code").filter(has_text="Published({'age': 0.039")).to_be_visible()
