"""Uploads that stay in the visitor's session, in memory, across pages."""

import hashlib
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from core import TableFile
from core.drawing.menus import CODE_PAGES
from core.errors import quote

from . import internals, settings
from .memory import drawer, remember
from .plain import plain

FORMATS = "CSV or other delimited text, Excel, Parquet, JSON, Stata, SPSS or SAS, zipped or not."
DECIMALS = {None: "Detect", ".": "Point: 1,234.5", ",": "Comma: 1.234,5"}
ENCODINGS = {None: "Detect"} | {page: page for page in CODE_PAGES}
BIG = "big_"  # and a number: the role of each big sample's file


@dataclass(frozen=True, eq=False)
class Upload:
    file: TableFile
    digest: str

    @property
    def options(self) -> dict[str, str]:
        names = ("sheet", "decimal", "encoding")
        return {name: value for name in names if (value := getattr(self.file, name))}

    @property
    def key(self) -> str:
        return repr((self.file.name, self.digest, self.options))

    @property
    def is_summary(self) -> bool:
        content = self.file.source
        return isinstance(content, bytes) and b'"dataenrich-summary"' in content[:200]

    def code(self, function: str = "TableFile") -> str:
        words = [repr(self.file.name), *(f"{name}={x!r}" for name, x in self.options.items())]
        if function == "TableFile" and not self.options:
            return words[0]
        return f"{function}({', '.join(words)})"

    @property
    def description(self) -> str:
        sheet = f", sheet {quote(self.file.sheet)}" if self.file.sheet else ""
        return f"{self.file.name}{sheet} (SHA-256 {self.digest[:16]}…)"

    @property
    def in_force(self) -> tuple[str, ...]:
        """How the visitor said to read it."""
        name, decimal, encoding = quote(self.file.name), self.file.decimal, self.file.encoding
        said = [f"decimal mark {quote(decimal)} in {name}"] if decimal else []
        return (*said, f"{name} read as {encoding}") if encoding else tuple(said)

    @property
    def sheet_question(self) -> str:
        return f"{plain(quote(self.file.name))} has several sheets. Choose the one to use."


def taken(file: Any) -> Upload | None:
    """Move the file out of its widget, which would lose it on the next page.

    None if there is none. If a visitor acts quickly, the widget reports again one that has gone.
    """
    if not hasattr(file, "getvalue"):
        return None
    data = file.getvalue()
    internals.drop_upload(file.file_id)
    return Upload(TableFile(data, name=file.name), hashlib.sha256(data).hexdigest())


def _keep(role: str, key: str) -> None:
    if (upload := taken(st.session_state[key])) is None:
        return
    drawer().uploads[role] = upload
    st.session_state[f"round_{role}"] = st.session_state.get(f"round_{role}", 0) + 1
    settings.update({"uploads": "yes"})


def _remove(role: str) -> None:
    drawer().uploads.pop(role, None)
    drawer().results.clear()
    if not drawer().uploads:
        settings.update({"uploads": None})


def big_roles() -> list[str]:
    return [role for role in drawer().uploads if role.startswith(BIG)]


def samples() -> list[Upload]:
    """The files on the fit page's list, the small sample's first."""
    held = drawer().uploads
    return [held[role] for role in ("small", *big_roles()) if role in held]


def swap_samples() -> None:
    held, (big,) = drawer().uploads, big_roles()
    held["small"], held[big] = held[big], held["small"]


def were_lost() -> bool:
    """The address says that there were uploads, and this session has none."""
    return bool(settings.get("uploads")) and not drawer().uploads


LOST = (
    "Your uploads are gone: they are kept in memory only, and a reload or a closed tab clears "
    "them. Upload the files again."
)


def uploader(role: str, label: str, tip: str) -> Upload | None:
    key = f"upload_{role}_{st.session_state.get(f'round_{role}', 0)}"
    st.file_uploader(label, key=key, help=tip, on_change=_keep, args=(role, key))
    upload: Upload | None = drawer().uploads.get(role)
    if upload:
        show_held(role)
    return upload


def show_held(role: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center", key=f"held_{role}"):
        st.markdown(f"**{plain(drawer().uploads[role].file.name)}**", width="stretch")
        st.button("Remove", f"remove_{role}", on_click=_remove, args=(role,), type="tertiary")


def with_sheet(role: str, upload: Upload, holds: str) -> Upload | None:
    """Asks which sheet of several. None until that is answered."""
    sheets = remember(f"sheets_{role}", upload.digest, upload.file.sheets)
    if len(sheets) < 2:
        return upload
    sheet = st.selectbox(
        f"Sheet that holds {holds}",
        sheets,
        None,
        key=f"sheet_{role}_{upload.digest}",
        placeholder=f"Choose one of {len(sheets)} sheets",
        persist_state="session",
    )
    return None if sheet is None else replace(upload, file=replace(upload.file, sheet=sheet))


def with_options(role: str, upload: Upload) -> Upload:
    """Lets the visitor settle what a file leaves ambiguous."""
    menus = {
        "decimal": ("Decimal mark", DECIMALS),
        "encoding": ("Encoding, if not Unicode", ENCODINGS),
    }
    chosen: dict[str, Any] = {}
    for name, (label, options) in menus.items():
        index = st.selectbox(
            f"{label}, in {plain(quote(upload.file.name))}",
            range(len(options)),
            format_func=list(options.values()).__getitem__,
            key=f"{name}_{role}_{upload.digest}",
            persist_state="session",
        )
        chosen[name] = list(options)[index]
    return replace(upload, file=replace(upload.file, **chosen))


def table(role: str, label: str, holds: str, needs: str) -> Upload | None:
    """A table beside the samples, with the choices on how to read it."""
    upload = uploader(role, label, f"{FORMATS} {needs}")
    upload = upload and with_sheet(role, upload, holds)
    if upload is None:
        return None
    with st.expander("How to read this file"):
        return with_options(role, upload)
