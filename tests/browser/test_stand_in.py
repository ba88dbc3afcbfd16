"""A stand-in for the response, on the fit page."""

from playwright.sync_api import expect

from benchmarks.serving import settle
from core import fit_stand_in
from tests.pair.test_stand_in import answers, apart, blanked, drawn

from .actions import PHONE, choose, label_faults, pick, press, resize, upload
from .actions import table as rows_of


def lead(result, term=None):
    return result.finding(term).sentence.partition(" Your ")[0]


def test_one_file_whose_checked_column_is_mostly_blank(visit, tmp_path, monkeypatch):
    table = blanked(drawn(), drawn().index < 60)
    page, said = visit("/fit?uploads=yes"), ".st-key-finding"
    upload(page, "Small", "all.csv", table.to_csv(index=False))
    pick(page, "A column checked in only some rows")
    choose(page, "Response", "y")
    expect(page.locator(said)).to_contain_text(lead(fit_stand_in(table, None, "y", "f")))
    page.get_by_text("One predictor's effect").click()
    choose(page, "The predictor", "x")
    expected = lead(fit_stand_in(table, None, "y", "f", ["x"]), "x")
    expect(page.locator(said)).to_contain_text(expected)

    press(page, "How do I share it?", "tab")
    monkeypatch.chdir(tmp_path)
    table.to_csv("all.csv", index=False)
    exec(page.get_by_role("tabpanel").locator("code:visible").inner_text(), names := {})
    assert names["answer"].sentence.startswith(expected)


def test_two_files_with_labels(visit):
    table = answers(drawn())
    table = table.replace({"y": {0: "No", 1: "Yes"}, "f": {0: "negative", 1: "positive"}})
    page, (small, big) = visit("/fit?uploads=yes"), apart(table)
    upload(page, "Small", "checked.csv", small.to_csv(index=False))
    upload(page, "Big", "others.csv", big.to_csv(index=False))
    choose(page, "Response", "y")
    choose(page, "Which column stands in for it?", "f")
    expected = lead(fit_stand_in(small, big, "y", "f"))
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
