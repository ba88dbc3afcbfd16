"""The lesson as one file: its making, its first figure, and each slider stepped once a frame.

The baseline is the same page with nothing moving, which runs at the screen's own rate.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from .firefox import firefox
from .measure import show
from .serving import ROOT, chromium

# Milliseconds from the start of the navigation to a frame with the first figure, and with the last.
DRAWN = """async () => {
  const times = [];
  for (const name of ["two-samples", "many-schools"]) {
    do await new Promise(requestAnimationFrame);
    while (!document.querySelector(`#${name} .sketch`));
    times.push(performance.now());
  }
  return times;
}"""
RATES = """async () => {
  async function rate(step) {
    await new Promise((go) => setTimeout(go, 300));
    const start = performance.now();
    for (let frame = 1; frame <= 90; frame++) {
      step(frame);
      await new Promise(requestAnimationFrame);
    }
    return 90_000 / (performance.now() - start);
  }
  const rates = [["baseline", await rate(() => {})]];
  for (const slider of document.querySelectorAll("label:not([hidden]) > [type=range]")) {
    slider.closest(".scene").scrollIntoView();
    rates.push([`${slider.closest("section").id}: ${slider.ariaLabel}`, await rate((frame) => {
      slider.value = frame % (Number(slider.max) + 1);
      slider.dispatchEvent(new Event("input"));
    })]);
  }
  return rates;
}"""


def measure(name: str, tab: Any, file: Path) -> None:
    tab.goto(file.as_uri())
    first, last = tab.evaluate(DRAWN)
    (_, baseline), *rates = tab.evaluate(RATES)
    rows = [
        {"slider": own, "frames a second": rate, "÷ baseline": rate / baseline}
        for own, rate in rates
    ]
    show(f"{name}: the first figure within {first:.0f} ms, and all within {last:.0f}", rows)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        file, start = Path(folder, "lesson.html"), time.perf_counter()
        command = [sys.executable, "-m", "core", "lesson", "--output", str(file)]
        subprocess.run(command, cwd=ROOT, check=True)
        print(f"{file.stat().st_size / 1e6:.1f} MB, made in {time.perf_counter() - start:.0f} s")
        with chromium() as browser:
            measure("Chromium", browser.new_page(viewport={"width": 1366, "height": 768}), file)
        with firefox() as tab:
            measure("Firefox", tab, file)


if __name__ == "__main__":
    main()
