"""The teaching pages, as a teacher and an author use them."""

import io
import re
import struct
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from playwright.sync_api import expect

from benchmarks.serving import settle
from core import Scenario, curves
from core.teaching.show.sentences import effect
from pages import catalog
from pages.words.presets import PRESETS

from .actions import (
    LAPTOP,
    PHONE,
    PROJECTOR,
    export,
    export_menu,
    figure,
    go_to,
    hold,
    label_faults,
    press,
    query,
    resize,
    trace,
)

PAGES = {f"/{name}".replace(catalog.HOME, ""): page for name, page in catalog.PAGES.items()}
RECORD_SENTENCES = """() => {
  const reading = document.querySelector(".st-key-reading");
  window.seen = new Set([reading.textContent]);
  const watch = { subtree: true, childList: true };
  new MutationObserver(() => seen.add(reading.textContent)).observe(reading, watch);
}"""
SKETCH = """(plot, whole) => {
  const [panel] = plot.closest(".dataenrich").parentElement.frame.panels;
  if (whole) plot.axes = "";
  return dataenrich.sketch.draw(plot, panel.figure, panel.given.width, "light", panel.options());
}"""
EXTREMES = [
    "n=2&N=2&bias=8&var_small=0.01&var_big=100&d=1&weight=0&h=1000",
    "n=10000&N=10000000&d=50&bias=0&var_small=100&var_big=0.01&units=absolute&weight=1&h=0",
]


@pytest.mark.parametrize("path", PAGES)
def test_a_page_opens_on_its_whole_main_figure(visit, path):
    page = visit(f"{path}?replicates=500", load=path == "/fit", piecemeal=True)
    expect(page).to_have_title(f"{PAGES[path].title} · dataenrich")
    expect(page.locator("h1")).to_contain_text("?")
    box = page.locator("figure .plot").first.bounding_box()
    assert box["y"] + box["height"] <= LAPTOP[1]
    assert label_faults(page) == []


@pytest.mark.parametrize("path", ["/stein", "/designs"])
@pytest.mark.parametrize("extreme", EXTREMES, ids=["least", "most"])
def test_no_label_is_clipped_or_overlaps_at_the_extremes(visit, path, extreme):
    """For the map and the long simulations, which the sweep of all labels leaves out."""
    page = visit(f"{path}?{extreme}&replicates=500", PHONE, "dark")
    assert label_faults(page) == []


def test_the_label_check_sees_faults(visit):
    page = visit("/")
    page.locator("figure text").evaluate_all("all => all.map((t) => (t.style.fontSize = '44px'))")
    assert {"clips", "overlaps"} <= {fault.split()[1] for fault in label_faults(page)}


def test_settings_follow_the_visitor_and_no_one_else(visit):
    page = visit("/?n=40&bias=2")
    page.get_by_role("slider", name="Number of coefficients, d").press("ArrowRight")
    settle(page)
    go_to(page, "Learn", "Unknown bias")
    assert query(page) == {"n": "40", "bias": "2", "d": "2"}
    expect(page.locator("figure").first).to_contain_text("n = 40")
    press(page, "Reset")
    assert query(page) == {}
    page.go_back()
    settle(page)
    expect(page.locator("figure").first).to_contain_text("n = 40")
    expect(visit("/weights", same_tab=True).locator("figure").first).to_contain_text("n = 100")


def test_a_held_slider_moves_the_picture_and_its_sentence_before_the_server_hears(visit):
    page = visit("/?units=absolute&N=300", piecemeal=True)
    bias = hold(page, "bias", 0.3)
    scenario = Scenario(N=300)
    expected = curves.tradeoff(scenario, bias).risk.to_numpy()
    assert bias > 2 and "bias" not in query(page)
    assert trace(page, "tradeoff", "risk")["y"] == pytest.approx(expected[:101] * scenario.unit)
    expect(page.locator(".st-key-reading")).to_contain_text(f"pooling {effect(expected[101])}")
    page.evaluate(RECORD_SENTENCES)
    page.mouse.up()
    settle(page)
    assert float(query(page)["bias"]) == bias and len(page.evaluate("[...seen]")) == 1
    saved = export(figure(page, "tradeoff"), "CSV")
    assert pd.read_csv(io.BytesIO(saved)).risk.to_numpy() == pytest.approx(expected * scenario.unit)
    before = trace(page, "repeated-samples", "blend")["x"]
    press(page, "Draw new samples")
    assert trace(page, "repeated-samples", "blend")["x"] != before


@pytest.mark.parametrize(
    ("path", "sliders"),
    [
        ("/", "weight var_big"),
        ("/flexibility?method=lasso&toward=big", "threshold"),
        ("/weights", "bias"),
        ("/penalties?reveal=1", "lam"),
        ("/stein?h=100", "h d"),
        ("/designs?replicates=500", "N"),
        ("/story?step=4", "weight"),
        ("/groups", "strength"),
    ],
)
def test_on_a_projector_each_slider_is_live_and_in_view_with_its_figures(visit, path, sliders):
    page = visit(path, PROJECTOR)
    plots = page.locator("[class*=st-key-figure_]").first.locator(".plot")
    for name in sliders.split():
        before, address = [plot.inner_html() for plot in plots.all()], page.url
        hold(page, name, 0.35)
        assert page.url == address
        for plot, old in zip(plots.all(), before):
            expect(plot).to_be_in_viewport(ratio=0.99)
            assert plot.inner_html() != old, name
        page.mouse.up()
        settle(page)


def test_the_quick_drawing_looks_like_the_full_one(visit):
    page = visit("/weights")
    plot = page.locator(".plot").first
    full = Image.open(io.BytesIO(plot.screenshot())).convert("L")
    for with_its_own_axes, least in ((False, 0.95), (True, 0.9)):
        assert plot.evaluate(SKETCH, with_its_own_axes)
        quick = Image.open(io.BytesIO(plot.screenshot())).convert("L")
        blurred = [np.asarray(image.reduce(8), float) for image in (full, quick)]
        assert np.corrcoef(*(image.ravel() for image in blurred))[0, 1] > least


def test_with_no_live_answers_a_slider_works_on_release(visit):
    page = visit("/")
    page.route(re.compile("/dataenrich-(live|film)/"), lambda route: route.abort())
    bias = hold(page, "bias", 0.3)
    expect(page.locator("figure").first).to_contain_text("relative bias = 1,")
    page.mouse.up()
    expect(page.locator("figure").first).to_contain_text(f"relative bias = {bias:g},")


def test_a_lost_script_is_said_to_be_lost_and_fetched_again(visit, server):
    page = visit("about:blank")
    page.route("**/dataenrich-assets/draw.js", lambda route: route.abort())
    page.goto(server.url)
    expect(page.get_by_text("did not load").first).to_be_visible(timeout=30_000)
    page.unroute_all()
    settle(page)
    assert label_faults(page) == []


def test_on_a_phone_each_step_shows_its_slider_and_pictures_together(visit):
    page = visit("/story", PHONE)
    for step in range(1, 7):
        page.evaluate("address => turnTo(address)", f"/story?step={step}")
        settle(page)
        for part in page.locator(".plot, .st-key-controls").all():
            expect(part).to_be_in_viewport(ratio=0.99)
        assert label_faults(page) == [], step


@pytest.mark.parametrize("step", [1, 4])
def test_on_a_laptop_the_next_step_is_in_view(visit, step):
    page = visit(f"/story?step={step}")
    expect(page.get_by_role("button", name="Next")).to_be_in_viewport(ratio=0.99)


def test_exports_come_in_three_sizes_and_the_map_keeps_its_numbers(visit):
    tools = figure(visit("/stein"), "worst-case-map")
    export_menu(tools).get_by_label("Title", exact=True).clear()
    for size, shape in (("Slide", (4157, 2339)), ("One column", (2008,))):
        tools.get_by_label("Size of the image").select_option(label=size)
        png, svg = export(tools, "PNG"), export(tools, "SVG")
        assert struct.unpack(">II", png[16:24])[: len(shape)] == shape
        texts = list(ElementTree.fromstring(svg).itertext())
        assert texts.count("≤ 1") > 50 and not any("Worst risk" in text for text in texts)


def test_play_steps_d_from_1_to_12(visit):
    page = visit("/stein")
    page.get_by_role("button", name="Play d = 1 to 12").click()
    expect(figure(page, "stein-risk")).to_contain_text("d = 2", timeout=30_000)
    slider = page.locator(".st-key-widget_d input")
    expect(slider).to_have_attribute("aria-valuetext", re.compile("^[23]$"))
    expect(page.locator(".st-key-reading")).to_contain_text("can lose")
    assert query(page) == {}
    page.wait_for_url("**/stein?d=12", timeout=30_000)
    settle(page)
    assert max(trace(page, "stein-risk", "weighting")["y"]) < 1
    expect(page.locator(".st-key-reading")).to_contain_text("12 coefficients")


@pytest.mark.parametrize("preset", list(PRESETS)[::4])
def test_a_preset_opens_its_figure(visit, preset):
    page = visit("/penalties?n=12")
    press(page, "Paper's figures")
    press(page, preset, "menuitem")
    script, values = PRESETS[preset]
    assert f"/{script.removesuffix('.py')}?" in page.url
    assert query(page)["d"] == str(values["d"]) and query(page).get("n") != "12"
    assert label_faults(page) == []
    resize(page, PHONE)
    settle(page)
    assert label_faults(page) == []


def test_a_figure_downloads_on_white_at_one_size(visit):
    exports = []
    for size, theme in ((LAPTOP, "light"), (PHONE, "dark")):
        page = visit("/weights?rules=aicc", size, theme, same_tab=True)
        svg, png, csv = (
            export(page.locator("figure").first, kind) for kind in ("SVG", "PNG", "CSV")
        )
        exports.append(png)
    root = ElementTree.fromstring(svg)
    assert root.get("width") == "180mm" and "rgb(255, 255, 255)" in root[0].get("style")
    assert {"AICc", "What each rule gains, and what it risks"} <= set(root.itertext())
    assert exports[0] == exports[1] and struct.unpack(">I", png[16:20]) == (4252,)
    run = {}
    exec(page.locator("pre.code").first.inner_text(), run)
    assert csv.startswith(b"\xef\xbb\xbf")
    pd.testing.assert_frame_equal(pd.read_csv(io.BytesIO(csv)), run["table"], check_dtype=False)


def test_a_lesson_by_keyboard_alone(visit):
    page = visit("/")

    def tab_to(name, key="Tab"):
        focused = "() => document.activeElement.ariaLabel ?? document.activeElement.innerText"
        for _ in range(120):
            page.keyboard.press(key)
            if page.evaluate(focused).strip().endswith(name):
                return
        pytest.fail(f"{name} cannot be reached by keyboard.")

    def hit(key):
        page.keyboard.press(key)
        settle(page)

    tab_to("Small sample size, n")
    hit("ArrowRight")
    tab_to("Weight on the small sample, ω")
    hit("ArrowLeft")
    assert query(page) == {"n": "120", "weight": "0.74"}
    tab_to("Export")
    hit("Enter")
    tab_to("Download CSV")
    with page.expect_download() as started:
        hit("Enter")
    assert started.value.suggested_filename == "tradeoff.csv"
    hit("Escape")
    tab_to("Predict, then look")
    hit("Enter")
    tab_to("Set the sliders and reveal")
    hit("Enter")
    expect(page.get_by_text("About 100 rows.")).to_be_visible()
    expect(page.locator("[class*=_again] .plot").first).to_be_in_viewport(ratio=0.9)
    tab_to("Start here", "Shift+Tab")
    hit("Enter")
    tab_to("bias, in standard errors")
    hit("ArrowRight")
    tab_to("Next")
    hit("Enter")
    expect(page.locator("h1")).to_have_text("What if you did the study again?")
