"""The fit page, as an analyst uses it."""

import io

import pandas as pd
import pytest
from playwright.sync_api import expect

from benchmarks.serving import settle
from core import fit, summarize
from tests.files.saving import workbook
from tests.samples import csv, pair

from .actions import (
    LAPTOP,
    PHONE,
    choose,
    coefficients,
    download,
    label_faults,
    press,
    query,
    table,
    upload,
)

SMALL, BIG = pair()
OWN, OTHER = "Small, trusted sample", "Big sample, or its summary"


def uploaded(visit, small=SMALL, big=BIG, response="y", **view):
    page = visit("/fit", **view)
    upload(page, OWN, "small.csv", csv(small))
    upload(page, OTHER, "big.csv", csv(big, sep=";", decimal=","))
    choose(page, "Response", response)
    return page


def shows(page, result):
    return coefficients(page) == pytest.approx(result.coef.to_dict(), rel=1e-4)


def fetch(page, name):
    return download(page, page.get_by_role("button", name=name))


def test_two_uploads_and_one_choice_give_the_answer(visit):
    page, expected = uploaded(visit), fit(SMALL, BIG, "y")
    assert shows(page, expected)
    expect(page.get_by_text(expected.verdict().sentence[:60])).to_be_in_viewport()
    saved = pd.read_csv(io.BytesIO(fetch(page, "Download the coefficients")))
    assert saved.enriched.tolist() == pytest.approx(expected.coef.tolist(), rel=1e-12)


def test_uploads_and_choices_survive_other_pages_and_stay_private(visit):
    page = uploaded(visit)
    choose(page, "Rule", "AICc")
    page.get_by_text("Advanced", exact=True).click()
    choose(page, "Add the square of", "age")
    press(page, "Diagnosis", "tab")
    press(page, "Open the risk curves for these data", "link")
    assert "/weights?" in page.url
    assert [query(page)[name] for name in ("n", "N", "d")] == ["40", "400", "6"]
    press(page, "Fit your data", "link")
    press(page, "Coefficients", "tab")
    assert shows(page, fit(SMALL, BIG, "y", rule="aicc", products=[("age", "age")]))
    assert "income" not in visit("/fit").locator("body").inner_text()


def test_a_bad_file_costs_neither_the_other_upload_nor_the_choices(visit):
    page = uploaded(visit)
    choose(page, "Rule", "BIC")
    upload(page, OTHER, "broken.csv", csv(BIG[:9]) + "1,2,3,4,5,6\n" + csv(BIG[9:], header=False))
    expect(page.get_by_text("Line 11 of “broken.csv” has 6 cells")).to_be_visible()
    upload(page, OTHER, "mended.csv", csv(BIG))
    assert shows(page, fit(SMALL, BIG, "y", rule="bic"))


def test_one_file_that_holds_both_samples(visit):
    page = visit("/fit")
    both = pd.concat([BIG.assign(wave="old"), SMALL.assign(wave="new")])
    upload(page, OWN, "both.csv", csv(both))
    page.get_by_text("Both samples are in this one file").click()
    choose(page, "Column that tells the samples apart", "wave")
    choose(page, "Response", "y")
    assert shows(page, fit(SMALL, BIG, "y"))


def test_a_chosen_sheet_and_a_summary(visit, tmp_path):
    summarize(BIG, "y").save(path := tmp_path / "big.json")
    page = visit("/fit")
    upload(page, OWN, "book.xlsx", workbook(("Draft", SMALL[:20]), ("Final", SMALL)))
    upload(page, OTHER, "big.json", path.read_bytes())
    page.get_by_text("How to read the files").click()
    choose(page, "Sheet (small)", "Final")
    assert shows(page, fit(SMALL, BIG, "y"))


def test_advanced_options_reach_the_fit_and_its_code(visit, tmp_path, monkeypatch):
    page, target = uploaded(visit), BIG[:25].drop(columns="y")
    page.get_by_text("Advanced", exact=True).click()
    choose(page, "Penalty", "Absolute differences in predictions (L1)")
    choose(page, "Free terms", "Intercept")
    choose(page, "Pooled terms", "income")
    upload(page, "Target", "target.csv", csv(target))
    page.get_by_text("Set λ myself").click()
    settle(page)
    for _ in range(2):
        page.get_by_role("slider", name="Strength of the penalty").press("ArrowLeft")
        settle(page, 900)
    options = {"penalty": "prediction_l1", "free": ["Intercept"], "pooled": ["income"]}
    assert shows(page, fit(SMALL, BIG, "y", target=target, lam=0.2, **options))
    assert table(page, "Singled out")
    monkeypatch.chdir(tmp_path)
    for name, frame in (("small", SMALL), ("big", BIG), ("target", target)):
        frame.to_csv(f"{name}.csv", index=False)
    run = {}
    exec(page.locator("pre.code").first.text_content(), run)
    assert shows(page, run["result"])


def test_predictions_come_back_in_the_rows_order(visit):
    page = uploaded(visit)
    rows = BIG[:4].drop(columns="y").assign(region=["west", "moon", None, "east"])
    press(page, "Predict", "tab")
    upload(page, "Rows to predict", "new.csv", csv(rows))
    expect(page.get_by_text("Neither sample has “moon”")).to_be_visible()
    expect(page.get_by_text("a gap in “region” (row 3)")).to_be_visible()
    with pytest.warns(UserWarning):
        expected = fit(SMALL, BIG, "y").predict(rows)
    saved = pd.read_csv(io.BytesIO(fetch(page, "Download the predictions")))
    assert saved.prediction.tolist() == pytest.approx(expected.tolist(), nan_ok=True)


@pytest.mark.parametrize("size", [LAPTOP, PHONE])
def test_names_that_look_like_markup_stay_text(visit, size, tmp_path):
    names = {
        "y": "**y** $x^2$ $z$",
        "age": "<img src=x onerror=alert(1)></script>",
        "income": "=1+1 [link](//localhost) :red[hot] :smile:",
    }
    small, big = (
        frame.rename(columns=names).replace("west", "<b>west</b> %{x}") for frame in (SMALL, BIG)
    )
    small.iloc[0, 1:3] = None, 1
    page, expected = uploaded(visit, small, big, names["y"], size=size), fit(small, big, names["y"])
    assert shows(page, expected)
    assert b"\n'=1+1 " in fetch(page, "Download the coefficients")
    marked_up = "[data-testid=stMain] :is(.katex, img[src=x], a[href='//localhost'])"
    for tab in ("Coefficients", "Verdict", "Tuning", "Diagnosis", "Data", "Report"):
        press(page, tab, "tab")
        assert page.locator(marked_up).count() == 0
        if tab == "Data":
            expect(page.get_by_text(f"a gap in “{names['age']}”")).to_be_visible()
        elif tab != "Report":
            assert label_faults(page) == []
    (tmp_path / "report.html").write_bytes(fetch(page, "Download the report"))
    report = visit((tmp_path / "report.html").as_uri())
    assert shows(report, expected)
    expect(report.locator("h1")).to_contain_text(names["y"])


def test_the_report_opens_with_no_server_and_prints(visit, tmp_path):
    page = uploaded(visit, SMALL.assign(age=SMALL.age.mask(SMALL.index == 4)))
    press(page, "Report", "tab")
    (tmp_path / "report.html").write_bytes(fetch(page, "Download the report"))
    report = visit((tmp_path / "report.html").as_uri())
    report.context.set_offline(True)
    report.reload()
    report.wait_for_function("[...document.images].filter((i) => i.naturalWidth).length == 6")
    for words in ("small.csv", "gap in “age” (row 5)", "held-out", "Owen and Shi", "= fit("):
        expect(report.locator("body")).to_contain_text(words)
    assert 3 <= report.pdf().count(b"/Type /Page\n") <= 8
