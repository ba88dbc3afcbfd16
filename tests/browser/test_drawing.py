"""Drawing a rule by mouse, finger and keyboard, on the page and in its export."""

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.serving import settle
from core.teaching.show.drawn_rule import Drawing, best, sentence

from .actions import (
    PHONE,
    PROJECTOR,
    export,
    figure,
    label_faults,
    link,
    press,
    query,
    resize,
    trace,
)

SENTENCES = """(drawings) => {
  const { pad } = document.querySelector(".pad").closest(".dataenrich").parentElement.frame.pad;
  return drawings.map((pulls) => dataenrich.Pad.sentenceOf(pad, pulls));
}"""


def point(page, gap):
    return page.get_by_role("slider", name=f"Move at a gap of {gap}", exact=True)


def centre(handle):
    box = handle.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drawing_on(page, d=1):
    handles = page.locator(".pad [role=slider]").all()
    return Drawing(d, 10, tuple(float(one.get_attribute("aria-valuenow")) for one in handles))


def lift(page, gap, pixels):
    x, y = centre(point(page, gap))
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x, y - pixels, steps=4)
    expect(point(page, gap)).not_to_have_attribute("aria-valuenow", "0")
    page.evaluate("new Promise(requestAnimationFrame)")


def plain(text):
    return text.replace("**", "")


def test_the_risk_follows_the_hand_with_no_request(visit):
    page, sent = visit("/rule"), []

    def note(request):
        sent.append(request.url)

    page.on("request", note)
    lift(page, 0.75, 150)
    own = drawing_on(page)
    expect(page.locator(".st-key-reading .sentence")).to_have_text(plain(sentence(own)))
    assert trace(page, "drawn-risk", "risk")["y"] == pytest.approx(own.risks["risk"][:81], abs=1e-5)
    page.remove_listener("request", note)
    assert sent == [] and query(page) == {}
    page.mouse.up()
    settle(page)
    assert tuple(map(float, query(page)["pulls"].split("_"))) == own.pulls
    assert drawing_on(visit(link(page), same_tab=True)) == own


@pytest.mark.parametrize("d", [1, 4])
def test_the_browser_scores_a_drawing_in_the_servers_words(visit, d):
    rng = np.random.default_rng(d)
    sizes = 10 ** rng.uniform(-4, 0, (200, 1)) * rng.uniform(size=(200, 1)) ** np.arange(9)
    drawings = [*(sizes * rng.uniform(size=(200, 9))).round(4).tolist(), [0] * 9, [1] * 9]
    edge = best(Drawing(d, 10, ()), 1)
    drawings += [(edge * [1, 1, more, *[1] * 6]).tolist() for more in np.linspace(1, 1.02, 40)]
    said = visit(f"/rule?d={d}").evaluate(SENTENCES, drawings)
    said = [text.replace("<strong>", "**").replace("</strong>", "**") for text in said]
    assert said == [sentence(Drawing(d, 10, tuple(pulls))) for pulls in drawings]


def test_the_keys_draw_and_in_a_presentation_move_no_slider(visit):
    page = visit("/rule?present=1", PROJECTOR)
    point(page, 0).focus()
    for key in ("End", "ArrowRight", "PageUp", "PageUp", "ArrowDown"):
        page.keyboard.press(key)
    page.wait_for_url("**pulls=*")
    assert query(page) == {"present": "1", "pulls": "1_0.19_0_0_0_0_0_0_0"}


def test_a_finger_draws_on_a_phone(visit, request):
    page = visit("/rule", PHONE)
    device = page.context.new_cdp_session(page)
    request.addfinalizer(device.detach)
    device.send("Emulation.setTouchEmulationEnabled", {"enabled": True})
    page.wait_for_function("matchMedia('(pointer: coarse)').matches")
    settle(page)
    assert page.locator(".pad").bounding_box()["height"] >= 185
    risks = figure(page, "drawn-risk")
    for part in [risks, *page.locator(".st-key-starts button:visible").all()]:
        expect(part).to_be_in_viewport(ratio=0.99)
    x, y = centre(point(page, 1.5))
    for kind, rise in (("Start", 0), ("Move", 20), ("Move", 50), ("End", None)):
        fingers = [] if rise is None else [{"x": x, "y": y - rise}]
        device.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": fingers})
    page.wait_for_url("**pulls=*")
    assert np.flatnonzero(drawing_on(page).pulls).tolist() == [2]


def test_the_frontier_waits_and_then_offers_its_rules(visit):
    page = visit("/rule?d=3")
    press(page, "Plug-in")
    press(page, "Pin")
    assert trace(page, "drawn-standing", "frontier") is None
    press(page, "Show the frontier")
    press(page, "Best rule for a worst case")
    press(page, "1", "menuitem")
    expect(page.locator(".st-key-reading")).to_contain_text("you beat it everywhere")
    assert trace(page, "drawn-standing", "frontier") and trace(page, "drawn-risk", "pinned0")
    for size in (PROJECTOR, PHONE):
        resize(page, size)
        settle(page)
        assert label_faults(page) == []


def test_the_exported_page_can_be_drawn_on(visit, tmp_path):
    page = visit("/rule?d=2")
    (saved := tmp_path / "rule.html").write_bytes(export(figure(page, "drawn-risk"), "HTML"))
    page = visit(saved.as_uri())
    lift(page, 0.75, 150)
    page.mouse.up()
    expect(page.locator("p")).to_have_text(plain(sentence(drawing_on(page, 2))))
    page.get_by_role("slider", name="Number of coefficients").press("ArrowRight")
    expect(page.locator("p")).to_have_text(plain(sentence(drawing_on(page, 3))))


def test_a_quick_sweep_from_a_point_sets_all_that_it_passes(visit):
    page = visit("/rule")
    lift(page, 0.75, 200)
    height, (x, y) = drawing_on(page).pulls[1], centre(point(page, 5.25))
    page.mouse.move(x + 1, y)
    page.mouse.up()
    settle(page)
    assert drawing_on(page).pulls == pytest.approx([0, *np.linspace(height, 0, 7), 0], abs=0.01)


def test_a_button_outlasts_a_key_and_escape_closes_only_a_menu(visit):
    page = visit("/rule?present=1&reveal=1", PROJECTOR)
    x, y = centre(page.get_by_role("button", name="Always pool"))
    point(page, 0).press("PageUp")
    page.mouse.click(x, y)
    page.wait_for_timeout(700)
    settle(page)
    assert set(drawing_on(page).pulls) == {0.9091} and "0.9091" in query(page)["pulls"]
    press(page, "Best rule for a worst case")
    for presenting in (True, False):
        page.keyboard.press("Escape")
        settle(page)
        assert ("present" in query(page)) == presenting
