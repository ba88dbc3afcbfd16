"""A tab of Firefox, driven by WebDriver BiDi. Playwright can drive only its own build."""

import json
import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from websockets.sync.client import ClientConnection, connect


def find_firefox() -> str | None:
    return shutil.which("firefox-esr") or shutil.which("firefox")


class Tab:
    def __init__(self, socket: ClientConnection) -> None:
        self.socket = socket
        self.call("session.new", capabilities={})
        self.context = self.call("browsingContext.create", type="tab")["context"]

    def call(self, method: str, **params: object) -> Any:
        self.socket.send(json.dumps({"id": 1, "method": method, "params": params}))
        reply = json.loads(self.socket.recv(timeout=120))
        if reply["type"] != "success":
            raise RuntimeError(reply)
        return reply["result"]

    def goto(self, url: str, width: int = 1366, height: int = 768) -> None:
        size = {"width": width, "height": height}
        self.call("browsingContext.setViewport", context=self.context, viewport=size)
        self.call("browsingContext.navigate", context=self.context, url=url, wait="complete")

    def evaluate(self, function: str) -> Any:
        expression = f"Promise.resolve(({function})()).then((value) => JSON.stringify([value]))"
        target = {"context": self.context}
        done = self.call("script.evaluate", expression=expression, target=target, awaitPromise=True)
        if done["type"] != "success":
            raise RuntimeError(done["exceptionDetails"]["text"])
        return json.loads(done["result"]["value"])[0]


@contextmanager
def firefox() -> Iterator[Tab]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        flags = ["--headless", "--profile", profile, "--remote-debugging-port", "0"]
        quiet = subprocess.DEVNULL
        process = subprocess.Popen([str(find_firefox()), *flags], stdout=quiet, stderr=quiet)
        try:
            address, deadline = Path(profile, "WebDriverBiDiServer.json"), time.monotonic() + 60
            while not (address.exists() and address.stat().st_size):
                if process.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError("Firefox did not start.")
                time.sleep(0.1)
            url = "ws://{ws_host}:{ws_port}/session".format(**json.loads(address.read_text()))
            with connect(url, max_size=None, proxy=None) as socket:
                yield Tab(socket)
        finally:
            process.terminate()
            process.wait()
