"""Works out live pictures: on one thread, and in a process of its own once a crowd is waiting.

Python runs one thread at a time, so only a second process lets a class use a second core.
"""

import asyncio
import json
import logging
import math
import sys
import time
from collections import deque
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from pages import scenes

from . import pictures, scheduler

CROWD = 4  # pictures owed at once; one visitor is owed at most three
CROWD_SECONDS = 2  # how long a crowd is remembered
LONGEST_LINE = 2**22
# The process ends with its input, and so with the server, however that stops.
START = (
    "import json, sys; sys.path[:] = json.loads(sys.argv[1]); "
    "from pages.widgets.painter import answer_lines; answer_lines()"
)
_LOG = logging.getLogger("dataenrich")


def answer_lines() -> None:
    """The second process: an empty line when it is ready, and then a line for each request."""
    print(flush=True)
    with suppress(KeyboardInterrupt):
        for line in sys.stdin:
            print(pictures.as_json(*json.loads(line)), flush=True)


def _in_turn(page: str, query: Mapping[str, str]) -> str:
    with scheduler.in_turn():
        return pictures.as_json(page, query)


class Painter:
    """It sees no session, and so no upload."""

    def __init__(self) -> None:
        self.owed = 0
        self._crowd_seen = -math.inf
        self._thread = ThreadPoolExecutor(1, "live")
        self._process: asyncio.Task[None] | None = None
        self._requests: asyncio.StreamWriter | None = None
        self._answers: deque[asyncio.Future[str]] = deque()

    def crowded(self) -> bool:
        return self.owed > 0 and time.monotonic() < self._crowd_seen + CROWD_SECONDS

    async def paint(self, page: str, query: Mapping[str, str]) -> str:
        self.owed += 1
        try:
            if self.owed >= CROWD:
                self._crowd_seen = time.monotonic()
                self._process = self._process or asyncio.create_task(self.run_process())
            # Simulations live in this process.
            if self._requests and page not in scenes.SIMULATED:
                self._answers.append(answer := asyncio.get_running_loop().create_future())
                self._requests.write(json.dumps([page, query]).encode() + b"\n")
                if text := await answer:
                    return text
            return await asyncio.wrap_future(self._thread.submit(_in_turn, page, query))
        finally:
            self.owed -= 1

    async def run_process(self) -> None:
        """If it cannot start, or stops, the thread does its work."""
        command, pipe = (sys.executable, "-c", START, json.dumps(sys.path)), asyncio.subprocess.PIPE
        with suppress(OSError, NotImplementedError):
            process = await asyncio.create_subprocess_exec(
                *command, stdin=pipe, stdout=pipe, limit=LONGEST_LINE
            )
            assert process.stdout
            if await process.stdout.readline():
                self._requests = process.stdin
            while (line := await process.stdout.readline()).endswith(b"\n"):
                self._settle(line.decode().strip())
        self._requests = None
        while self._answers:
            self._settle("")
        _LOG.warning("The second process for live pictures has stopped. Drags may be slower.")

    def _settle(self, text: str) -> None:
        answer = self._answers.popleft()
        if not answer.cancelled():
            answer.set_result(text)
