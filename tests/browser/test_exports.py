"""What the Export control gives an author."""

from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from core import Scenario, curves
from core.teaching.show.menus import EXACT_RULES
from core.teaching.show.sentences import effect

from .actions import PHONE, export, export_menu, figure, label_faults, shown_alone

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


@pytest.mark.parametrize("rules", [EXACT_RULES[:5], EXACT_RULES])
def test_in_a_column_the_legend_takes_at_most_a_sixth(visit, rules):
    page = visit(f"/weights?rules={','.join(rules)}")
    risks = page.locator("figure").first
    export_menu(risks).get_by_label("Size of the image").select_option(label="One column")
    risks.get_by_label("Title").uncheck()
    names, share = shown_alone(visit, export(risks, "SVG").decode()).evaluate(LEGEND_SHARE)
    assert names == len(rules) + 3 and share <= 1 / 6


def test_a_figure_moves_with_no_server(visit, tmp_path):
    page = visit("/?n=40&pin=bias:2", load=True)
    balance = figure(page, "tradeoff")
    export_menu(balance).get_by_label("Slider to keep").select_option(label="Big sample size, N")
    (saved := tmp_path / "figure.html").write_bytes(export(balance, "HTML"))
    assert saved.stat().st_size < 3e6

    page.context.set_offline(True)
    visit(saved.as_uri(), PHONE, same_tab=True)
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
