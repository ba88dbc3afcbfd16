"""Several big samples on the fit page."""

import pandas as pd
from playwright.sync_api import expect

from tests.pair.test_sources import BIG, SMALL, stacked
from tests.samples import csv

from .actions import choose, figure, label_faults, press, upload
from .test_fitting import OTHER, OWN, fit, pick, shows, uploaded


def test_further_files_are_kept_apart_until_they_are_removed(visit):
    page = uploaded(visit, SMALL, BIG[0])
    pick(page, "More big samples")
    for name, part in zip("cd", BIG[2:]):
        upload(page, "Further files", f"{name}.csv", csv(part))
    assert shows(page, fit(SMALL, [BIG[0], *BIG[2:]], "y"))
    expect(page.get_by_text("Of the 3 big samples, “big.csv”").first).to_be_visible()
    press(page, "How far can I trust it?", "tab")
    expect(figure(page, "sources")).to_be_visible()
    assert label_faults(page) == []
    press(page, "What goes with the response?", "tab")
    page.get_by_role("button", name="Remove", exact=True).last.click()
    expect(page.get_by_text("Of the 2 big samples").first).to_be_visible()


def test_one_files_other_groups_can_be_kept_apart(visit):
    page = visit("/fit")
    upload(page, OWN, "all.csv", csv(pd.concat([SMALL.assign(site="mine"), stacked(BIG)])))
    pick(page, "Both samples are in this one file")
    choose(page, "Column that tells the samples apart", "site")
    expect(page.get_by_text("Choose the value that marks")).to_be_visible()
    expect(page.get_by_text(OTHER)).to_have_count(0)
    choose(page, "Value that marks", "mine (40 rows)")
    choose(page, "Response", "y")
    assert shows(page, fit(SMALL, pd.concat(BIG), "y"))
    pick(page, "Keep the other 4 groups apart")
    assert shows(page, fit(SMALL, BIG, "y"))
