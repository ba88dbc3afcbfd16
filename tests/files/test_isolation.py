"""Whatever a native reader does, the process that asked goes on."""

from contextlib import closing

import pytest

from core.files import isolation
from core.files.isolation import DIED, Isolated, ReaderError

SCRIPT = """
import os
class Reader:
    def run(self, code):
        print("a library's chatter", flush=True)
        return eval(code)
"""


@pytest.fixture
def reader(tmp_path, monkeypatch):
    monkeypatch.setattr(isolation, "SPARE_BYTES", 60_000_000)
    monkeypatch.setattr(isolation, "SPARE_SECONDS", 0.5)
    (tmp_path / "script.py").write_text(SCRIPT, "utf-8")
    with closing(Isolated(str(tmp_path / "script"), memory=0, size=0)) as own:
        yield own
    assert own.process.poll() is not None


def test_an_error_leaves_the_reader_at_work(reader):
    with pytest.raises(ReaderError, match="ZeroDivisionError"):
        reader.call("run", "1 / 0")
    assert reader.call("run", "1 + 1") == 2


@pytest.mark.parametrize(
    "code",
    ["os._exit(9)", "[b'x' * 10**8, __import__('time').sleep(5)][1]", "sum(range(10**9))"],
    ids=["a crash", "too much memory", "too much time"],
)
def test_a_runaway_reader_is_an_error(reader, code):
    with pytest.raises(ReaderError, match=DIED):
        reader.call("run", code)
