"""A slider dragged in Chromium over values not seen before: new frames a second, and their lag.

The baseline is a page of eight fixed lines, which is redrawn only when its slider is released.
"""

import statistics

from playwright.sync_api import Page

from .measure import show
from .redraw import opened, press
from .serving import BASELINE, chromium, serve, settle

DRAGS = [
    ("/", "weight", "ω"),
    ("/", "bias", "bias"),
    ("/weights", "bias", "Bias"),
    ("/weights", "n", "n"),
    ("/penalties", "N", "N"),
    ("/stein", "d", "d"),
    ("/stein", "N", "N"),
]
SECONDS = 1.5
# The hand moves inside the page, since Playwright's own mouse manages only ten moves a second.
SWEEP = """([left, width, y, seconds]) => new Promise((done) => {
  const start = performance.now();
  const timer = setInterval(() => {
    const share = (performance.now() - start) / (1000 * seconds);
    if (share >= 1) return done(clearInterval(timer));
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
    track = page.locator(f".st-key-widget_{name}").bounding_box()
    thumb = page.locator(f".st-key-widget_{name} input[type=range]").bounding_box()
    assert track and thumb
    y = thumb["y"] + thumb["height"] / 2
    page.mouse.move(track["x"] + track["width"] / 5, y)
    page.mouse.down()
    page.wait_for_timeout(600)
    page.evaluate(WATCH, [name, label])
    page.evaluate(SWEEP, [track["x"] + 0.2 * track["width"], 0.78 * track["width"], y, SECONDS])
    lags = page.evaluate("lags")
    page.mouse.up()
    settle(page)
    return {
        "frames a second": len(lags) / SECONDS,
        "median lag, ms": statistics.median(lags),
        "worst": max(lags),
    }


def main() -> None:
    rows = []
    with serve() as ours, serve(BASELINE) as plain, chromium() as browser:
        base = opened(browser, plain.url)
        wait = statistics.median(press(base) for _ in range(9))
        base.close()
        for index, (path, name, label) in enumerate(DRAGS):
            page = opened(browser, f"{ours.url}{path}?var_big={1.01 + index / 100:.2f}")
            found = drag(page, name, label)
            rows.append(
                {
                    "page": path,
                    "slider": name,
                    **found,
                    "lag ÷ baseline": found["median lag, ms"] / wait,
                }
            )
            page.close()
    show(f"Dragging; the baseline takes {wait:.0f} ms from a key press to its picture", rows)


if __name__ == "__main__":
    main()
