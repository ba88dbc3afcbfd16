"""The table to fit: the visitor's own, or an example."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd
import streamlit as st

from core import TableFile, read_table
from core.drawing.origin import Origin
from pages.widgets import kept, uploads
from pages.widgets.example_menu import choose_example, offer_example_for_lost_uploads
from pages.widgets.memory import remember
from pages.words.examples import GROUP_EXAMPLES, example_code, example_file


@dataclass(frozen=True)
class Given:
    key: str
    table: TableFile | pd.DataFrame
    origin: Origin
    about: dict[str, Any] = field(default_factory=dict)  # of an example
    in_force: tuple[str, ...] = ()  # how the visitor said to read it

    @property
    def rows(self) -> pd.DataFrame:
        table = self.table
        if isinstance(table, pd.DataFrame):
            return table
        return remember("group_rows", self.key, lambda: read_table(table))

    @property
    def study(self) -> str:
        """Ends the keys of the choices under Advanced."""
        return self.scope if self.about else kept.study(self.rows.columns)

    @property
    def scope(self) -> str:
        """Ends its widgets' keys. Choices on uploads are shared with the fit page."""
        return f"groups_{self.key}" if self.about else kept.UPLOADS


def choose_table() -> Given | str:
    """The table, or a sentence on what is still to choose."""
    upload = uploads.uploader("groups", "A table with many groups", uploads.FORMATS)
    if upload is None and kept.chosen().get("one_file") and len(uploads.samples()) == 1:
        (upload,) = uploads.samples()
        st.caption("This is the file that you uploaded on *Fit your data*.")
    if upload is None:
        return offer_example_for_lost_uploads() if uploads.were_lost() else _example()
    sheet = uploads.with_sheet("groups", upload, "the table")
    if sheet is None:
        return upload.sheet_question
    with st.expander("How to read the file"):
        upload = uploads.with_options("groups", sheet)
    origin = Origin(f"table = {upload.code()}", {"File": upload.description})
    return Given(upload.key, upload.file, origin, in_force=upload.in_force)


def _example() -> Given:
    name = choose_example("Or an example", GROUP_EXAMPLES)
    about = GROUP_EXAMPLES[name]
    renamed, code = about.get("renamed", {}), example_code(about["folder"], "table")
    code += "\ntable = read_table(table)" + (f".rename(columns={renamed})" if renamed else "")
    file = example_file(about["folder"], "table")
    table = remember("group_example", name, lambda: read_table(file).rename(columns=renamed))
    origin = Origin(code, {"Example": about["about"], "Credit": about["credit"]})
    return Given(name, table, origin, about)
