"""The fit page, as an analyst uses it."""

import io
import subprocess

import pandas as pd
import pytest
from playwright.sync_api import expect

from benchmarks.serving import settle
from core import fit_subgroups
from pages.widgets.fit.trust import VIEWS
from tests.pages.analyst import OTHER, OWN, fit
from tests.samples import csv, pair

from .actions import (
    LAPTOP,
    PHONE,
    choose,
    coefficients,
    fetch,
    figure,
    go_to,
    label_faults,
    link,
    pick,
    press,
    resize,
    table,
    upload,
)

SMALL, BIG = pair()
NO_EXAMPLE = "/fit?uploads=yes"  # as after a reload, so that no example is fitted first


def uploaded(visit, small=SMALL, big=BIG, response="y", asked="predictions", size=LAPTOP, **chosen):
    files = {
        "small": ("small.csv", csv(small)),
        "big_0": ("big.csv", csv(big, sep=";", decimal=",")),
    }
    return visit(
        NO_EXAMPLE, size, bring=(files, {"response": response, "question": asked} | chosen)
    )


def choose_rule(page, rule):
    page.get_by_text("Advanced", exact=True).click()
    choose(page, "Rule", rule)


def shows(page, result):
    return coefficients(page) == pytest.approx(result.coef.to_dict(), rel=1e-4)


def test_two_uploads_and_one_choice_give_the_answer(visit):
    page, expected = visit("/fit"), fit(SMALL, BIG, "y")
    upload(page, OWN, "small.csv", csv(SMALL))
    upload(page, OTHER, "big.csv", csv(BIG, sep=";", decimal=","))
    choose(page, "Response", "y")
    expect(page.get_by_text(expected.finding(own_level=True).sentence)).to_be_in_viewport()
    pick(page, "Predictions")
    expect(page.get_by_text(expected.answer().splitlines()[-1])).to_be_in_viewport()
    assert shows(page, expected)
    saved = pd.read_csv(io.BytesIO(fetch(page, "Download the coefficients")))
    assert saved.enriched.tolist() == pytest.approx(expected.coef.tolist(), rel=1e-12)


def test_a_new_answer_or_an_error_comes_into_view(visit):
    page = uploaded(visit)
    scroller = page.get_by_test_id("stMain")
    scroller.evaluate("main => main.scrollTo(0, 600)")
    choose(page, "Response", "age")
    expect(page.get_by_text("predicted mean of “age”")).to_be_in_viewport()
    scroller.evaluate("main => main.scrollTo(0, 600)")
    choose_rule(page, "AICc")
    assert scroller.evaluate("main => main.scrollTop") > 0
    upload(page, OTHER, "empty.csv", "y,age\n")
    expect(page.get_by_text("only a header")).to_be_in_viewport()


def test_uploads_and_choices_survive_other_pages_and_stay_private(visit):
    page = uploaded(visit)
    choose_rule(page, "AICc")
    choose(page, "Add a square or a product", "age²")
    go_to(page, "Learn", "Unknown bias")
    go_to(page, "Fit", "Fit your data")
    assert shows(page, fit(SMALL, BIG, "y", rule="aicc", products=[("age", "age")]))
    stranger = visit(link(page), same_tab=True)
    expect(stranger.get_by_text("Your uploads are gone")).to_be_in_viewport()
    assert "income" not in stranger.locator("body").inner_text()


def test_the_mean_over_a_census_of_counted_cells(visit):
    page = uploaded(visit, asked="overall")
    cells = pd.DataFrame({"region": BIG.region.unique()}).assign(people=lambda t: 9**t.index)
    press(page, "Add a table of the population")
    upload(page, "The population", "town.csv", csv(cells))
    found = fit(SMALL, BIG, "y", ["region"]).finding(over=cells, count="people", own_level=True)
    sentence = found.sentence.replace("the population, counted", "“town.csv”, counted")
    expect(page.get_by_text(sentence)).to_be_in_viewport()
    expect(page.get_by_text("which the population lacks")).to_be_in_viewport()
    press(page, "Count each row once")
    expect(page.get_by_text("counted by")).to_have_count(0)


def test_a_breakdown_by_subgroup(visit):
    by = ["region", "age", "income"]
    page = uploaded(visit, asked="subgroups", by=by)
    expected = fit_subgroups(SMALL, BIG, "y", by)
    expect(page.get_by_text(expected.sentence)).to_be_visible()
    assert label_faults(page) == []
    saved = pd.read_csv(io.BytesIO(fetch(page, "Download the table")))
    assert saved.estimate.tolist() == pytest.approx(expected.table.estimate.tolist())
    press(page, "How do I share it?", "tab")
    assert "runs from" in fetch(page, "Download the report").decode()
    resize(page, PHONE)
    settle(page)
    assert label_faults(page) == []


def test_a_subgroups_name_is_never_cut_short(visit):
    names = visit("/fit", PHONE).locator("figure").first.locator(".ytick text")
    assert names.first.text_content() == "Men, under 10 years ofschooling (5)"  # in two lines
    small, big = (
        frame.assign(who=[f"district {at % 24}, women paid" for at in range(len(frame))])
        for frame in (SMALL, BIG)
    )
    page = uploaded(
        visit, small[["y", "who"]], big[["y", "who"]], asked="subgroups", size=PHONE, by=["who"]
    )
    names = page.locator("figure").first.locator(".ytick text").all_text_contents()
    assert len(names) == 24 and names[-1] == "who: district 23,women paid (1)"  # in two lines


def test_predictions_come_back_in_the_rows_order(visit):
    page = uploaded(visit)
    rows = BIG[:4].drop(columns="y").assign(region=["west", "moon", None, "east"], id="007")
    upload(page, "Rows to predict", "new.csv", csv(rows))
    expect(page.get_by_text("Neither sample has “moon”")).to_be_visible()
    expect(page.get_by_text("a gap in “region” (row 3)")).to_be_visible()
    assert table(page, "Predictions")["1"]["id"] == "007"
    assert table(page, "Predictions")["2"]["region"] == "moon"
    with pytest.warns(UserWarning):
        expected = fit(SMALL, BIG, "y").predict(rows)
    saved = pd.read_csv(io.BytesIO(fetch(page, "Download the predictions")))
    assert saved.prediction.tolist() == pytest.approx(expected.tolist(), nan_ok=True)


def test_names_that_look_like_markup_stay_text(visit, tmp_path):
    names = {
        "y": "**y** $x^2$ $z$",
        "age": "<img src=x onerror=alert(1)></script>",
        "income": "=1+1 [link](//localhost) :red[hot] :smile:",
    }
    small, big = (
        frame.rename(columns=names).replace("west", "<b>west</b> %{x}") for frame in (SMALL, BIG)
    )
    small.iloc[0, 1:3] = None, 1
    page = uploaded(visit, small, big, names["y"], size=PHONE)  # where labels have least room
    expected = fit(small, big, names["y"])
    assert shows(page, expected)
    assert b"\n'=1+1 " in fetch(page, "Download the coefficients")
    marked_up = "[data-testid=stMain] :is(.katex, img[src=x], a[href='//localhost'])"
    assert label_faults(page) == []
    press(page, "How far can I trust it?", "tab")
    for view in VIEWS:
        pick(page, view)
        assert page.locator(marked_up).count() == 0
        assert label_faults(page) == []
    press(page, "What was read?", "tab")
    expect(page.get_by_text(f"a gap in “{names['age']}”")).to_be_visible()
    assert page.locator(marked_up).count() == 0
    press(page, "How do I share it?", "tab")
    assert page.locator(marked_up).count() == 0
    (tmp_path / "report.html").write_bytes(fetch(page, "Download the report"))
    report = visit((tmp_path / "report.html").as_uri())
    assert shows(report, expected)
    expect(report.locator("h1")).to_contain_text(names["y"])


def test_the_report_opens_with_no_server_and_prints(visit, tmp_path, pdftotext):
    page = uploaded(visit, SMALL.assign(age=SMALL.age.mask(SMALL.index == 4)))
    press(page, "How do I share it?", "tab")
    (tmp_path / "report.html").write_bytes(fetch(page, "Download the report"))
    report = visit((tmp_path / "report.html").as_uri())
    report.wait_for_function("[...document.images].filter((i) => i.naturalWidth).length == 10")
    for words in (
        "small.csv",
        "gap in “age” (row 5)",
        "held-out",
        "Owen and Shi",
        "= Study.propose(",
    ):
        expect(report.locator("body")).to_contain_text(words)
    report.pdf(path=tmp_path / "report.pdf", prefer_css_page_size=True)
    command = [pdftotext, "-layout", tmp_path / "report.pdf", "-"]
    printed = " ".join(subprocess.run(command, capture_output=True, text=True).stdout.split())
    for term, row in table(report, "Coefficients").items():
        assert {term, *" ".join(row.values()).split()} <= set(printed.split())


def test_shared_rows_take_the_answers_place_until_they_are_removed(visit):
    page = uploaded(visit, big=pd.concat([BIG, SMALL]))
    expect(page.get_by_text("Do not rely on this fit yet")).to_be_in_viewport()
    assert page.get_by_text("Use the enriched fit").count() == 0
    press(page, "Remove them from the big sample")
    assert shows(page, fit(SMALL, BIG, "y"))


def test_a_choice_in_a_tab_still_shows_after_another_tab(visit):
    page = visit("/fit?example=wages&rule=aicc")
    press(page, "The model", "tab")
    choose(page, "Predictor to draw", "experience")
    press(page, "What was read?", "tab")
    press(page, "The model", "tab")
    expect(page.get_by_role("combobox", name="Predictor to draw")).to_have_value("experience")


def test_a_warning_its_cure_and_the_option_in_force_are_in_view(visit):
    big = BIG.assign(age=BIG.age.mask(BIG.index % 25 == 0, -999))
    page = uploaded(visit, big=big, asked="effect")
    choose(page, "The predictor", "age")
    expect(page.get_by_text("declare it in the codebook")).to_be_in_viewport()
    press(page, "Treat as missing")
    expect(page.get_by_text("Options in force")).to_be_in_viewport()


def test_several_big_samples_have_a_figure_of_their_own(visit):
    page = visit("/fit?example=delays")
    press(page, "How far can I trust it?", "tab")
    expect(figure(page, "sources")).to_be_visible()
    assert label_faults(page) == []


def test_how_to_read_a_lone_file_is_asked_only_if_it_cannot_be_read(visit):
    page, options = visit(NO_EXAMPLE), "How to read the file"
    upload(page, OWN, "small.csv", csv(SMALL))
    expect(page.get_by_text(options)).to_have_count(0)
    upload(page, OWN, "small.json", '[{"y": 1, "town": "Malmö"}]'.encode("cp1252"))
    expect(page.get_by_text("is not Unicode")).to_be_visible()
    pick(page, options)
    choose(page, "Encoding", "cp1252")
    expect(page.get_by_text("Now add the big sample")).to_be_visible()


def test_on_a_phone_a_link_leads_past_the_choices_to_the_answer(visit):
    page = visit("/fit", PHONE)
    finding = page.get_by_text("The mean hourly wage runs from")
    expect(finding).not_to_be_in_viewport()
    press(page, "To the answer", "link")
    expect(finding).to_be_in_viewport(ratio=1)
