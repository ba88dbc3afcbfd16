"""The page of many groups, as an analyst uses it."""

import io
import re

import pandas as pd
import pytest
from playwright.sync_api import expect

from benchmarks.serving import settle
from core import fit_groups
from tests.groups import test_groups, test_show
from tests.samples import csv

from .actions import (
    PHONE,
    choose,
    fetch,
    figure,
    hold,
    label_faults,
    pick,
    press,
    resize,
    table,
    trace,
    upload,
)


def strays(page):
    """The funnel's labels that lie across the overall line from their points."""
    return (
        figure(page, "group-funnel")
        .locator(".plot")
        .evaluate("""(plot) => {
      const { annotations, meta, yaxis, height, margin } = plot.layout;
      const share = (y) => (y - yaxis.range[0]) / (yaxis.range[1] - yaxis.range[0]);
      return meta.labels.filter((label) => "fence" in label).filter((label) => {
        const tag = annotations.find(({ text }) => text.includes(label.text));
        const at = tag && tag.y - (tag.showarrow ? tag.ay / (height - margin.t - margin.b) : 0);
        return tag && (at > share(label.fence)) !== (label.y > label.fence);
      });
    }""")
    )


def opened(visit, given, group, response, out_of):
    chosen = {"by": [group], "response": response}
    page = visit("/groups?uploads=yes", bring=({"groups": ("rates.csv", csv(given))}, chosen))
    choose(page, "Out of", out_of)
    expect(page.get_by_text("There is no verdict")).to_be_in_viewport()
    pick(page, "No: once at most")
    return page


def test_namesakes_stay_apart_and_a_group_with_no_count_is_named(visit):
    counties = [*"ABCDEFGH", "A", "B", *"IJKL"]
    given = pd.DataFrame({"state": ["Ohio"] * 8 + ["Iowa"] * 6, "county": counties})
    given = given.assign(cases=[None, *range(13)], people=range(200, 214))
    page = opened(visit, given, "county", "cases", "people")
    for words in ("13 groups", "told apart by “state” too", "1 group (“Ohio / A”)"):
        expect(page.get_by_text(words).first).to_be_in_viewport()
    press(page, "Add them up")
    expect(page.get_by_text("12 groups").first).to_be_in_viewport()


def test_many_groups_from_an_upload(visit, tmp_path):
    page, given = visit("/groups"), test_groups.TABLE
    upload(page, "A table with many groups", "shops.csv", csv(given))
    choose(page, "Group", "shop")
    choose(page, "Response", "y")
    expect(
        page.get_by_text(fit_groups(given, "shop", "y", []).answer().splitlines()[0])
    ).to_be_in_viewport()
    pick(page, "region")
    expected = fit_groups(given, "shop", "y", ["region"])
    press(page, "Table", "tab")
    page.get_by_role("textbox", name="Find a group").fill("P 05")
    page.keyboard.press("Enter")
    settle(page)
    assert list(table(page, "Groups")) == ["shop 05"]
    saved = pd.read_csv(io.BytesIO(fetch(page, "Download all groups")))
    assert saved["mean"].tolist() == pytest.approx(sorted(expected.groups["mean"], reverse=True))
    press(page, "Report", "tab")
    (tmp_path / "report.html").write_bytes(fetch(page, "Download the report"))
    report = visit((tmp_path / "report.html").as_uri())
    report.wait_for_function("[...document.images].filter((i) => i.naturalWidth).length == 4")


def test_rates_out_of_a_total_open_on_their_funnel(visit):
    names = [f"**ward** {at}" for at in range(200)]
    given = pd.DataFrame({"ward": names, "falls": test_show.EVENTS, "patients": test_show.SIZES})
    page = opened(visit, given, "ward", "falls", "patients")
    expected = fit_groups(given, "ward", "falls", family="binary", trials="patients")
    expect(page.get_by_text(expected.answer().splitlines()[0])).to_be_in_viewport()
    for widened in (False, True):
        outside = (expected.funnel(widened=widened).outside != "").sum()
        expect(figure(page, "group-funnel")).to_contain_text(f"{outside} of the 200 groups lie")
        assert label_faults(page) == []
        assert strays(page) == []
        if not widened:
            page.get_by_text("Widen the limits").click()
            settle(page)
    choose(page, "Look at one group", names[77])
    press(page, "Table", "tab")
    shown, wide = table(page, "Groups"), expected.funnel(widened=True).outside
    assert {name: row["Outside the limits"] for name, row in shown.items()} == wide.to_dict()
    saved = pd.read_csv(io.BytesIO(fetch(page, "Download all groups")), keep_default_na=False)
    assert (
        saved.group.tolist() == list(shown) and saved.outside.tolist() == wide[list(shown)].tolist()
    )
    assert saved["mean"].tolist() == pytest.approx(
        100 * expected.groups["mean"][list(shown)].values
    )
    press(page, "New rows", "tab")
    upload(page, "Rows to predict", "new.csv", csv(given[:3]))
    saved = pd.read_csv(io.BytesIO(fetch(page, "Download the predictions")))
    assert saved.prediction.tolist() == pytest.approx(expected.predict(given[:3]))
    press(page, "Funnel", "tab")
    expect(page.get_by_label("Widen the limits")).to_be_checked()
    for tab, name in (("Funnel", "funnel"), ("Ranking", "ranking"), ("Borrowing", "shrinkage")):
        press(page, tab, "tab")
        assert trace(page, f"group-{name}", "marked")
        expect(page.get_by_role("combobox", name="Look at one group")).to_have_value(names[77])
        expect(page.get_by_text(re.compile(r"ward\S+ 77” has \d+ events in")).first).to_be_visible()


def test_each_example_asks_before_it_answers(visit):
    page = visit("/groups")
    for name, question, answer in (
        (
            "group-shrinkage",
            "Is the highest school really the best?",
            "Small schools move furthest",
        ),
        ("group-hindsight", "Who will do best", "Borrowing is closer for"),
    ):
        expect(figure(page, name)).to_contain_text(question)
        hold(page, "hindsight" if "hindsight" in name else "strength", 0.4)
        page.mouse.up()
        settle(page)
        expect(figure(page, name)).to_contain_text(answer)
        assert label_faults(page) == []
        choose(page, "Or an example", "Baseball batters")


def test_presenting_leaves_one_figure_its_sentence_and_the_slider(visit):
    page = visit("/groups?example=batting&reveal=1")
    press(page, "Present")
    expect(page.get_by_text("with 28% of the squared error").first).to_be_in_viewport()
    expect(page.get_by_role("combobox", name="Response")).to_be_hidden()
    assert page.locator("figure:visible").count() == 1
    assert figure(page, "group-hindsight").bounding_box()["height"] > 0.6 * 768
    press(page, "Exit")
    resize(page, PHONE)
    settle(page)
    assert label_faults(page) == []


def test_choices_follow_one_file_from_the_fit_page(visit):
    page = visit("/fit?uploads=yes")
    upload(page, "Small", "shops.csv", csv(test_groups.TABLE))
    pick(page, "Both samples")
    choose(page, "Column that tells the samples apart", "region")
    choose(page, "Value that marks", f"north ({(test_groups.TABLE.region == 'north').sum()} rows)")
    choose(page, "Response", "y")
    press(page, "Or fit all 3 groups at once", "link")
    expect(page.get_by_text(re.compile("Overall, “y” averages .* 3 groups"))).to_be_visible()
