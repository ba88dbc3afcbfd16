"""Uploads that stay in the visitor's session, in memory, across pages."""

import hashlib
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from core.errors import quote
from core.files.encoding import CODE_PAGES
from core.files.source import Source
from pages.widgets.plain import plain

from .memory import forget, remember

DECIMALS = {None: "Detect", ".": "Point: 1,234.5", ",": "Comma: 1.234,5"}


@dataclass(frozen=True, eq=False)
class Upload:
    filename: str
    source: Source
    digest: str

    @property
    def options(self) -> dict[str, str]:
        names = ("sheet", "decimal", "encoding")
        return {name: value for name in names if (value := getattr(self.source, name))}

    @property
    def key(self) -> object:
        return self.filename, self.digest, self.options

    @property
    def code(self) -> str:
        words = [repr(self.filename), *(f"{name}={x!r}" for name, x in self.options.items())]
        return f"read_table({', '.join(words)})"

    @property
    def description(self) -> str:
        return f"{self.filename} (SHA-256 {self.digest[:16]}…)"


def _held() -> dict[str, Upload]:
    return st.session_state.setdefault("uploads", {})


def _keep(role: str, key: str) -> None:
    """Move the file out of the widget, which would lose it on the next page."""
    if (file := st.session_state[key]) is None:
        return
    data = file.getvalue()
    _held()[role] = Upload(
        file.name, Source(data, quote(file.name)), hashlib.sha256(data).hexdigest()
    )
    st.session_state[f"round_{role}"] = st.session_state.get(f"round_{role}", 0) + 1
    context = get_script_run_ctx()
    if context and hasattr(context.uploaded_file_mgr, "remove_file"):
        context.uploaded_file_mgr.remove_file(context.session_id, file.file_id)


def _remove(role: str) -> None:
    _held().pop(role, None)
    forget()


def uploader(role: str, label: str, tip: str) -> Upload | None:
    key = f"upload_{role}_{st.session_state.get(f'round_{role}', 0)}"
    st.file_uploader(label, key=key, help=tip, on_change=_keep, args=(role, key))
    upload = _held().get(role)
    if upload:
        with st.container(horizontal=True, vertical_alignment="center", key=f"held_{role}"):
            st.markdown(f"**{plain(upload.filename)}**", width="stretch")
            st.button("Remove", f"remove_{role}", on_click=_remove, args=(role,), type="tertiary")
    return upload


def reading_options(role: str, upload: Upload) -> Upload:
    """Lets the visitor settle what a file leaves ambiguous."""
    sheets = remember(f"sheets_{role}", upload.digest, upload.source.sheets)
    menus: dict[str, tuple[str, dict[str | None, str]]] = {
        "decimal": ("Decimal mark", DECIMALS),
        "encoding": (
            "Encoding, if not Unicode",
            {None: "Detect"} | {page: page for page in CODE_PAGES},
        ),
    }
    if sheets:
        del menus["encoding"]
        menus["sheet"] = "Sheet", {None: "The first with a table"} | {name: name for name in sheets}
    chosen: dict[str, Any] = {}
    for name, (label, options) in menus.items():
        values = list(options)
        index = st.selectbox(
            f"{label} ({role})",
            range(len(values)),
            format_func=list(options.values()).__getitem__,
            key=f"{name}_{role}_{upload.digest}",
            persist_state="session",
        )
        chosen[name] = values[index]
    return replace(upload, source=replace(upload.source, **chosen))
