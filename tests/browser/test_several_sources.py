"""Several big samples on the fit page."""

import pandas as pd
from playwright.sync_api import expect

from benchmarks.serving import settle
from tests.files.saving import workbook
from tests.pair.test_sources import BIG, SMALL, stacked
from tests.samples import csv

from .actions import choose, figure, label_faults, pick, press, upload
from .test_fitting import OTHER, OWN, fit, shows, uploaded


def test_further_files_are_kept_apart_until_they_are_removed(visit):
    page = uploaded(visit, SMALL, BIG[0])
    pick(page, "More big samples")
    upload(page, "Further files", "c.csv", csv(BIG[2]))
    upload(page, "Big samples: 2 files", "d.csv", csv(BIG[3]))
    assert shows(page, fit(SMALL, [BIG[0], *BIG[2:]], "y"))
    expect(page.get_by_text("Of the 3 big samples, “big.csv”").first).to_be_visible()
    press(page, "How far can I trust it?", "tab")
    expect(figure(page, "sources")).to_be_visible()
    assert label_faults(page) == []
    remove = page.get_by_role("button", name="Remove", exact=True)
    remove.nth(1).click()  # the first of the big ones
    expect(page.get_by_text("Of the 2 big samples").first).to_be_visible()
    settle(page)
    assert shows(page, fit(SMALL, BIG[2:], "y"))
    remove.nth(1).click()
    expect(remove).to_have_count(2)
    upload(page, OTHER, "next.csv", csv(BIG[1]))
    assert shows(page, fit(SMALL, BIG[1], "y"))


def test_each_big_file_has_its_own_sheet_and_is_named_when_at_fault(visit):
    page, book = uploaded(visit, SMALL, BIG[0]), workbook(("Old", BIG[1]), ("New", BIG[2]))
    pick(page, "More big samples")
    upload(page, "Further files", "book.xlsx", book)
    expect(page.get_by_text("“book.xlsx” has several sheets")).to_be_in_viewport()
    choose(page, "Sheet that holds big sample 2", "New")
    assert shows(page, fit(SMALL, [BIG[0], BIG[2]], "y"))
    lacks = BIG[3].columns.drop("y")[0]
    upload(page, "Big samples", "short.csv", csv(BIG[3].drop(columns=lacks)))
    expect(page.get_by_text(f"“short.csv” has no “{lacks}”")).to_be_in_viewport()
    upload(page, "Big samples", "short.csv", csv(BIG[3].drop(columns=lacks)))
    expect(page.get_by_text("“short.csv” is in the list twice")).to_be_in_viewport()


def test_one_files_other_groups_can_be_kept_apart(visit):
    page = visit("/fit?uploads=yes")
    upload(page, OWN, "all.csv", csv(pd.concat([SMALL.assign(site="mine"), stacked(BIG)])))
    pick(page, "Both samples")
    choose(page, "Column that tells the samples apart", "site")
    expect(page.get_by_text("Choose the value that marks")).to_be_visible()
    expect(page.get_by_text(OTHER)).to_have_count(0)
    choose(page, "Value that marks", "mine (40 rows)")
    choose(page, "Response", "y")
    pick(page, "Predictions")
    assert shows(page, fit(SMALL, pd.concat(BIG), "y"))
    pick(page, "Keep the other 4 groups apart")
    assert shows(page, fit(SMALL, BIG, "y"))
