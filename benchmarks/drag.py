"""A slider dragged in Chromium over values not seen before: new frames a second, and their lag.

The hand offers 60 new values a second. The baseline is a page of eight fixed lines, which is
redrawn only when its slider is released. `drawing` times a point of a drawn rule, and `exports` the
page that moves with no server.
"""

import argparse
import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Browser, Page

from .measure import show
from .redraw import opened, press
from .serving import BASELINE, chromium, serve, settle

# The page, the slider, and what the first figure calls it.
DRAGS = {
    "exact": [
        ("/?", "weight", "ω"),
        ("/?", "bias", "bias"),
        ("/?present=1&", "bias", "bias"),
        ("/story?step=4&", "weight", "weight"),
        ("/flexibility?", "degree", "degree"),
        ("/flexibility?method=ridge&", "weight", "ω"),
        ("/flexibility?method=lasso&toward=big&", "threshold", "threshold"),
        ("/flexibility?method=lasso&toward=big&", "bias", "bias"),
        ("/weights?", "bias", "Bias"),
        ("/weights?", "n", "n"),
        ("/penalties?", "lam", "λ"),
        ("/penalties?", "N", "N"),
        ("/stein?", "d", "d"),
        ("/stein?", "N", "N"),
    ],
    "designs": [
        ("/designs?replicates=500&", name, label)
        for name, label in (
            ("bias", "Bias"),
            ("d", "d"),
            ("n", "n"),
            ("N", "N"),
            ("var_small", "S"),
            ("var_big", "B"),
        )
    ],
}
EXPORTS = [
    ("/", "bias"),
    ("/story?step=4", "weight"),
    ("/weights", "bias"),
    ("/weights", "N"),
    ("/stein", "d"),
]
STEPS_A_SECOND, GRAB_MS = 60, 200  # the second is from pressing the slider to moving it
# Steps the exported page's slider once a frame, and gives the frames a second.
PLAY = """async () => {
  const slider = document.querySelector("input");
  const start = performance.now();
  for (let frame = 0; frame < 100; frame++) {
    slider.value = frame % (Number(slider.max) + 1);
    slider.dispatchEvent(new Event("input"));
    await new Promise(requestAnimationFrame);
  }
  return 100_000 / (performance.now() - start);
}"""
# Moves the held point once a frame, and gives the frames a second in which the risk was new.
DRAW = """async () => {
  const area = document.querySelector(".pad");
  const { top, height } = area.getBoundingClientRect();
  const clientX = area.children[1].getBoundingClientRect().left + 16;
  const [risks, start] = [new Set(), performance.now()];
  for (let frame = 0; frame < 120; frame++) {
    const clientY = top + height * (0.9 - frame / 150);
    area.dispatchEvent(new PointerEvent("pointermove", { pointerId: 1, clientX, clientY }));
    await new Promise(requestAnimationFrame);
    risks.add(document.querySelector("[data-figure=drawn-risk] .sketch")?.innerHTML);
  }
  return (1000 * risks.size) / (performance.now() - start);
}"""
# The hand moves inside the page, since Playwright's own mouse manages only ten moves a second.
SWEEP = """([left, width, y, seconds]) => new Promise((done) => {
  const start = performance.now();
  lags.length = 0;
  const timer = setInterval(() => {
    const share = (performance.now() - start) / (1000 * seconds);
    if (share >= 1) return done((clearInterval(timer), [...lags]));
    const pointer = { pointerId: 1, pointerType: "mouse", bubbles: true, buttons: 1 };
    const place = { clientX: left + share * width, clientY: y };
    document.body.dispatchEvent(new PointerEvent("pointermove", { ...pointer, ...place }));
  }, 16);
})"""
# Notes when each value reaches the slider, and the frame in which the first figure shows it.
WATCH = """([name, label]) => {
  const input = document.querySelector(`.st-key-widget_${name} input[type=range]`);
  const [held, lags] = [new Map(), (window.lags = [])];
  const value = () => input.getAttribute("aria-valuetext");
  const note = () => held.set(value(), performance.now());
  new MutationObserver(note).observe(input, { attributes: true });
  const pattern = new RegExp(`(?<![a-zA-Z])${label}\\\\s=\\\\s([\\\\d.,]*\\\\d)`);
  const look = () => {
    const plot = document.querySelector("figure .plot");
    const texts = [...(plot.querySelector(".sketch") ?? plot).querySelectorAll("text")];
    const shown = texts.map((text) => text.textContent).join(" ").match(pattern)?.[1];
    if (held.has(shown)) lags.push(performance.now() - held.get(shown));
    held.delete(shown);
    requestAnimationFrame(look);
  };
  look();
}"""


def drag(page: Page, name: str, label: str) -> dict[str, float]:
    """From a fifth of the way along to the far end, by the clock."""
    slider = page.locator(f".st-key-widget_{name} input[type=range]")
    track, thumb = page.locator(f".st-key-widget_{name}").bounding_box(), slider.bounding_box()
    assert track and thumb
    seconds = 0.78 * int(slider.get_attribute("max") or 0) / STEPS_A_SECOND
    y = thumb["y"] + thumb["height"] / 2
    page.evaluate(WATCH, [name, label])
    page.mouse.move(track["x"] + track["width"] / 5, y)
    page.mouse.down()
    page.wait_for_timeout(GRAB_MS)
    lags = page.evaluate(
        SWEEP, [track["x"] + 0.2 * track["width"], 0.78 * track["width"], y, seconds]
    )
    page.mouse.up()
    settle(page)
    return {
        "frames a second": len(lags) / seconds,
        "median lag, ms": statistics.median(lags or [float("nan")]),
        "worst": max(lags, default=float("nan")),
    }


def drags(browser: Browser, url: str, which: str) -> None:
    with serve(BASELINE) as plain:
        page, rows = opened(browser, plain.url), list[dict[str, object]]()
        wait = statistics.median(press(page) for _ in range(5))
    for path, name, label in DRAGS[which]:
        seed = len(rows)  # so that no picture is known already
        page.goto(f"{url}{path}var_big={1.01 + seed / 100:.2f}&seed={seed}")
        settle(page)
        found = drag(page, name, label)
        ratio = found["median lag, ms"] / wait
        rows.append({"page": path, "slider": name, **found, "lag ÷ baseline": ratio})
    show(f"Dragging; the baseline takes {wait:.0f} ms from a key press to its picture", rows)


def drawing(browser: Browser, url: str) -> None:
    page, rows = opened(browser, url), list[dict[str, object]]()
    for path in ("/rule", "/rule?d=10&reveal=1&pin=d:3", "/rule?present=1"):
        page.goto(url + path)
        settle(page)
        page.locator(".pad [role=slider]").nth(1).hover()
        page.mouse.down()
        rows.append({"page": path, "frames a second": page.evaluate(DRAW)})
        page.mouse.up()
    show("Drawing a rule", rows)


def exports(browser: Browser, url: str) -> None:
    page, rows = opened(browser, url), []
    for path, name in EXPORTS:
        page.goto(url + path)
        settle(page)
        figure = page.locator("figure").first
        figure.get_by_role("button", name="Export").click()
        figure.get_by_label("Slider to keep").select_option(name)
        start = time.perf_counter()
        with page.expect_download() as started:
            figure.get_by_label("Download HTML").click()
        with tempfile.TemporaryDirectory() as folder:
            started.value.save_as(saved := Path(folder, "figure.html"))
            made = {"seconds": time.perf_counter() - start, "MB": saved.stat().st_size / 1e6}
            page.goto(saved.as_uri())
        steps = page.locator("input").evaluate("slider => Number(slider.max) + 1")
        rows.append(
            {
                "page": path,
                "slider": name,
                "steps": steps,
                **made,
                "frames a second": page.evaluate(PLAY),
            }
        )
    show("An exported page", rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=[*DRAGS, "drawing", "exports"])
    with serve() as ours, chromium() as browser:
        for part in parser.parse_args().parts:
            if part in DRAGS:
                drags(browser, ours.url, part)
            else:
                {"drawing": drawing, "exports": exports}[part](browser, ours.url)


if __name__ == "__main__":
    main()
