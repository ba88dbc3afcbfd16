"""The big samples' files: one list of equals, each with its name, its sheet and a way out."""

from dataclasses import replace

import streamlit as st

from core import InputError, TableFile
from core.errors import quote
from pages.widgets import settings, uploads
from pages.widgets.memory import drawer
from pages.widgets.uploads import FORMATS, Upload

TIP = (
    f"{FORMATS} For a file that is too large or too private to upload, run “dataenrich summarize” "
    "on it and upload the summary."
)
MORE_TIP = f"Each is kept apart, with a level of its own. {FORMATS}"


def _keep(key: str, replacing: bool) -> None:
    held, state = drawer().uploads, st.session_state
    new = list(filter(None, map(uploads.taken, state[key])))
    state.round_big = state.get("round_big", 0) + 1  # which empties the widget
    for role in uploads.big_roles() if new and replacing else ():
        del held[role]
    for upload in new:
        state.round_big += 1
        held[f"{uploads.BIG}{state.round_big}"] = upload
    settings.update({"uploads": "yes"})


def _uploader(label: str, tip: str, *, replacing: bool) -> None:
    key = f"upload_big_{replacing}_{st.session_state.get('round_big', 0)}"
    st.file_uploader(label, None, True, key, tip, on_change=_keep, args=(key, replacing))


def big_files() -> dict[str, Upload | None]:
    """By role; None until its sheet is chosen. A new file replaces a lone one, and joins a list."""
    roles, files = uploads.big_roles(), {}
    several = len(roles) > 1
    if several:
        _uploader(f"Big samples: {len(roles)} files", MORE_TIP, replacing=False)
    else:
        _uploader("Big sample, or its summary", TIP, replacing=True)
    for place, role in enumerate(roles, start=1):
        uploads.show_held(role)
        own = f"big sample {place}" if several else "the big sample"
        files[role] = uploads.with_sheet(role, drawer().uploads[role], own)
    return files


def offer_more() -> None:
    if len(uploads.big_roles()) == 1:
        with st.expander("More big samples"):
            _uploader("Further files", MORE_TIP, replacing=False)


def told_apart(big: list[Upload]) -> list[TableFile]:
    """The files, each under a name that no other has."""
    names, files = [one.file.name for one in big], []
    for place, one in enumerate(big):
        name, sheet = one.file.name, one.file.sheet
        if any(one.key == other.key for other in big[:place]):
            cure = "Remove one, or choose another sheet" if sheet else "Remove one"
            raise InputError(f"{quote(name)} is in the list twice, and would count twice. {cure}.")
        own = name if names.count(name) == 1 else f"{name} ({sheet or place + 1})"
        files.append(replace(one.file, name=own))
    return files
