"""Uploads that stay in the visitor's session, in memory, across pages."""

import hashlib
from dataclasses import dataclass, replace
from pathlib import PurePosixPath
from typing import Any

import streamlit as st

from core import InputError, TableFile
from core.drawing.menus import CODE_PAGES
from core.errors import quote
from core.study import stored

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
    def description(self) -> str:
        sheet = f", sheet {quote(self.file.sheet)}" if self.file.sheet else ""
        return f"{self.file.name}{sheet} (SHA-256 {self.digest[:16]}…)"

    @property
    def sheet_question(self) -> str:
        return f"{plain(quote(self.file.name))} has several sheets. Choose the one to use."


@dataclass(frozen=True, eq=False)
class SavedStudy:
    """Of its `files`, only the names and how to read them are used. No path is ever opened."""

    name: str
    fields: dict[str, Any]
    files: stored.Files

    @property
    def names(self) -> list[str]:
        each = [*self.files.get("small", [{}]), *self.files.get("big", ())]
        return [PurePosixPath(one.get("file") or "its table").name for one in each]

    def reading(self, role: str) -> dict[str, str]:
        """How the study read the file that this upload takes the place of."""
        bigs = big_roles()
        is_lone = "big" not in self.files and role in bigs
        own = "small" if role == "groups" or is_lone else "big" if role in bigs else role
        each = self.files.get(own, [{}])
        return each[min(bigs.index(role) if role in bigs else 0, len(each) - 1)]


def _keep_study(name: str, content: bytes) -> None:
    try:
        saved = SavedStudy(name, *stored.parsed(content, name))
    except InputError as error:
        st.session_state.unread_study = str(error)
        return
    page = "groups" if saved.fields.get("question") == "groups" else "fit"
    drawer().uploads[f"study_{page}"] = saved
    if page != settings.page():
        st.session_state.turn_to = page


def saved_study() -> SavedStudy | None:
    return drawer().uploads.get(f"study_{settings.page()}")


def show_saved_study() -> SavedStudy | None:
    if saved := saved_study():
        show_held(f"study_{settings.page()}", f"Study: {saved.name}")
    return saved


def offer_to_open_study() -> None:
    with st.expander("Open a saved study"):
        uploader("study", "Saved study", "You can also drop a study on any other upload box.")


def is_awaited(role: str) -> bool:
    """Whether the saved study has this table, and it has not been uploaded."""
    saved = saved_study()
    return bool(saved and role in saved.files and role not in drawer().uploads)


def taken(file: Any, *, is_study: bool = False) -> Upload | None:
    """Move the file out of its widget, which would lose it on the next page.

    None if there is none. If a visitor acts quickly, the widget reports again one that has gone.
    """
    if not hasattr(file, "getvalue"):
        return None
    data = file.getvalue()
    internals.drop_upload(file.file_id)
    if is_study or stored.is_study(data):  # which is kept apart, wherever it was dropped
        _keep_study(file.name, data)
        return None
    return Upload(TableFile(data, name=file.name), hashlib.sha256(data).hexdigest())


def _keep(role: str, key: str) -> None:
    if upload := taken(st.session_state[key], is_study=role == "study"):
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


def show_held(role: str, name: str = "") -> None:
    with st.container(horizontal=True, vertical_alignment="center", key=f"held_{role}"):
        st.markdown(f"**{plain(name or drawer().uploads[role].file.name)}**", width="stretch")
        st.button("Remove", f"remove_{role}", on_click=_remove, args=(role,), type="tertiary")


def _as_saved(role: str) -> dict[str, str]:
    saved = saved_study()
    return saved.reading(role) if saved else {}


def with_sheet(role: str, upload: Upload, holds: str) -> Upload | None:
    """Asks which sheet of several. None until that is answered."""
    sheets = remember(f"sheets_{role}", upload.digest, upload.file.sheets)
    if len(sheets) < 2:
        return upload
    saved = _as_saved(role).get("sheet")
    sheet = st.selectbox(
        f"Sheet that holds {holds}",
        sheets,
        sheets.index(saved) if saved in sheets else None,
        key=f"sheet_{role}_{upload.digest}_{saved}",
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
        saved = _as_saved(role).get(name)
        options = options | {saved: options.get(saved, str(saved))}
        index = st.selectbox(
            f"{label}, in {plain(quote(upload.file.name))}",
            range(len(options)),
            list(options).index(saved),
            format_func=list(options.values()).__getitem__,
            key=f"{name}_{role}_{upload.digest}_{saved}",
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
