"""A dashboard on a free local port, and a browser to look at it. The browser tests share these."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, BrowserContext, Page, sync_playwright

ROOT = Path(__file__).parents[1]
DASHBOARD = (sys.executable, "-m", "streamlit", "run", "app.py")
BASELINE = (*DASHBOARD[:-1], "benchmarks/eight_lines.py")
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "chrome")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
SMOOTH_TYPE = "--font-render-hinting=none"  # or the headless shell would space letters unevenly

# A change of size or of view is heard of a frame or two later, so rest must last three frames,
# each with time to spare. Until it starts, no frames are asked for: they would only slow the page.
SETTLE = """async () => {
  const drawn = () => document.querySelector(
      "[data-test-script-state=notRunning] :is(h1, .js-plotly-plot)")
    && !document.querySelector("[data-testid=stSkeleton], figure .plot:empty")
    && [...document.querySelectorAll("[class*=st-key-figure_]")]
      .every((frame) => frame.querySelector(".js-plotly-plot"));
  const idle = () => new Promise((go) => requestIdleCallback(go, { timeout: 100 }));
  const deadline = Date.now() + 120_000;
  for (let calm = 0; calm < 3; calm = atRest() && drawn() ? calm + 1 : 0) {
    if (Date.now() > deadline) throw new Error("The page did not come to rest.");
    if (calm) await new Promise(requestAnimationFrame).then(idle);
    else await scheduler.postTask(() => {}, { delay: 30 });
  }
}"""


@dataclass(frozen=True)
class Server:
    url: str
    pid: int
    log: Path


@contextmanager
def serve(command: Sequence[str] = DASHBOARD, folder: Path = ROOT) -> Iterator[Server]:
    with socket.socket() as probe:
        probe.bind(("localhost", 0))
        port = probe.getsockname()[1]
    flags = ["--server.port", str(port), "--server.headless", "true"]
    with tempfile.TemporaryDirectory() as scratch, Path(scratch, "log").open("w") as log:
        process = subprocess.Popen([*command, *flags], cwd=folder, stdout=log, stderr=log)
        try:
            deadline = time.monotonic() + 60
            while not _listening(port):
                if process.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"The server did not start:\n{Path(log.name).read_text()}")
                time.sleep(0.1)
            yield Server(f"http://localhost:{port}", process.pid, Path(log.name))
        finally:
            process.kill()
            process.wait()


def _listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("localhost", port)) == 0


def find_chromium() -> str | None:
    return os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, BROWSERS)), None)


@contextmanager
def chromium(*flags: str) -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=find_chromium(), args=[*QUIET, SMOOTH_TYPE, *flags]
        )


def new_context(browser: Browser, **options: Any) -> BrowserContext:
    """Its pages can be given to `settle`."""
    context = browser.new_context(**options)
    context.add_init_script(path=Path(__file__).with_name("activity.js"))
    return context


def settle(page: Page) -> None:
    """Wait until the page has nothing left to do, and every figure is drawn."""
    page.evaluate(SETTLE)
