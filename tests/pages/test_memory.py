import asyncio
from unittest.mock import Mock

from streamlit.runtime import Runtime, RuntimeConfig
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.uploaded_file_manager import UploadedFileRec

from pages.widgets import internals, memory


def test_a_drawer_is_emptied_only_after_its_visitor_has_been_gone_a_while(monkeypatch):
    drawers = {name: memory.Drawer({"small": b"x"}, last_seen=0) for name in ("here", "gone")}
    monkeypatch.setattr(memory, "_drawers", dict(drawers))
    monkeypatch.setattr(internals, "is_connected", lambda session: session == "here")
    memory.sweep(memory.GRACE - 1)
    assert drawers["gone"].uploads
    memory.sweep(memory.GRACE + 1)
    assert drawers["here"].uploads and not drawers["gone"].uploads
    assert list(memory._drawers) == ["here"] and memory.GRACE + 2 * memory.SWEEP < 600


def test_a_streamlit_without_its_private_parts_is_logged_once_and_costs_no_page(
    visit, monkeypatch, caplog
):
    monkeypatch.setattr(internals, "_reported", set())

    def missing():
        raise ImportError

    for name in ("_context", "_runtime"):
        monkeypatch.setattr(internals, name, missing)
    internals.drop_upload("any")
    internals.close_if_disconnected("any")
    assert internals.is_connected("any") and visit("groups").figures
    internals.is_connected("another")
    assert caplog.text.count("Cannot tell whether a visitor has left") == 1
    assert caplog.text.count("old uploads may stay in memory") == 4


def test_the_installed_streamlit_has_every_private_part_that_we_use(monkeypatch, tmp_path):
    monkeypatch.setattr(memory, "_drawers", {})  # or a thread may sweep those of earlier tests
    monkeypatch.setattr(internals, "_reported", set())
    monkeypatch.setattr(Runtime, "_instance", None)
    (script := tmp_path / "empty.py").touch()
    uploads = MemoryUploadedFileManager("/upload")

    async def come_and_go():
        media = MemoryMediaFileStorage("/media")
        config = RuntimeConfig(str(script), media_file_storage=media, uploaded_file_manager=uploads)
        await (runtime := Runtime(config)).start()
        session = runtime.connect_session(Mock(), {})
        uploads.add_file(session, UploadedFileRec("file", "a.csv", "text/csv", b"x"))
        assert internals.is_connected(session)
        runtime.disconnect_session(session)
        assert not internals.is_connected(session) and uploads.get_files(session, ["file"])
        internals.close_if_disconnected(session)
        await asyncio.sleep(0)
        assert not uploads.get_files(session, ["file"])
        runtime.stop()
        await runtime.stopped

    asyncio.run(come_and_go())
    assert internals._reported == set()
