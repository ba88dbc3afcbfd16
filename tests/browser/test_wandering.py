"""However a visitor moves about, the address, sliders, sentence, figures and export agree."""

import io
import random
from collections import Counter
from urllib.parse import urlsplit

import numpy as np
import pandas as pd
from playwright.sync_api import expect

from benchmarks.serving import settle
from core.drawing.figure import number
from pages import catalog, parameters, scenes
from pages.widgets import settings

from .actions import export, go_to, hold, press, query

MENU = {name: own.title for name, own in catalog.PAGES.items() if own.main and name != "designs"}


def where(page):
    return urlsplit(page.url).path.strip("/") or "tradeoff"


def check_agreement(page, with_export):
    name = where(page)
    values = settings.parsed(name, query(page))
    for slider in catalog.PAGES[name].sliders_at(values):
        handle = page.locator(f".st-key-widget_{slider} input")
        if handle.count() or not values["present"]:
            shown = number(scenes.as_shown(name, values)[slider], 8)
            expect(handle).to_have_attribute("aria-valuetext", shown)

    def slot(key):
        return scenes.content(name, key, values, settings.pinned(name, values))

    expect(page.locator(".st-key-reading .sentence")).to_have_text(
        slot("reading").replace("**", "")
    )
    rows = [row for key in scenes.SCENES[name] if not isinstance(row := slot(key), str)]
    wanted = {figure.name: figure for row in rows for figure in row}
    figures = page.locator("figure").all()
    for figure in figures:
        subtitle = figure.locator(".plot").evaluate("plot => plot.layout.meta.subtitle")
        assert subtitle == wanted[figure.get_attribute("data-figure")].subtitle
    if with_export and not values["present"]:
        own = wanted[figures[0].get_attribute("data-figure")].numbers.table.select_dtypes("number")
        saved = pd.read_csv(io.BytesIO(export(figures[0], "CSV")))
        np.testing.assert_allclose(saved[own.columns], own)
        page.keyboard.press("Escape")


def carried(page):
    return {name: text for name, text in query(page).items() if name not in parameters.STAY_ON_PAGE}


def by_menu(page, rng):
    before = carried(page)
    go_to(page, "Learn", MENU[rng.choice([name for name in MENU if name != where(page)])])
    assert carried(page) == before


def by_link(page, rng):
    before = carried(page)
    press(page, "Start with the story", "link")
    assert carried(page) == before


def by_step(page, rng):
    rng.choice(page.locator(".st-key-steps button").all()).click()
    settle(page)


def drag(page, rng):
    values = settings.parsed(name := where(page), query(page))
    own = catalog.PAGES[name].main_at(values) or list(catalog.PAGES[name].sliders_at(values))
    hold(page, rng.choice(own), rng.uniform(0.1, 0.4))
    page.mouse.up()
    settle(page)


def pin(page, rng):
    page.locator(".st-key-pin button").click()
    settle(page)


def present(page, rng):
    press(page, "Exit" if "present" in query(page) else "Present")


def back(page, rng):
    page.go_back()
    settle(page)


def reload(page, rng):
    before = query(page)
    page.reload()
    settle(page)
    assert query(page) == before


def possible_moves(page):
    moves = [drag, present, reload]
    if page.evaluate("navigation.canGoBack && navigation.currentEntry.index > 1"):
        moves += [back, back]
    if page.locator(".st-key-pin").count():
        moves.append(pin)
    if "present" not in query(page):
        moves += [by_menu] * 4
        moves += [by_link] * 2 * page.get_by_role("link", name="Start with the story").count()
        moves += [by_step] * 3 * (where(page) == "story")
    return moves


def test_a_random_walk_that_makes_every_kind_of_move(visit):
    rng, page, made = random.Random(1), visit("/?n=30&bias=2", load=True, piecemeal=True), Counter()
    for step in range(1, 19):
        moves = possible_moves(page)
        move = min(rng.sample(moves, len(moves)), key=lambda one: made[one] / moves.count(one))
        made[move] += 1
        print(move.__name__, "from", page.url)
        move(page, rng)
        check_agreement(page, with_export=step % 3 == 0)
    assert len(made) == 8
