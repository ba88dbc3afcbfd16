"""Further big samples, folded away below the first."""

import streamlit as st

from pages.widgets import uploads
from pages.widgets.memory import drawer
from pages.widgets.uploads import Upload

ROLE = "more_"  # and the file's digest


def _keep(key: str) -> None:
    for upload in filter(None, map(uploads.taken, st.session_state[key])):
        drawer().uploads[ROLE + upload.digest] = upload
    st.session_state.round_more = st.session_state.get("round_more", 0) + 1


def more_sources() -> list[Upload]:
    held = {role: one for role, one in drawer().uploads.items() if role.startswith(ROLE)}
    with st.expander("More big samples", expanded=bool(held)):
        key = f"upload_more_{st.session_state.get('round_more', 0)}"
        tip = f"Each is kept apart, with a level of its own. {uploads.FORMATS}"
        st.file_uploader("Further files", None, True, key, tip, on_change=_keep, args=(key,))
        for role in held:
            uploads.show_held(role)
    return list(held.values())
