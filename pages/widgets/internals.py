"""All use of Streamlit's private parts. If a release drops one, a nicety goes, not the page."""

import asyncio
from contextlib import suppress
from typing import Any


def _context() -> Any:
    from streamlit.runtime.scriptrunner import get_script_run_ctx

    return get_script_run_ctx()


def _runtime() -> Any:
    from streamlit import runtime

    return runtime.get_instance()


def session_id() -> str | None:
    with suppress(Exception):
        return str(_context().session_id)
    return None


def drop_upload(file_id: str) -> None:
    """Frees Streamlit's own copy of a file."""
    with suppress(Exception):
        _context().uploaded_file_mgr.remove_file(session_id(), file_id)


def is_connected(session: str) -> bool:
    """True when it cannot be told, so that nobody's files are taken while in use."""
    with suppress(Exception):
        return bool(_runtime().is_active_session(session))
    return True


def close_if_disconnected(session: str) -> None:
    """Frees what Streamlit holds for a visitor who has left, their downloads included."""

    def close() -> None:
        with suppress(Exception):
            if not is_connected(session):
                _runtime().close_session(session)
                _runtime().media_file_mgr.clear_session_refs(session)
                _runtime().media_file_mgr.remove_orphaned_files()

    with suppress(Exception):
        loop: asyncio.AbstractEventLoop = _runtime()._get_async_objs().eventloop
        loop.call_soon_threadsafe(close)
