"""A stand-in for the response, on the fit page."""

from playwright.sync_api import expect

from benchmarks.serving import settle
from core import fit_stand_in
from tests.pages.analyst import lead
from tests.pair.test_stand_in import answers, apart, drawn
from tests.samples import csv

from .actions import PHONE, choose, label_faults, resize
from .actions import table as rows_of


def test_two_files_with_labels(visit):
    table = answers(drawn())
    table = table.replace({"y": {0: "No", 1: "Yes"}, "f": {0: "negative", 1: "positive"}})
    small, big = apart(table)
    files = {"small": ("checked.csv", csv(small)), "big_0": ("others.csv", csv(big))}
    page = visit("/fit?uploads=yes", bring=(files, {}))
    choose(page, "Response", "y")
    choose(page, "Which column stands in for it?", "f")
    expected = lead(fit_stand_in(small, big, "y", "f").finding())
    expect(page.locator(".st-key-finding")).to_contain_text(expected)
    assert label_faults(page) == []
    counted = rows_of(page, "Checked rows")["positive"]["y = Yes"]
    assert counted == str(len(small.query("f == 'positive' and y == 'Yes'")))
    page.get_by_text("By the true answer").click()
    expect(page.locator(".st-key-finding")).to_contain_text("chosen by their true answer")


def test_the_example(visit):
    page = visit("/fit?example=stories")
    expect(page.get_by_text("The model's rating alone would have said 1.47")).to_be_visible()
    assert label_faults(page) == []
    resize(page, PHONE)
    settle(page)
    assert label_faults(page) == []
