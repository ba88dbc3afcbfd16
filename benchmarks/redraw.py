"""From a key press on a slider to the redrawn figures, in Chromium, at values not seen before."""

import statistics

from playwright.sync_api import Browser, Page

from .measure import show
from .serving import BASELINE, chromium, new_context, serve, settle

PAGES = ("/?d=1", "/weights?d=1", "/weights?d=10", "/penalties?d=1", "/stein?d=5", "/designs?d=10")
PRESSES = 15
# Resolves one frame after the text of every figure in the page's first row has changed.
WATCH = """() => {
  const texts = () => [...document.querySelector("[class*=st-key-figure_]")
    .querySelectorAll(".js-plotly-plot")]
    .map((plot) => (plot.querySelector(".sketch") ?? plot.querySelector(".infolayer"))
      .textContent.match(/n\\s=\\s[\\d,]+/)[0]);
  const before = texts();
  window.redrawn = new Promise((resolve, reject) => addEventListener("keydown", (press) => {
    const waited = () => performance.now() - press.timeStamp;
    const look = () => {
      const now = texts();
      const done = before.every((text, index) => now[index] && now[index] !== text);
      if (waited() > 20000) reject(new Error("The figure was not redrawn."));
      else requestAnimationFrame(done ? () => resolve(waited()) : look);
    };
    look();
  }, { once: true, capture: true }));
}"""


def opened(browser: Browser, url: str) -> Page:
    page = new_context(browser, viewport={"width": 1366, "height": 768}).new_page()
    page.goto(url)
    page.wait_for_selector(".js-plotly-plot .infolayer", state="attached")
    settle(page)
    return page


def press(page: Page) -> float:
    page.evaluate(WATCH)
    page.get_by_role("slider", name="Small sample size").press("ArrowRight")
    waited = float(page.evaluate("window.redrawn"))
    settle(page)
    return waited


def main() -> None:
    rows = []
    with serve() as ours, serve(BASELINE) as plain, chromium() as browser:
        base = opened(browser, plain.url)
        for index, path in enumerate(PAGES):
            page = opened(browser, f"{ours.url}{path}&N={1001 + index}")
            turns = [(press(page), press(base)) for _ in range(PRESSES)]
            own, other = map(statistics.median, zip(*turns))
            rows.append({"page": path, "ms": own, "baseline ms": other, "ratio": own / other})
            page.close()
    show("Median wait; on /designs, for the first, rough answer", rows)


if __name__ == "__main__":
    main()
