"""A native reader in a process of its own, where a bad file can crash or swell it without harm.

Run as a script, this file is that process. So it imports nothing of the package.
"""

import os
import pickle
import runpy
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any

SPARE_BYTES = 250_000_000  # of memory, which a reader may take however small the file
SPARE_SECONDS, BYTES_A_SECOND = 20, 1_000_000  # of processor time, so a busy machine is no fault
GLANCE_SECONDS = 0.01  # between looks at its memory
DIED = "The reader crashed or was stopped"


class ReaderError(Exception):
    """Its text is the `repr` of what the reader raised, or else `DIED`."""


class Isolated:
    """Stands for the class `Reader` of a script in `native`.

    It is stopped past `memory` bytes, or when one call takes too long for a file of `size` bytes.
    """

    def __init__(self, script: str, memory: float, size: int) -> None:
        path = Path(__file__).with_name("native") / f"{script}.py"
        libraries = os.pathsep.join(filter(None, map(str, sys.path)))
        self.process = subprocess.Popen(
            [sys.executable, "-P", __file__, path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": libraries, "OPENBLAS_NUM_THREADS": "1"},
        )
        self.calls, self.closed = 0, threading.Event()
        limits = SPARE_BYTES + memory, SPARE_SECONDS + size / BYTES_A_SECOND
        threading.Thread(target=self._watch, args=limits, daemon=True).start()

    def call(self, method: str, *arguments: object) -> Any:
        assert self.process.stdin and self.process.stdout
        self.calls += 1
        try:
            pickle.dump((method, arguments), self.process.stdin)
            self.process.stdin.flush()
            error, answer = pickle.load(self.process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            raise ReaderError(DIED) from None
        if error.startswith(("ImportError", "ModuleNotFoundError")):  # no fault of the file's
            raise ImportError(f"{error}. Install the requirements again.")
        if error:
            raise ReaderError(error)
        return answer

    def close(self) -> None:
        self.closed.set()
        with suppress(OSError), self.process:
            self.process.kill()

    def _watch(self, memory: float, seconds: float) -> None:
        """Windows and macOS enforce no rlimit, so the process is polled."""
        import psutil

        with suppress(psutil.Error):
            child = psutil.Process(self.process.pid)
            call, began = 0, 0.0
            while not self.closed.wait(GLANCE_SECONDS):
                # In a virtual environment on Windows, python.exe only launches the interpreter.
                family = [child, *child.children()] if os.name == "nt" else [child]
                held = sum(member.memory_info().rss for member in family)
                spent = sum(sum(member.cpu_times()[:2]) for member in family)
                if call != self.calls:
                    call, began = self.calls, spent
                if held > memory or spent - began > seconds:
                    self.process.kill()


def _serve(script: str) -> None:
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a library prints must not mix with the answers
    reader = None
    while True:
        method, arguments = pickle.load(sys.stdin.buffer)
        try:
            reader = reader or runpy.run_path(script)["Reader"]()
            answer = "", getattr(reader, method)(*arguments)
        except BaseException as error:  # a panic in Rust is no Exception
            answer = repr(error), None
        pickle.dump(answer, answers)
        answers.flush()


if __name__ == "__main__":
    _serve(sys.argv[1])
