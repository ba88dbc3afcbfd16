"""Thirty visitors move sliders on one local server, while one more keeps simulating.

On the dashboard each move begins with a drag, so that five visitors are dragging at any moment.
"""

import argparse
import http.client
import random
import re
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any

import numpy as np
from websockets.sync.client import connect

from .measure import megabytes, show
from .serving import BASELINE, Server, chromium, new_context, serve, settle
from .visitor import Visitor

VISITORS = 30
PAGES = ("", "weights", "penalties", "stein")
SIZE = "Small sample size, n"
DRAGGING = 5  # visitors, on average
PAUSE = 3  # seconds between one visitor's moves, on average
FRAME = 0.02  # the least time between a browser's live requests
PRIVATE = b"private_column"


@contextmanager
def _visitor(server: Server) -> Iterator[Visitor]:
    address = server.url.replace("http", "ws") + "/_stcore/stream"
    with connect(address, max_size=None, compression=None, proxy=None) as socket:
        yield Visitor(socket)


def _move(visitor: Visitor, rng: random.Random) -> float:
    options = [text for text in visitor.sliders[SIZE].options if int(text.replace(",", "")) >= 20]
    return visitor.move(SIZE, rng.choice(options))


def _drag(server: Server, visitor: Visitor, rng: random.Random, seconds: float) -> list[float]:
    """Asks for live pictures as a browser does: one at a time, at a new value each."""
    connection, waits = http.client.HTTPConnection(server.url.removeprefix("http://")), []
    path = f"/dataenrich-live/{visitor.page or 'tradeoff'}?{visitor.query}&slots=reading,main"
    end = time.monotonic() + seconds
    while (start := time.monotonic()) < end:
        connection.request("GET", f"{path}&n={rng.randrange(20, 10_000)}")
        if b'"figures"' not in connection.getresponse().read():
            raise RuntimeError("A live request failed.")
        waits.append(time.monotonic() - start)
        time.sleep(max(FRAME - waits[-1], 0))
    connection.close()
    return waits


def pupil(server: Server, seat: int, end: float, ours: bool, frames: list[float]) -> list[float]:
    """Each pupil has an N that no one else uses, and new noise on each page, to defeat caches."""
    rng, waits = random.Random(seat), list[float]()
    time.sleep(rng.uniform(0, 4))
    with _visitor(server) as visitor:
        while time.monotonic() < end:
            if len(waits) % 10 == 0:
                query = f"N={101 + seat}&var_big={rng.uniform(0.5, 2):.3f}"
                visitor.open(rng.choice(PAGES) if ours else "", query)
            held = PAUSE * DRAGGING / VISITORS if ours else 0
            time.sleep(rng.uniform(PAUSE - 1, PAUSE + 1) - held)
            frames += _drag(server, visitor, rng, held)
            waits.append(_move(visitor, rng))
            shown = set(re.findall(rb'"caption": ?"[^"]* N = (\d+)', visitor.received))
            if ours and shown != {b"%d" % (101 + seat)}:
                raise RuntimeError(f"Seat {seat} was shown N = {shown}.")
        if ours:
            time.sleep(15)  # until the last wait has been measured
            visitor.open("fit")
            if PRIVATE in visitor.received or b"Or try an example" not in visitor.received:
                raise RuntimeError(f"Seat {seat} was shown another visitor's upload.")
    return waits


def simulator(server: Server, end: float) -> list[float]:
    rng, waits = random.Random(0), []
    with _visitor(server) as visitor:
        while time.monotonic() < end:
            waits.append(visitor.open("designs", f"d=10&N={rng.randrange(1000, 10**6)}"))
    return waits


def lesson(server: Server, minutes: float, ours: bool) -> dict[str, Any]:
    end, memory, frames = time.monotonic() + 60 * minutes, [], list[float]()
    with ThreadPoolExecutor(VISITORS + 1) as room:
        seats = [room.submit(pupil, server, seat, end, ours, frames) for seat in range(VISITORS)]
        simulating = room.submit(simulator, server, end if ours else 0)
        for _ in range(10):
            time.sleep(6 * minutes)
            memory.append(round(megabytes(server.pid)))
    waits = 1000 * np.concatenate([seat.result() for seat in seats])
    if "Traceback" in (log := server.log.read_text()):
        raise RuntimeError(log)
    print("MB at each tenth of the run:", *memory)
    return {
        "page": "dataenrich" if ours else "eight lines",
        "minutes": minutes,
        "moves": len(waits),
        "simulations": len(simulating.result()),
        "median ms": np.median(waits),
        "95th percentile ms": np.percentile(waits, 95),
        "live frames": len(frames),
        "their 95th percentile ms": 1000 * np.percentile(frames or [np.nan], 95),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=2)
    minutes = parser.parse_args().minutes
    with serve(BASELINE) as server:
        rows = [lesson(server, minutes, ours=False)]
    with serve() as server, chromium() as browser:
        analyst = new_context(browser).new_page()
        analyst.goto(f"{server.url}/fit")
        settle(analyst)
        content = b"y," + PRIVATE + b"\n1,2\n3,5\n4,4\n"
        for field in analyst.locator("input[type=file]").all()[:2]:
            field.set_input_files({"name": "own.csv", "mimeType": "text/csv", "buffer": content})
            settle(analyst)
        analyst.get_by_text(PRIVATE.decode()).first.wait_for()
        rows.append(lesson(server, minutes, ours=True))
    show(f"{VISITORS} visitors", rows, 0)
    print(f"Ratio: {rows[1]['95th percentile ms'] / rows[0]['95th percentile ms']:.2f}")


if __name__ == "__main__":
    main()
