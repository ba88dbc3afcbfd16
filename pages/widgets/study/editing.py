"""From the files and the statements on a page to a study, and to its answer."""

import io
import zipfile
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core import Study, TableFile
from core import example as files_of_example
from core.drawing.origin import Origin
from core.study import choices, stored
from core.study.answer import Answered, answered
from core.study.changes import seen_in
from core.study.checking import checked
from core.study.choices import TABLES, USUAL, codes_for_gaps
from core.study.proposing import proposed
from core.study.tables import Tables, opened
from pages.widgets import figure_row, settings, uploads
from pages.widgets.memory import drawer, remember
from pages.widgets.plain import plain
from pages.widgets.uploads import Upload

from . import stated

IN_ADDRESS = ("rule", "penalty", "lam")


@dataclass(frozen=True)
class Given:
    """The tables that a page has, by their fields in the study."""

    tables: dict[str, Any]
    sources: dict[str, str] = field(default_factory=dict)  # for the report
    example: Mapping[str, Any] = field(default_factory=dict)

    def with_upload(self, role: str, upload: Upload, heading: str) -> "Given":
        tables = self.tables | {role: upload.file}
        return replace(self, tables=tables, sources=self.sources | {heading: upload.description})


def _enter(scope: str, start: Mapping[str, Any], files: object = None) -> None:
    """Settings in the address outlast a corrected file, but not a change of study."""
    if stated.begin(scope, start, files) and not uploads.saved_study():
        drawer().uploads.pop("target", None)
        settings.clear("penalty", "lam")
        figure_row.restore_edits({})


def begin_example(name: str, example: Mapping[str, Any]) -> None:
    start = dict(example["study"])
    if settings.any_chosen(*IN_ADDRESS) and start.get("question") == "subgroups":
        start["question"] = "predictions"  # such a link is about the regression
    _enter(f"example {name}", start)


def example_given(example: Mapping[str, Any]) -> Given:
    files = list(map(TableFile, files_of_example(example["folder"])))
    sources = {"Example": example["about"], "Credit": example["credit"]}
    return Given(dict(zip(TABLES, files)), sources, example)


def begin_uploads(columns: list[str], files: object, start: Mapping[str, Any] = {}) -> None:
    """Tables with the same columns, such as a file and its corrected copy, share statements."""
    if not uploads.saved_study():
        carried = stated.carried(columns) if "_files" in stated.current() else {}  # of no example
        _enter(f"uploads {sorted(columns)}", carried | dict(start), files)


def restore() -> None:
    """While a saved study is held, its fields are the statements, whatever the files."""
    if page := st.session_state.pop("turn_to", None):
        st.switch_page(f"{page}.py")
    if error := st.session_state.pop("unread_study", None):
        st.error(plain(error))
    if not (saved := uploads.saved_study()):
        return
    if saved != st.session_state.get("restored"):
        st.session_state.restored = saved
        stated.forget("saved")
        figure_row.restore_edits(saved.fields.get("figures", {}))
        settings.put({name: saved.fields.get(name) for name in IN_ADDRESS})
    usual = {name: value for name, value in USUAL.items() if value is not None}
    waits = {"over": "table"} if "over" in saved.files else {}
    stated.begin("saved", usual | saved.fields | waits | {"figures": {}})


def _fields(given: Given, more: Mapping[str, Any]) -> dict[str, Any]:
    own = {n: x for n, x in stated.current().items() if n[0] != "_" and n not in IN_ADDRESS}
    own |= {"over": None} if own.get("over") == "table" else {}
    if "adjust" not in own and given.example.get("study", {}).get("response") == own.get(
        "response"
    ):
        own["adjust"] = given.example.get("study", {}).get("adjust")
    return checked({"response": ""} | dict(more) | own | given.tables)


def tables_of(given: Given) -> Tables:
    study = Study(**_fields(given, {}))
    on_tables = study.small, study.big, study.split, study.sources, study.recode
    key = on_tables, bool(study.published), codes_for_gaps(study)
    return remember(f"tables_{settings.page()}", key, lambda: opened(study))


def study_of(given: Given, tables: Tables, more: Mapping[str, Any]) -> Study:
    fields = _fields(given, more)
    return proposed(Study(**fields), fields, tables)


def answer_to(study: Study, given: Given, tables: Tables, progress: DeltaGenerator) -> Answered:
    def run() -> Answered:
        own, lines = choices.tables_of(study), []
        if given.example:
            roles = TABLES[: len(given.example["files"])]
            own = {role: table for role, table in own.items() if role not in roles}
            found = f"example({given.example['folder']!r})"
            lines = [f"small, big = {found}" if "big" in roles else f"small = {found}[0]"]
        origin = Origin("\n".join([*lines, Origin.of(**own).code]).strip(), given.sources)
        try:
            return answered(
                study, tables, "page", origin, lambda at: progress.progress(at, "Reading")
            )
        finally:
            progress.empty()

    return remember(
        "answer", (tables, repr(vars(study) | dict.fromkeys(TABLES)), given.tables), run
    )


def with_edits(study: Study) -> Study:
    return replace(study, figures=figure_row.edits())


def _zipped(name: str) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for path in files_of_example(name):
            archive.write(path, path.name)
    return content.getvalue()


def offer_to_save(study: Study, given: Given, tables: Tables) -> None:
    edited = with_edits(study)

    def text() -> str:
        own = tables.joined_by(study.key, study.response)
        return stored.to_text(replace(edited, seen=seen_in(study, own)))

    tip = "It holds your choices, and no rows. To use it again, drop it here with its files."
    st.download_button(
        "Save this study", text, "study.json", "application/json", help=tip, on_click="ignore"
    )
    if example := given.example:
        label, name = "Download the example's files", f"{example['folder']}.zip"
        st.download_button(label, partial(_zipped, example["folder"]), name, on_click="ignore")
