"""Several big samples on the fit page."""

import pandas as pd

from tests.files.saving import workbook
from tests.pair.test_sources import BIG, SMALL, stacked
from tests.samples import csv

from .analyst import OTHER, OWN, QUESTION, Analyst, fit


def test_further_files_are_kept_apart_until_they_are_removed(visit):
    page = Analyst.with_samples(visit, SMALL, BIG[0])
    page.upload("Further files", "c.csv", csv(BIG[2]))
    page.upload("Big samples: 2 files", "d.csv", csv(BIG[3]))
    assert page.shows(fit(SMALL, [BIG[0], *BIG[2:]], "y"))
    assert "Of the 3 big samples, “big.csv”" in page.text
    page.press("Remove", 1)  # the first of the big ones
    assert "Of the 2 big samples" in page.text
    assert page.shows(fit(SMALL, BIG[2:], "y"))
    page.press("Remove", 1)
    assert len(page.labelled("Remove", "button")) == 2
    page.upload(OTHER, "next.csv", csv(BIG[1]))
    assert page.shows(fit(SMALL, BIG[1], "y"))


def test_each_big_file_has_its_own_sheet_and_is_named_when_at_fault(visit):
    page, book = (
        Analyst.with_samples(visit, SMALL, BIG[0]),
        workbook(("Old", BIG[1]), ("New", BIG[2])),
    )
    page.upload("Further files", "book.xlsx", book)
    assert "“book.xlsx” has several sheets" in page.text
    page.choose("Sheet that holds big sample 2", "New")
    assert page.shows(fit(SMALL, [BIG[0], BIG[2]], "y"))
    lacks = BIG[3].columns.drop("y")[0]
    page.upload("Big samples", "short.csv", csv(BIG[3].drop(columns=lacks)))
    assert f"“short.csv” has no “{lacks}”" in page.text
    page.upload("Big samples", "short.csv", csv(BIG[3].drop(columns=lacks)))
    assert "“short.csv” is in the list twice" in page.text


def test_one_files_other_groups_can_be_kept_apart(visit):
    page = Analyst(visit)
    page.upload(OWN, "all.csv", csv(pd.concat([SMALL.assign(site="mine"), stacked(BIG)])))
    page.choose("This file holds", "Both samples")
    page.choose("Column that tells the samples apart", "site")
    assert "Choose the value that marks" in page.text
    assert not page.labelled(OTHER, "file_uploader")
    page.choose("Value that marks", "mine")
    page.choose("Response", "y")
    page.choose(QUESTION, "predictions")
    assert page.shows(fit(SMALL, pd.concat(BIG), "y"))
    page.tick("Keep the other 4 groups apart")
    assert page.shows(fit(SMALL, BIG, "y"))
