"""What the Export control gives an author."""

import io
import json
import re
import subprocess
from xml.etree import ElementTree

import pytest
from PIL import Image
from playwright.sync_api import expect

from benchmarks.serving import settle
from core import Scenario, curves
from core.drawing.edits import edited
from core.teaching.show.menus import EXACT_RULES
from core.teaching.show.sentences import effect

from ..drawing.test_edits import EDITS, wages
from .actions import PHONE, export, export_menu, figure, go_to, hold, label_faults, shown_alone

LEGEND_SHARE = """() => {
  const whole = document.querySelector("svg").getBoundingClientRect();
  const title = document.querySelector(".xtitle").getBoundingClientRect();
  const names = [...document.querySelectorAll("text")].map((text) => text.getBoundingClientRect())
    .filter((box) => box.top > title.bottom);
  return [names.length, (whole.bottom - Math.min(...names.map((box) => box.top))) / whole.height];
}"""


def texts(svg):
    return " ".join(ElementTree.fromstring(svg).itertext()).replace("\u00a0", " ")


def test_one_control_can_leave_out_the_markers_of_the_current_setting(visit):
    balance = figure(visit("/"), "tradeoff")
    assert balance.locator("button, select, input").filter(visible=True).count() == 1
    marked = texts(export(balance, "SVG"))
    export_menu(balance).get_by_label("Markers of the current setting").uncheck()
    bare = texts(export(balance, "SVG"))
    for words in ("Your risk", "ω = 0.75"):
        assert words in marked and words not in bare
    assert "Oracle" in bare


def test_each_format_has_the_authors_words_and_width(visit, pdftotext, tmp_path):
    def poppler(program, *flags):
        command = [pdftotext.replace("pdftotext", program), *map(str, flags)]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout

    heat = figure(visit("/stein"), "worst-case-map")
    menu, title = export_menu(heat), "<b>R&D;</b> %{x} (ω²) 10⁻³"
    menu.get_by_label("Width").fill("85")
    menu.get_by_label("Title", exact=True).fill(title)
    menu.get_by_label("Vertical axis").clear()
    menu.get_by_label("Legend entry for Above 1.1").fill("Пло́хо")

    svg = export(heat, "SVG")
    assert ElementTree.fromstring(svg).get("width") == "85mm"
    assert title in texts(svg) and "Rows to spare" not in texts(svg)
    previewed = menu.get_by_alt_text("Preview").evaluate("i => fetch(i.src).then(r => r.text())")
    assert texts(previewed) == texts(svg)

    png = Image.open(io.BytesIO(export(heat, "PNG")))
    assert png.info["dpi"] == pytest.approx((600, 600), abs=0.01) and png.width == 2008

    # This is the only test that makes a PDF, so its library has yet to be fetched.
    heat.page.route("**/pdf-library.js", lambda route: route.abort(), times=1)
    menu.get_by_label("Download PDF").click()
    expect(menu).to_contain_text("The PDF was not saved. The server did not answer.")
    (pdf := tmp_path / "map.pdf").write_bytes(export(heat, "PDF"))
    written = poppler("pdftotext", pdf, "-")
    assert all(words in written for words in (title, "σ²", "≤", "Пло́хо"))
    fonts = poppler("pdffonts", pdf).splitlines()[2:]
    assert len(fonts) == 2 and all("yes yes yes" in font for font in fonts)
    assert poppler("pdfimages", "-list", pdf).splitlines()[2:] == []
    layout = poppler("pdftohtml", "-xml", "-stdout", "-zoom", 100, "-noroundcoord", pdf)
    width = float(re.search(r'<page .*width="([\d.]+)"', layout)[1])
    least = min(map(float, re.findall(r'<fontspec .*size="([\d.]+)"', layout)))
    assert 7 <= least * (85 / 25.4 * 72) / width < 7.5
    assert re.search(r"Page size: +240\.9", poppler("pdfinfo", pdf))  # 85 mm, in points

    menu.get_by_label("Title", exact=True).fill("東京")
    (pdf := tmp_path / "map.pdf").write_bytes(export(heat, "PDF"))
    expect(menu).to_contain_text("cannot set “東京”")
    assert poppler("pdfimages", "-list", pdf).splitlines()[2:]


def test_an_export_too_narrow_for_its_numbers_says_so(visit):
    menu = export_menu(figure(visit("/stein"), "worst-case-map"))
    menu.get_by_label("Width").fill("60")
    menu.get_by_label("Download PNG").click()
    expect(menu).to_contain_text("The PNG was not saved. Its numbers do not fit at 7 points.")


def test_edits_last_and_are_questioned_when_the_figure_changes(visit):
    page = visit("/")
    balance = figure(page, "tradeoff")
    doubt = balance.get_by_text("has changed since you wrote “Risk is 0.63”")

    def leave_and_return():
        page.keyboard.press("Escape")
        go_to(page, "Learn", "Unknown bias")
        page.go_back()
        settle(page)
        expect(export_menu(balance).get_by_label("Title", exact=True)).to_have_value("Risk is 0.63")

    export_menu(balance).get_by_label("Title", exact=True).fill("Risk is 0.63")
    leave_and_return()
    expect(doubt).to_be_hidden()
    page.keyboard.press("Escape")
    hold(page, "bias", 0.6)
    page.mouse.up()
    settle(page)
    export_menu(balance)
    expect(doubt).to_be_visible()
    assert "Risk is 0.63" in texts(export(balance, "SVG"))
    balance.get_by_role("button", name="Use mine").click()
    leave_and_return()
    expect(doubt).to_be_hidden()
    balance.get_by_role("button", name="Undo all edits").click()
    assert "Risk is 0.63" not in texts(export(balance, "SVG"))


def test_the_browser_applies_edits_as_python_does(visit):
    page = visit("/story")
    drawn = """([text, edits]) => {
      const whole = dataenrich.unpack(JSON.parse(text));
      const figure = edits ? dataenrich.edited(whole, edits) : whole;
      const { width_mm, labels } = figure.layout.meta;
      const legend = figure.data.map((trace) => trace.showlegend && trace.name);
      return [dataenrich.wordsOf(figure), legend, labels, width_mm];
    }"""
    for own in (wages(), wages((3, 3), "age")):
        for edits in (EDITS, {"legend": False, "subtitle": ""}):
            python = json.dumps(edited(own, {"wages": edits}).plotly())
            browser = page.evaluate(drawn, [json.dumps(own.plotly()), edits])
            assert browser == page.evaluate(drawn, [python, None])


@pytest.mark.parametrize("rules", [EXACT_RULES[:5], EXACT_RULES])
def test_in_a_column_the_legend_takes_at_most_a_sixth(visit, rules):
    page = visit(f"/weights?rules={','.join(rules)}")
    risks = page.locator("figure").first
    export_menu(risks).get_by_label("Size of the image").select_option(label="One column")
    risks.get_by_label("Title", exact=True).clear()
    names, share = shown_alone(visit, export(risks, "SVG").decode()).evaluate(LEGEND_SHARE)
    assert names == len(rules) + 3 and share <= 1 / 6


def test_a_figure_moves_with_no_server(visit, tmp_path):
    page = visit("/?n=40&pin=bias:2")
    balance = figure(page, "tradeoff")
    export_menu(balance).get_by_label("Slider to keep").select_option(label="Big sample size, N")
    (saved := tmp_path / "figure.html").write_bytes(export(balance, "HTML"))
    assert saved.stat().st_size < 3e6

    page = visit(saved.as_uri(), PHONE)
    slider = page.get_by_role("slider", name="Big sample size, N")
    expect(slider).to_have_attribute("aria-valuetext", "1,000")
    for key, N in (("End", 10_000_000), ("Home", 2)):
        slider.press(key)
        expected = curves.tradeoff(Scenario(40, N), 1).risk.to_numpy()
        drawn = page.evaluate("document.querySelector('.plot').data.find((t) => t.uid == 'risk').y")
        assert drawn == pytest.approx(expected[:101])
        expect(page.locator("p")).to_contain_text(f"pooling {effect(expected[101])}")
        expect(page.locator(".plot")).to_contain_text("pinned at bias")
        assert label_faults(page) == []


def test_a_slider_that_does_not_move_the_figure_is_not_exported(visit):
    gap = figure(visit("/weights"), "rules-weight-against-gap")
    export_menu(gap).get_by_label("Download HTML").click()
    expect(gap.get_by_text("does not move this figure")).to_be_visible(timeout=30_000)


def test_a_visitors_own_groups_move_with_no_server(visit, tmp_path):
    page = visit("/groups?reveal=1")
    (saved := tmp_path / "groups.html").write_bytes(export(page.locator("figure").first, "HTML"))
    page = visit(saved.as_uri())
    before = page.locator(".plot").screenshot()
    page.get_by_role("slider").press("Home")
    expect(page.locator("output")).to_have_text("Each alone")
    assert page.locator(".plot").screenshot() != before and label_faults(page) == []
