"""A pasted table of odds ratios, as an analyst uses it."""

import json

from playwright.sync_api import expect

from benchmarks.serving import settle
from tests.pair.test_published import draw
from tests.samples import csv

from .actions import choose, fetch, pick, press, table, type_in, upload


def test_a_pasted_table_is_asked_about_corrected_and_fitted(visit):
    page = visit("/fit?uploads=yes")
    upload(page, "Small, trusted sample", "mine.csv", csv(draw(120, 0, "binary")))
    page.get_by_text("I only have published results").click()
    box = page.get_by_role("textbox", name="Paste the table")
    box.fill("Age 1.04 (1.03-1.05)\nDosage 1.65 (1.50-1.82)\nN = 2,000")
    box.blur()
    settle(page)
    choose(page, "Response", "y")
    expect(page.get_by_text("Say whether the published numbers")).to_be_visible()
    page.get_by_text("Odds ratios", exact=True).click()
    expect(page.get_by_text("Which of your columns is “Dosage”")).to_be_visible()
    press(page, "Confirm this table")
    expect(page.get_by_text("Row 2 of the published table (“Dosage”)")).to_be_visible()
    expect(page.locator(".st-key-finding")).to_have_count(0)
    type_in(page, 1, 1, "dose")
    type_in(page, 3, 1, "2")
    press(page, "Confirm this table")
    pick(page, "Predictions")
    press(page, "The model", "tab")
    assert table(page, "Coefficients")["dose"]["Big alone"].startswith("2.0")
    saved = json.loads(fetch(page, "Save this study"))["published"]
    assert [row["column"] for row in saved["rows"]] == ["age", "dose"] and saved["N"] == 2000
