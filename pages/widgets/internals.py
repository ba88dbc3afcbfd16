"""All use of Streamlit's private parts. If a release drops one, the log says so; no page fails."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

_LOG = logging.getLogger("dataenrich")
_reported: set[str] = set()


@contextmanager
def _needed_to(job: str) -> Iterator[None]:
    try:
        yield
    except Exception:
        if job not in _reported:
            _reported.add(job)
            _LOG.exception("Cannot %s with this Streamlit, so old uploads may stay in memory.", job)


def _context() -> Any:
    from streamlit.runtime.scriptrunner import get_script_run_ctx

    return get_script_run_ctx()


def _runtime() -> Any:
    from streamlit import runtime

    return runtime.get_instance()


def session_id() -> str | None:
    with _needed_to("tell visitors apart"):
        return str(_context().session_id)
    return None


def by_history() -> bool:
    """Whether the browser's Back or Forward began this run. True when it cannot be told."""
    return bool(getattr(_context(), "is_history_navigation", True))


def drop_upload(file_id: str) -> None:
    with _needed_to("free its own copy of a file"):
        _context().uploaded_file_mgr.remove_file(session_id(), file_id)


def is_connected(session: str) -> bool:
    """True when it cannot be told, so that nobody's files are taken while in use."""
    with _needed_to("tell whether a visitor has left"):
        return bool(_runtime().is_active_session(session))
    return True


def close_if_disconnected(session: str) -> None:
    """Frees what Streamlit holds for a visitor who has left, their downloads included."""

    def close() -> None:
        with _needed_to("close a session"):
            if not is_connected(session):
                _runtime().close_session(session)
                _runtime().media_file_mgr.clear_session_refs(session)
                _runtime().media_file_mgr.remove_orphaned_files()

    with _needed_to("reach the server's thread"):
        _runtime()._get_async_objs().eventloop.call_soon_threadsafe(close)
