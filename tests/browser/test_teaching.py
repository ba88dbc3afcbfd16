"""The teaching pages, as a teacher and an author use them."""

import io
import struct
from xml.etree import ElementTree

import pandas as pd
import pytest
from playwright.sync_api import expect

from benchmarks.serving import serve, settle
from core import Scenario, curves, risk
from pages.words.presets import PRESETS

from .actions import LAPTOP, PHONE, download, figure, label_faults, press, query, table, trace

PAGES = {
    "/": "How much should I borrow?",
    "/weights": "What if the bias is unknown?",
    "/penalties": "L2 or L1?",
    "/stein": "When is ignoring the big sample always a mistake?",
    "/designs": "What if the predictors differ too?",
    "/fit": "Fit your data: does borrowing help?",
}
EXTREMES = [
    "n=2&N=2&bias=8&var_small=0.01&var_big=100&d=1&weight=0&h=1000",
    "n=10000&N=10000000&d=50&bias=0&var_small=100&var_big=0.01&units=absolute&weight=1&h=0",
]


@pytest.mark.parametrize("path", PAGES)
def test_a_page_opens_on_its_whole_main_figure(visit, path):
    page = visit(path)
    expect(page.locator("h1")).to_have_text(PAGES[path])
    box = page.locator("figure .plot").first.bounding_box()
    assert box["y"] + box["height"] <= LAPTOP[1]
    assert label_faults(page) == []


@pytest.mark.parametrize("path", list(PAGES)[:5])
@pytest.mark.parametrize("extreme", EXTREMES, ids=["least", "most"])
def test_no_label_is_clipped_or_overlaps_at_the_extremes(visit, path, extreme):
    page = visit(f"{path}?{extreme}&replicates=500", theme="dark")
    assert label_faults(page) == []
    page.set_viewport_size(dict(zip(("width", "height"), PHONE)))
    settle(page, 1000)
    assert label_faults(page) == []


def test_the_label_check_sees_faults(visit):
    page = visit("/")
    page.add_style_tag(content="figure svg text { font-size: 44px !important }")
    assert {"clips", "overlaps"} <= {fault.split()[1] for fault in label_faults(page)}


def test_a_link_reopens_its_view_on_a_cold_server(visit):
    with serve() as cold:
        page = visit(f"{cold.url}/weights?n=37&N=5000&d=3&bias=2.5&rules=bic&var_big=banana")
        expected = risk(Scenario(37, 5000, d=3), 2.5, ["bic"]).risk[0]
        assert table(page, "The rules at this bias")["BIC"]["Risk"] == f"{expected:.3f}"
        assert "var_big" not in query(page)
        expect(page.get_by_role("link", name="Stein effect")).to_be_visible()


def test_settings_follow_the_visitor_and_no_one_else(visit):
    page = visit("/?n=40&bias=2")
    page.get_by_role("slider", name="Number of coefficients, d").press("ArrowRight")
    settle(page)
    press(page, "Unknown bias", "link")
    assert query(page) == {"n": "40", "bias": "2", "d": "2"}
    expect(page.locator("figure").first).to_contain_text("n = 40")
    expect(visit("/weights").locator("figure").first).to_contain_text("n = 100")
    press(page, "Reset")
    assert query(page) == {}
    page.go_back()
    settle(page)
    expect(page.locator("figure").first).to_contain_text("n = 40")


def test_scrubbing_moves_the_picture_before_the_server_hears(visit):
    page = visit("/?units=absolute&N=300")
    box = page.locator("input[name=bias]").bounding_box()
    page.mouse.move(box["x"] + box["width"] / 8, box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 3, box["y"] + box["height"] / 2, steps=5)
    page.wait_for_timeout(600)
    bias = float(page.locator("input[name=bias]").input_value())
    scenario = Scenario(N=300)
    expected = curves.tradeoff(scenario, bias).risk.to_numpy() * scenario.unit
    blend = curves.repeated_samples(scenario, bias, 0.75).blend * scenario.unit**0.5
    assert bias > 2 and "bias" not in query(page)
    assert trace(page, "tradeoff", "risk")["y"] == pytest.approx(expected[:101])
    assert trace(page, "tradeoff", "oracle")["y"] == pytest.approx([expected[102]])
    assert trace(page, "repeated-samples", "blend")["x"] == pytest.approx(blend.tolist())
    page.mouse.up()
    settle(page, 1000)
    assert float(query(page)["bias"]) == bias
    press(page, "Draw new samples")
    assert trace(page, "repeated-samples", "blend")["x"] != pytest.approx(blend.tolist())


def test_play_steps_d_from_1_to_12(visit):
    page = visit("/stein")
    page.get_by_role("button", name="Play d = 1 to 12").click()
    expect(figure(page, "stein-risk")).to_contain_text("d = 2", timeout=30_000)
    page.wait_for_url("**/stein?d=12", timeout=30_000)
    settle(page)
    assert max(trace(page, "stein-risk", "weighting")["y"]) < 1


@pytest.mark.parametrize("preset", PRESETS)
def test_a_preset_opens_its_figure(visit, preset):
    page = visit("/penalties?n=12")
    press(page, "Paper's figures")
    press(page, preset, "menuitem")
    script, values = PRESETS[preset]
    assert f"/{script.removesuffix('.py')}?" in page.url
    assert query(page)["d"] == str(values["d"]) and query(page).get("n") != "12"
    assert label_faults(page) == []
    page.set_viewport_size(dict(zip(("width", "height"), PHONE)))
    settle(page, 1000)
    assert label_faults(page) == []


def test_a_figure_downloads_on_white_at_one_size(visit):
    exports = []
    for size, theme in ((LAPTOP, "light"), (PHONE, "dark")):
        page = visit("/weights?rules=aicc", size, theme)
        buttons = page.locator("figure").first.get_by_role
        svg, png, csv = (
            download(page, buttons("button", name=f"Download {kind}"))
            for kind in ("SVG", "PNG", "CSV")
        )
        exports.append(png)
    root = ElementTree.fromstring(svg)
    assert root.get("width") == "800" and "rgb(255, 255, 255)" in root[0].get("style")
    assert {"AICc", "What each rule gains, and what it risks"} <= set(root.itertext())
    assert exports[0] == exports[1] and struct.unpack(">I", png[16:20]) == (3000,)
    press(page, "Caption and code")
    run = {}
    exec(page.locator("pre.code").first.inner_text(), run)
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
        settle(page, 900)

    tab_to("Small sample size, n")
    hit("ArrowRight")
    tab_to("Weight on the small sample, ω")
    hit("ArrowLeft")
    assert query(page) == {"n": "120", "weight": "0.74"}
    tab_to("Download CSV")
    with page.expect_download() as started:
        hit("Enter")
    assert started.value.suggested_filename == "tradeoff.csv"
    tab_to("Predict, then look")
    hit("Enter")
    tab_to("Set the sliders and reveal")
    hit("Enter")
    expect(page.get_by_text("About 100 rows.")).to_be_visible()
    tab_to("Stein effect", "Shift+Tab")
    hit("Enter")
    expect(page.locator("h1")).to_have_text(PAGES["/stein"])
