"""Where the two samples come from: two files, one file, or an example."""

from dataclasses import dataclass

import streamlit as st

from core import InputError, Summary
from core.columns.preview import Preview, groups, preview, split
from core.columns.table import Table
from core.errors import quote
from core.files.source import Source
from core.summaries import stored
from pages.figures.numbers import INSTALLED
from pages.widgets import settings
from pages.words.examples import EXAMPLES, FOLDER

from .memory import remember
from .uploads import Upload, reading_options, uploader

FORMATS = "CSV or other delimited text, .xlsx or Parquet, gzipped or not."
MOST_GROUPS = 50


@dataclass(frozen=True)
class Data:
    key: object  # equal while the data are the same
    small: Table
    big: Source | Summary
    previews: tuple[Preview, Preview]
    code: str  # defines `small` and `big`
    sources: dict[str, str]
    response: str | None = None


def _data(
    key: object,
    small: Source,
    big: Source,
    code: str,
    sources: dict[str, str],
    response: str | None = None,
) -> Data:
    def read() -> Data:
        table = Table.of(small, "the small sample")
        opened = stored.load(big) if stored.is_summary(big) else big
        return Data(key, table, opened, (preview(small), preview(opened)), code, sources, response)

    return remember("data", key, read)


def choose_data() -> Data | str:
    """The data, or a sentence on what is still missing."""
    small = uploader("small", "Small, trusted sample", FORMATS)
    big = uploader(
        "big",
        "Big sample, or its summary",
        f"{FORMATS} For a file that is too large or too private to upload, run "
        "“dataenrich summarize” on it and upload the summary.",
    )
    only = small or big
    if only is None:
        return _example()
    one_file = not (small and big) and st.toggle(
        "Both samples are in this one file", key="one_file", persist_state="session"
    )
    with st.expander("How to read the files"):
        small = small and reading_options("small", small)
        big = big and reading_options("big", big)
    if small and big:
        streamed = not big.options or stored.is_summary(big.source)
        code = f"small = {small.code}\nbig = {repr(big.filename) if streamed else big.code}"
        sources = {"Small sample": small.description, "Big sample": big.description}
        return _data((small.key, big.key), small.source, big.source, code, sources)
    only = small or big or only
    if one_file:
        return _one_file(only)
    if not stored.is_summary(only.source):
        remember("lone", only.key, lambda: preview(only.source))  # report a bad file at once
    return f"Now add the {'big' if small else 'small'} sample, or say that this file holds both."


def _example() -> Data:
    name = st.selectbox(
        "Or try an example",
        list(EXAMPLES),
        format_func=lambda key: EXAMPLES[key]["title"],
        **settings.bound("example"),
    )
    example = EXAMPLES[name]
    st.caption(f"{example['about']} Data: {example['credit']}")
    root = 'files("dataenrich") / ' * INSTALLED
    code = "from importlib.resources import files\n\n" * INSTALLED + "\n".join(
        f'{role} = read_table({root}"examples/{name}/{role}.csv")' for role in ("small", "big")
    )
    small, big = (
        Source(FOLDER / name / f"{role}.csv", quote(f"{role}.csv")) for role in ("small", "big")
    )
    sources = {"Example": example["about"], "Credit": example["credit"]}
    return _data(name, small, big, code, sources, example["response"])


def _one_file(upload: Upload) -> Data | str:
    table = remember("whole", upload.key, lambda: Table.of(upload.source, "the file"))
    columns = [
        name
        for name, cells in table.cells.items()
        if 2 <= len(cells.tally.keys or ()) <= MOST_GROUPS
    ]
    if not columns:
        raise InputError(
            f"No column of {table.name} has from 2 to {MOST_GROUPS} different values. Add one that "
            "tells the samples apart, or upload them as two files."
        )
    column = st.selectbox(
        "Column that tells the samples apart",
        columns,
        None,
        key="split_by",
        persist_state="session",
    )
    if column is None:
        return "Choose the column that tells the samples apart."
    found = remember("groups", (upload.key, column), lambda: groups(table, column))
    value = st.selectbox(
        "Value that marks the small sample",
        list(found),
        key=f"split_{column}",
        persist_state="session",
    )
    key = upload.key, column, value
    small, big = remember("split", key, lambda: split(table, column, found[value]))
    code = (
        f"both = {upload.code}.dropna(subset=[{column!r}])\n"
        f"is_small = both.pop({column!r}).isin({found[value]!r})\n"
        "small, big = both[is_small], both[~is_small]"
    )
    sources = {"File": upload.description, "Small sample": f"rows where {column} is {value}"}
    return _data(key, small, big, code, sources)
