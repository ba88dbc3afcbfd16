"""A slider dragged in Chromium over values not seen before: new frames a second, and their lag.

The baseline is a page of eight fixed lines, which is redrawn only when its slider is released.
"""

import statistics
import time

from playwright.sync_api import Page

from .measure import show
from .redraw import opened, press
from .serving import BASELINE, chromium, serve, settle

DRAGS = [
    ("/", "weight", "ω"),
    ("/", "bias", "relative bias"),
    ("/weights", "bias", "Bias"),
    ("/weights", "n", "n"),
    ("/penalties", "N", "N"),
    ("/stein", "d", "d"),
    ("/stein", "N", "N"),
]
SECONDS, MOVES_A_SECOND = 1.5, 60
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
    start = time.monotonic()
    while (done := (time.monotonic() - start) / SECONDS) < 1:
        page.mouse.move(track["x"] + track["width"] * (0.2 + 0.78 * done), y)
        time.sleep(0.25 / MOVES_A_SECOND)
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
