"""Saving a study on the page, and restoring it there and from the shell."""

import io
import json
import zipfile

from playwright.sync_api import expect

from benchmarks.serving import ROOT, settle
from core.cli import main
from tests.samples import csv
from tests.study.made import BIG, SMALL, files, study

from .actions import choose, export, fetch, figure, pick, press, table, type_in, upload
from .test_fitting import NO_EXAMPLE, OTHER, OWN, uploaded


def said(page):
    return page.locator(".st-key-finding").inner_text().replace("\u2060", "").strip()


def test_the_tutorials_steps_give_its_sentence(visit):
    page = visit("/fit")
    packed = zipfile.ZipFile(io.BytesIO(fetch(page, "Download the example's files")))
    upload(page, OWN, "wages_1985.csv", packed.read("wages_1985.csv"))
    upload(page, OTHER, "wages_1978.csv", packed.read("wages_1978.csv"))
    choose(page, "Response", "wage")
    press(page, "Break it down by subgroup")
    for column in ("female", "educ"):
        choose(page, "Subgroups by", column)
    pick(page, "Codebook: your own words for the columns")
    for column, row, text in (
        (1, 0, "hourly wage"),
        (2, 0, "$"),
        (6, 1, "0 = men; 1 = women"),
        (1, 2, "schooling"),
        (2, 2, "years"),
    ):
        type_in(page, column, row, text)
    expect(page.locator(".st-key-finding")).to_contain_text("years of schooling")
    assert said(page) in " ".join((ROOT / "docs" / "tutorial.md").read_text("utf-8").split())
    assert b"Women" in export(figure(page, "subgroups"), "SVG")
    press(page, "How do I share it?", "tab")
    assert b"The mean hourly wage runs from" in fetch(page, "Download the report")
    assert json.loads(fetch(page, "Save this study"))["by"] == ["female", "educ"]


def test_a_trial_is_saved_restored_and_run_on_next_months_files(visit, tmp_path, capsys):
    page = uploaded(visit, SMALL, BIG, asked="effect", codebook={"y": {"label": "rent"}})
    choose(page, "The predictor", "treated")
    pick(page, "Yes: it is a trial")
    pick(page, "age")
    first, saved = said(page), fetch(page, "Save this study")
    assert "mean rent" in first and "from “age”" in first
    assert table(page, "The samples")["Rows"]["treated = 1"] == "30"

    files(tmp_path)
    (tmp_path / "study.json").write_bytes(saved)
    assert main(["run", str(tmp_path / "study.json")]) == 0
    assert capsys.readouterr().out.startswith(first)

    page = visit(NO_EXAMPLE)
    upload(page, OWN, "study.json", saved)
    expect(page.get_by_text("Now add “small.csv”, “big.csv”")).to_be_visible()
    upload(page, OWN, "small.csv", csv(SMALL))
    upload(page, OTHER, "big.csv", csv(BIG))
    assert said(page) == first
    upload(page, OWN, "next.csv", csv(SMALL.drop(columns="income")[5:]))
    expect(page.get_by_text("has lost “income”")).to_be_in_viewport()
    press(page, "Dismiss as a false alarm")
    expect(page.get_by_text("1 warning dismissed")).to_be_in_viewport()
    assert "from “age”" in said(page) != first


def test_a_study_of_groups_turns_to_its_page_and_no_path_in_it_is_opened(visit, tmp_path):
    made = study("groups", *files(tmp_path), figures={"group-ranking": {"title": "Mine"}})
    made.save(tmp_path / "study.json")
    saved = json.loads((tmp_path / "study.json").read_text("utf-8"))
    saved["files"]["small"]["file"] = str(tmp_path / "big.csv")
    page = visit(NO_EXAMPLE)
    upload(page, OWN, "study.json", json.dumps(saved | {"version": 9}))
    expect(page.get_by_text("from a newer dataenrich")).to_be_visible()
    upload(page, OWN, "study.json", json.dumps(saved))
    expect(page.get_by_text("Now add “big.csv”")).to_be_visible()
    settle(page)
    upload(page, "A table with many groups", "big.csv", csv(BIG))
    assert said(page) == made.run().sentence
    assert json.loads(fetch(page, "Save this study"))["figures"] == made.figures


def test_escape_keeps_the_response_and_other_files_start_afresh(visit):
    page = uploaded(visit, SMALL, BIG)
    before = said(page)
    page.get_by_role("combobox", name="Response").click()
    for _ in range(2):
        page.keyboard.press("Escape")
        settle(page)
    assert said(page) == before
    page.get_by_role("button", name="Remove age").click()
    settle(page)
    assert said(page) != before
    others = [one.rename(columns={"income": "pay"}) for one in (SMALL, BIG)]
    upload(page, OWN, "other.csv", csv(others[0]))
    upload(page, OTHER, "more.csv", csv(others[1]))
    expect(page.get_by_text("The predictors are “age”, “pay”")).to_be_visible()
