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

from playwright.sync_api import Browser, Page, sync_playwright

ROOT = Path(__file__).parents[1]
DASHBOARD = (sys.executable, "-m", "streamlit", "run", "app.py")
BASELINE = (*DASHBOARD[:-1], "benchmarks/eight_lines.py")
BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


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
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=find_chromium(), args=QUIET)


def settle(page: Page, quiet_ms: int = 500) -> None:
    """Wait until no script has run for a while, and every figure is drawn."""
    page.wait_for_function(
        """([quiet, began]) => {
          const ready = document.querySelector(
              "[data-test-script-state=notRunning] :is(h1, .js-plotly-plot)")
            && !document.querySelector("[data-testid=stSkeleton], figure .plot:empty")
            && [...document.querySelectorAll("[class*=st-key-figure_]")]
              .every((frame) => frame.querySelector(".js-plotly-plot"));
          if (!ready || window.calm?.began !== began) window.calm = { began, at: Date.now() };
          return Date.now() - window.calm.at > quiet;
        }""",
        arg=[quiet_ms, time.time()],
        timeout=120_000,
        polling=20,
    )
