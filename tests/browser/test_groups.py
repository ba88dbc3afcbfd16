"""The page of many groups, as an analyst uses it."""

import io

import pandas as pd
import pytest
from playwright.sync_api import expect

from benchmarks.serving import settle
from core import fit_groups
from tests.groups import test_groups
from tests.samples import csv

from .actions import (
    choose,
    fetch,
    press,
    table,
    upload,
)


def test_many_groups_from_an_upload(visit, tmp_path):
    page, given = visit("/groups"), test_groups.TABLE
    upload(page, "A table with many groups", "shops.csv", csv(given))
    choose(page, "Group", "shop")
    choose(page, "Response", "y")
    expected = fit_groups(given, "shop", "y")
    expect(page.get_by_text(expected.answer().splitlines()[0])).to_be_in_viewport()
    press(page, "Table", "tab")
    page.get_by_role("textbox", name="Find a group").fill("P 05")
    page.keyboard.press("Enter")
    settle(page)
    assert list(table(page, "Groups")) == ["shop 05"]
    saved = pd.read_csv(io.BytesIO(fetch(page, "Download all groups")))
    assert saved["mean"].tolist() == pytest.approx(expected.groups["mean"].tolist())
    press(page, "Report", "tab")
    (tmp_path / "report.html").write_bytes(fetch(page, "Download the report"))
    report = visit((tmp_path / "report.html").as_uri())
    report.wait_for_function("[...document.images].filter((i) => i.naturalWidth).length == 3")
