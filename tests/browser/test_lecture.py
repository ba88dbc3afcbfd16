"""The teaching pages in a lecture hall, on a phone, on paper and to a screen reader."""

import io
import re
import subprocess

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from playwright.sync_api import expect

from benchmarks.serving import settle
from core import Scenario, curves
from pages import catalog
from pages.widgets import settings

from .actions import (
    LAPTOP,
    PHONE,
    PROJECTOR,
    export,
    figure,
    go_to,
    hold,
    label_faults,
    link,
    press,
    query,
    resize,
    shown_alone,
    trace,
)


def pictures(page):
    page.mouse.move(0, 0)
    expect(page.locator(".sketched")).to_have_count(0)
    plots = page.locator(".plot:visible").all()[:2]
    return [np.asarray(Image.open(io.BytesIO(plot.screenshot())), int) for plot in plots]


def assert_alike(these, those):
    assert [one.shape for one in these] == [one.shape for one in those] != []
    assert all((np.abs(one - other) > 40).sum() == 0 for one, other in zip(these, those))


def hit(page, key):
    page.keyboard.press(key)
    settle(page)


def test_a_step_looks_the_same_however_it_is_reached(visit):
    page, seen = visit("/story", piecemeal=True), {}
    for button in ["Next"] * 5 + ["Back"] * 4:
        page.get_by_role("button", name=button, exact=True).click()
        settle(page)
        assert_alike(now := pictures(page), seen.setdefault(query(page)["step"], now))
    assert_alike(pictures(visit("/story?step=2", same_tab=True)), seen["2"])


@pytest.mark.parametrize(("path", "name"), [("/?pin=bias:1", "bias"), ("/stein?d=1", "d")])
def test_a_dragged_slider_ends_at_the_picture_of_its_link(visit, path, name):
    page = visit(path, piecemeal=True)
    hold(page, name, 0.4)
    page.mouse.up()
    settle(page)
    assert_alike(pictures(page), pictures(visit(link(page), same_tab=True)))


def test_a_tab_looks_the_same_whichever_came_before(visit):
    page, seen = visit("/fit?example=visits", piecemeal=True), {}
    tabs = page.get_by_role("tab")
    for place in (0, 1, 2, 0, 2, 1):
        tabs.nth(place).click()
        settle(page)
        plot = page.get_by_role("tabpanel").locator(".plot:visible").first
        now = [np.asarray(Image.open(io.BytesIO(plot.screenshot())), int)] if plot.count() else None
        if now:
            assert_alike(now, seen.setdefault(place, now))
    assert seen


@pytest.mark.parametrize("name", [name for name, page in catalog.PAGES.items() if page.main])
def test_a_phone_and_a_presentation_show_the_figure_with_its_main_sliders(visit, name):
    page = visit(f"/{name.replace('tradeoff', '')}?replicates=500", PHONE)
    main = catalog.PAGES[name].main_at(settings.parsed(name, {}))
    parts = [page.locator(f".st-key-widget_{slider}") for slider in main]
    parts += [page.locator(".plot").first, page.locator(".st-key-reading")]
    for part in parts:
        expect(part).to_be_in_viewport(ratio=0.99)
    press(page, "Present")
    assert query(page)["present"] == "1"
    large = [(1920, 1080)] if name == catalog.HOME else []  # the pages share one layout
    for size in (PHONE, PROJECTOR, *large):
        resize(page, size)
        settle(page)
        assert page.locator(".figures:has(.plot)").bounding_box()["height"] >= 0.6 * size[1]
        for part in parts:
            expect(part).to_be_in_viewport(ratio=0.99)
        assert label_faults(page) == []
    if large:
        expect(page.locator(".sentence")).to_have_css("font-size", re.compile(r"3\d"))
    assert (
        page.locator("header, [data-testid=stSidebar], .export").filter(visible=True).count() == 0
    )
    hit(page, "Escape")
    assert "present" not in query(page)


def test_a_clicker_moves_through_the_story_even_after_a_drag(visit):
    page = visit("/story?present=1", PROJECTOR)
    for key, step in (("PageDown", "2"), ("ArrowRight", "3"), ("PageDown", "4"), ("PageUp", "3")):
        hit(page, key)
        assert query(page)["step"] == step
    hold(page, "weight", 0.5)
    page.mouse.up()
    settle(page)
    hit(page, "ArrowRight")
    expect(figure(page, "story-error-curve")).to_be_visible()
    page.get_by_role("slider").focus()  # by keyboard, the arrows belong to the slider
    hit(page, "ArrowLeft")
    assert query(page) == {"present": "1", "step": "4", "weight": "0.95"}


def test_embedded_in_a_course_page(visit, server, tmp_path):
    course = tmp_path / "course.html"
    course.write_text(f'<iframe src="{server.url}/stein?d=1&embed=true" width=800 height=600>')
    page = visit("about:blank")
    page.goto(course.as_uri())
    inside = page.frames[1]
    settle(inside)
    assert inside.locator(".plot").bounding_box()["height"] >= 360
    assert inside.get_by_role("button", name="Exit").count() == 0
    inside.locator(".sentence").click()
    page.keyboard.press("PageDown")
    expect(inside.locator(".sentence")).to_contain_text("2 coefficients")


def test_a_pin_keeps_the_curves_in_the_address_and_the_exports(visit):
    page = visit("/?bias=0.5&n=40")
    press(page, "Pin")
    assert query(page)["pin"] == "bias:0.5,n:40"
    bias = hold(page, "bias", 0.25)
    then, now = (curves.tradeoff(Scenario(40), at).risk.to_numpy() for at in (0.5, bias))
    assert trace(page, "tradeoff", "pinned0")["y"] == pytest.approx(then[:101])
    page.mouse.up()
    settle(page)
    balance = figure(page, "tradeoff")
    assert "Risk, bias = 0.5" in export(balance, "SVG").decode().replace("\u00a0", " ")
    saved = pd.read_csv(io.BytesIO(export(balance, "CSV"))).groupby("view").risk
    assert saved.get_group("pinned").to_numpy() == pytest.approx(then)
    assert saved.get_group("now").to_numpy() == pytest.approx(now)
    press(page, "Unpin")
    assert "pin" not in query(page) and trace(page, "tradeoff", "pinned0") is None


def test_a_printed_page_has_no_buttons_and_no_split_figure(visit, tmp_path, pdftotext):
    page = visit("/", LAPTOP, "dark")
    page.pdf(path=tmp_path / "page.pdf", format="A4")
    done = subprocess.run([pdftotext, "-raw", tmp_path / "page.pdf", "-"], capture_output=True)
    sheets = [" ".join(sheet.split()) for sheet in done.stdout.decode().split("\f")]
    assert not re.search("Export|Present|Reset|Draw new|Pin", " ".join(sheets))
    for title, foot in (
        ("Risk = bias² + variance", "Weight on the small sample"),
        ("The same study, done 150 times", "Estimate − truth"),
        ("The gain is added to n", "Small sample size, n"),
        ("No big sample can pass", "Big sample size, N"),
    ):
        assert [foot in sheet for sheet in sheets if title in sheet] == [True]


def test_the_sentence_is_announced_once_when_a_slider_rests(visit):
    page = visit("/")
    spoken = page.locator("body > [role=status]")
    spoken.evaluate("""(spoken) => {
      window.said = [];
      const note = () => said.push(spoken.textContent);
      new MutationObserver(note).observe(spoken, { childList: true });
    }""")
    # Two settings follow each other with no rest between them.
    page.locator(".st-key-reading .dataenrich").evaluate("""({ parentElement: { frame } }) => {
      frame.say("Passing through.");
      frame.say("At rest.");
    }""")
    expect(spoken).to_have_text("At rest.")
    assert page.evaluate("said") == ["At rest."]
    page.get_by_role("slider", name="Relative bias").press("End")
    expect(spoken).to_contain_text("pooling multiplies the risk by 53", timeout=20_000)


def test_the_steps_under_the_figure_keep_the_bias_and_the_game(visit):
    page = visit("/story?step=5&bias=3&guesses=0.2")
    for name, step in (("Blend", "3"), ("Your turn", "5")):
        press(page, name)
        assert query(page).items() >= {"step": step, "bias": "3", "guesses": "0.2"}.items()


def test_a_double_click_makes_one_move_in_the_game(visit):
    page = visit("/story?step=5&weight=0.8", piecemeal=True)
    for delay in (0, 600):  # before the answer to the first click, and after it
        for name, played, case in (("Reveal the truth", 1, 0), ("Next case", 0, 1)):
            before = query(page)
            box = page.get_by_role("button", name=name).bounding_box()
            for _ in range(2):
                page.mouse.click(box["x"] + 20, box["y"] + 10)
                page.wait_for_timeout(delay)
            settle(page)
            guesses = [one.get("guesses", "").count(".") for one in (before, query(page))]
            assert guesses[1] == guesses[0] + played
            assert int(query(page)["case"]) == int(before.get("case", 1)) + case


def test_a_clicker_plays_the_game_to_its_end(visit):
    page = visit("/story?step=5&present=1&case=4&guesses=1,1,1&weight=0.3", PROJECTOR)
    for said in ("Your weight, 0.3, left", "Case 5 of 5", "The bias was", "real data"):
        hit(page, "PageDown")
        expect(page.locator(".sentence")).to_contain_text(said)
    assert query(page)["guesses"] == "1,1,1,0.3,0.5"


def test_the_exported_game_can_be_played(visit):
    page = visit("/story?step=5&seed=2&guesses=1")
    said = page.locator(".sentence").inner_text()
    saved = shown_alone(visit, export(figure(page, "story-guess"), "HTML").decode())
    saved.get_by_role("slider").press("End")
    saved.get_by_role("button", name="Reveal the truth").click()
    expect(saved.locator(".sentence")).to_have_text(said)


def test_back_from_another_page_finds_the_drawing_and_the_pin(visit):
    page = visit("/rule?d=2&pulls=1_0_0_0_0_0_0_0_0&pin=d:1")
    before, entry = query(page), page.evaluate("navigation.currentEntry.key")
    go_to(page, "Learn", "Stein effect")
    assert page.evaluate("navigation.entries().at(-2).key") == entry
    page.go_back()
    settle(page)
    assert query(page) == before and trace(page, "drawn-rule", "knots")["y"][0] == 1


def test_the_sidebar_can_be_closed_on_a_phone(visit):
    page = visit("/", PHONE)
    page.get_by_test_id("stExpandSidebarButton").click()
    page.get_by_test_id("stSidebarCollapseButton").locator("button").click(timeout=5000)
    expect(page.get_by_test_id("stSidebar")).to_have_attribute("data-collapsed", "true")
    press(page, "Pin")
