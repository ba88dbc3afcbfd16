"""Thirty visitors move sliders on one local server, while one more keeps simulating.

On the dashboard each move begins with a drag, so that five visitors are dragging at any moment.
"""

import argparse
import http.client
import random
import re
import socket
import threading
import time
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from typing import Any

import numpy as np
from websockets.sync.client import connect

from pages.catalog import SCENARIO

from .measure import megabytes, show
from .serving import BASELINE, Server, chromium, new_context, serve, settle
from .visitor import Visitor

VISITORS = 30
PAGES = ("", "weights", "penalties", "stein")
SIZE = "Small sample size, n"
SIZES = [size for size in SCENARIO["n"].steps if size >= 6]
DRAGGING = 5  # visitors, on average
PAUSE = 3  # seconds between one visitor's moves, on average
FRAME = 0.02  # the hand reaches a new step this often
PRIVATE = b"private_column"


@contextmanager
def _visitor(server: Server) -> Iterator[Visitor]:
    address = server.url.replace("http", "ws") + "/_stcore/stream"
    with connect(address, max_size=None, compression=None, proxy=None) as connection:
        yield Visitor(connection)


def _move(visitor: Visitor, rng: random.Random) -> float:
    options = [text for text in visitor.sliders[SIZE].options if int(text.replace(",", "")) >= 20]
    return visitor.move(SIZE, rng.choice(options))


def _watch(film: http.client.HTTPConnection, come: set[str]) -> None:
    """Notes each step of a slider's range as it arrives, until the hand lets go."""
    with suppress(OSError, http.client.HTTPException, ValueError, AttributeError):
        for line in film.getresponse():
            come.add(line.partition(b"\t")[0].decode())


def _ask(host: str, path: str) -> float:
    """When the picture came."""
    with closing(http.client.HTTPConnection(host)) as connection:
        connection.request("GET", path)
        if b'"figures"' not in connection.getresponse().read():
            raise RuntimeError("A live request failed.")
    return time.monotonic()


def _drag(server: Server, page: str, query: str, rng: random.Random, seconds: float) -> int:
    """The new pictures that a browser would get: from the slider's range, or else two at a time."""
    host, come = server.url.removeprefix("http://"), set[str]()
    start, way = rng.randrange(len(SIZES)), rng.choice([-1, 1])
    view = f"{page or 'tradeoff'}?{query}&slots=reading,main&n="
    film = http.client.HTTPConnection(host)
    film.request("GET", f"/dataenrich-film/{view}{SIZES[start]}&slider=n")
    stream = film.sock
    threading.Thread(target=_watch, args=(film, come), daemon=True).start()
    began, from_film, asked = time.monotonic(), 0, list[Future[float]]()
    with ThreadPoolExecutor(2) as browser:
        while (now := time.monotonic()) < began + seconds:
            size = SIZES[(start + way * (1 + int((now - began) / FRAME))) % len(SIZES)]
            if str(size) in come:
                from_film += 1
            elif sum(not request.done() for request in asked) < 2:
                asked.append(browser.submit(_ask, host, f"/dataenrich-live/{view}{size}"))
            time.sleep(FRAME)
        with suppress(OSError):
            stream.shutdown(socket.SHUT_RDWR)
    return from_film + sum(request.result() <= began + seconds for request in asked)


def pupil(
    server: Server, seat: int, end: float, ours: bool, shared: bool, rates: list[float]
) -> list[float]:
    """Each pupil has an N that no one else uses. A drag is at settings never seen before, or at
    those of one link that the whole class has followed."""
    rng, waits = random.Random(seat), list[float]()
    time.sleep(rng.uniform(0, 4))
    with _visitor(server) as visitor:
        while time.monotonic() < end:
            if len(waits) % 10 == 0:
                query = f"N={101 + seat}&var_big={rng.uniform(0.5, 2):.3f}"
                visitor.open(rng.choice(PAGES) if ours else "", query)
            held = PAUSE * DRAGGING / VISITORS if ours else 0
            time.sleep(rng.uniform(PAUSE - 1, PAUSE + 1) - held)
            if ours:
                own = f"N={101 + seat}&var_big={rng.uniform(0.5, 2):.6f}"
                pictures = _drag(server, visitor.page, "" if shared else own, rng, held)
                rates.append(pictures / held)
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


def lesson(server: Server, minutes: float, ours: bool, shared: bool = False) -> dict[str, Any]:
    end, memory, rates = time.monotonic() + 60 * minutes, [], list[float]()
    with ThreadPoolExecutor(VISITORS + 1) as room:
        seats = [
            room.submit(pupil, server, seat, end, ours, shared, rates) for seat in range(VISITORS)
        ]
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
        "seconds": 60 * minutes,
        "moves": len(waits),
        "simulations": len(simulating.result()),
        "median ms": np.median(waits),
        "95th percentile ms": np.percentile(waits, 95),
        "frames a second": np.mean(rates or [np.nan]),
        "in the worst tenth": np.percentile(rates or [np.nan], 10),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=2)
    parser.add_argument("--shared", action="store_true", help="all drags start from one link")
    options = parser.parse_args()
    minutes = options.minutes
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
        rows.append(lesson(server, minutes, ours=True, shared=options.shared))
    show(f"{VISITORS} visitors", rows, 0)
    print(f"Ratio: {rows[1]['95th percentile ms'] / rows[0]['95th percentile ms']:.2f}")


if __name__ == "__main__":
    main()
