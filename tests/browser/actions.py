"""What a visitor does, and what they see."""

import re
from contextlib import suppress
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import TimeoutError, expect

from benchmarks.serving import settle

LAPTOP, PROJECTOR, PHONE = (1366, 768), (1024, 768), (390, 844)
PLOT_FAULTS = Path(__file__).with_name("label_faults.js").read_text("utf-8")


def shown_alone(visit, html):
    page = visit("about:blank")
    page.set_content(html)
    return page


def label_faults(page):
    plots = page.locator("figure .plot").all()
    assert plots
    return [fault for plot in plots for fault in plot.evaluate(PLOT_FAULTS)]


def resize(page, size):
    page.set_viewport_size({"width": size[0], "height": size[1]})


def query(page):
    return dict(parse_qsl(urlsplit(page.url).query))


def link(page):
    """Its address on this server."""
    return urlsplit(page.url)._replace(scheme="", netloc="").geturl()


def figure(page, name):
    return page.locator(f'figure[data-figure="{name}"]')


def trace(page, name, uid):
    plot = figure(page, name).locator(".plot")
    return plot.evaluate("(plot, uid) => plot.data.find((trace) => trace.uid === uid)", uid)


def press(page, name, role="button"):
    page.get_by_role(role, name=name).first.click()
    settle(page)


def go_to(page, section, title):
    page.locator("header").get_by_text(section, exact=True).click()
    page.locator("a:visible").filter(has_text=title).first.click()
    settle(page)


def hold(page, name, share):
    """Drags a slider this far along and keeps holding it. Gives its value, if that is a number."""
    slider = page.locator(f".st-key-widget_{name}")
    track, thumb = slider.bounding_box(), slider.locator("input").bounding_box()
    y = thumb["y"] + thumb["height"] / 2
    page.mouse.move(track["x"] + 0.2 * track["width"], y)
    page.mouse.down()
    page.mouse.move(track["x"] + share * track["width"], y, steps=5)
    settle(page)
    text = slider.locator("input").get_attribute("aria-valuetext").replace(",", "")
    return float(text) if text.replace(".", "").isdigit() else text


def choose(page, label, option):
    box = page.get_by_role("combobox", name=label).first
    settle(page)  # a menu closes if the page moves under it
    box.evaluate("box => box.scrollIntoView({ block: 'center' })")
    settle(page)
    box.click()
    box.fill(option)
    page.get_by_role("option", name=option, exact=True).click()
    box.blur()
    settle(page)


def upload(page, label, name, content):
    content = content.encode() if isinstance(content, str) else content
    field = page.locator(f'section[aria-label^="{label}"] input')
    field.set_input_files({"name": name, "mimeType": "application/octet-stream", "buffer": content})
    page.wait_for_function(
        "() => !document.querySelector('[data-testid=stFileChips]')", timeout=60_000
    )
    settle(page)


def download(page, button):
    with page.expect_download() as started:
        button.click()
    return started.value.path().read_bytes()


def fetch(page, name):
    return download(page, page.get_by_role("button", name=name))


def export(figure, kind):
    """Downloads the figure in this format, and leaves its Export control as it was."""
    closed = figure.locator(".menu").is_hidden()
    saved = download(figure.page, export_menu(figure).get_by_label(f"Download {kind}"))
    if closed:
        figure.page.keyboard.press("Escape")
    return saved


def export_menu(figure):
    if figure.locator(".menu").is_hidden():
        figure.get_by_role("button", name="Export").click()
    return figure.locator(".menu")


def table(page, label):
    """Each row's first cell, and its others by their headings."""
    rows = page.get_by_role("region", name=label, exact=True).locator("tr")
    head, *body = rows.evaluate_all("rows => rows.map(r => [...r.cells].map(c => c.textContent))")
    return {row[0]: dict(zip(head[1:], row[1:])) for row in body}


def pick(page, option):
    page.get_by_text(option, exact=True).first.click()
    settle(page)


def type_in(page, column, row, text):
    """Into a cell of the table that is being edited. Its first column is 0."""
    grid = page.get_by_test_id("stDataFrame")
    grid.evaluate("grid => grid.scrollIntoView({ block: 'center' })")
    settle(page)
    selected = grid.locator("[role=gridcell][aria-selected=true]")
    for _ in range(20):  # the table takes no click until it has drawn itself
        grid.click(position={"x": 60, "y": 55}, delay=50)
        with suppress(TimeoutError):
            selected.wait_for(state="attached", timeout=3000)
            break
    for at, key in enumerate(["ArrowRight"] * column + ["ArrowDown"] * row, 1):
        page.keyboard.press(key)
        expect(selected).to_have_attribute("aria-colindex", str(min(at, column) + 1))
    expect(selected).to_have_attribute("id", re.compile(f"-{row}$"))
    page.keyboard.press("Enter")
    page.locator("#portal :focus").wait_for(state="attached")
    page.keyboard.press("Control+a")
    page.keyboard.type(text, delay=30)
    page.wait_for_timeout(150)  # for the editor to take the last key
    page.keyboard.press("Enter")
    expect(page.locator("#portal :focus")).to_have_count(0)
    page.wait_for_timeout(300)  # the table sends an edit only after a pause
    settle(page)


def coefficients(page):
    if page.get_by_role("tab", name="The model", selected=False).count():
        press(page, "The model", "tab")
    rows = page.get_by_role("region", name="Coefficients", exact=True).locator("tbody tr")
    pairs = rows.evaluate_all("rows => rows.map(r => [r.cells[0].textContent, r.cells[1].title])")
    return {term: float(value) for term, value in pairs}
