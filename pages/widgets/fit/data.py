"""Where the two samples come from: two files, one file, or an example."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import pandas as pd
import streamlit as st

from core import InputError, Published, Summary, TableFile, describe, read_table
from core.drawing.origin import Origin
from pages.widgets import kept, uploads
from pages.widgets.example_menu import choose_example, offer_example_for_lost_uploads
from pages.widgets.memory import drawer, remember
from pages.widgets.uploads import FORMATS, Upload
from pages.words.examples import EXAMPLES, FOLDER, example_code, example_file

from . import published
from .more_sources import more_sources
from .split import split

BIG_TIP = (
    f"{FORMATS} For a file that is too large or too private to upload, run “dataenrich summarize” "
    "on it and upload the summary."
)


class Recoding(NamedTuple):
    """A column of the small sample becomes `factor` times itself, plus `shift`."""

    column: str
    factor: float
    shift: float


@dataclass(frozen=True, eq=False)
class Data:
    key: str  # equal while the data are the same
    small: TableFile | pd.DataFrame
    big: TableFile | pd.DataFrame | Summary | list[TableFile] | Published
    origin: Origin
    scope: str = kept.UPLOADS  # ends the keys of the choices on these data
    response: str | None = None
    notes: tuple[str, ...] = ()
    cautions: tuple[str, ...] = ()
    two_files: bool = False
    sources: str | None = None  # the column that splits `big`

    @property
    def big_columns(self) -> object:
        """A table with the big sample's columns. A published model may use any of ours."""
        return self.small if isinstance(self.big, Published) else self.big

    def columns(self) -> tuple[pd.DataFrame, pd.DataFrame]:
        """`describe` of the small sample beside the big one, and of the big one."""
        big = self.big_columns
        return remember("columns", self.key, lambda: (describe(self.small, big), describe(big)))

    @property
    def recodings_key(self) -> str:
        """They belong to these very files, since the next ones may be mended."""
        return f"recodings_{self.key}"

    def recoded(self, recodings: list[Recoding]) -> "Data":
        if not recodings:
            return self

        def recode() -> Data:
            small, code = self.small, [self.origin.code]
            if isinstance(small, TableFile):
                small, code = read_table(small), [*code, "small = read_table(small)"]
            small, code, notes = small.copy(), [*code, "small = small.copy()"], []
            for column, factor, shift in recodings:
                small[column] = small[column] * factor + shift
                code.append(f"small[{column!r}] = small[{column!r}] * {factor!r} + {shift!r}")
                notes.append(
                    f"The small sample's “{column}” was recoded as {factor:g} × it + {shift:g}."
                )
            origin = Origin("\n".join(code), self.origin.sources | {"Recoded": " ".join(notes)})
            key = f"{self.key} {recodings}"
            return replace(self, key=key, small=small, origin=origin, notes=(*self.notes, *notes))

        return remember("recoded", (self.key, tuple(recodings)), recode)

    def without_shared_rows(self, columns: list[str]) -> "Data":
        """The big sample, less each row that equals one of the small sample's in these columns."""
        theirs = self.columns()[0].loc[columns, "shared"].tolist()

        def remove() -> Data:
            small, big = (
                read_table(table) if isinstance(table, TableFile) else table
                for table in (self.small, self.big)
            )
            assert isinstance(small, pd.DataFrame) and isinstance(big, pd.DataFrame)
            same = big.set_index(theirs).index.isin(small.set_index(columns).index)
            code = [self.origin.code]
            if isinstance(self.small, TableFile):
                code.append("small, big = read_table(small), read_table(big)")
            code.append(
                f"big = big[~big.set_index({theirs}).index.isin(small.set_index({columns}).index)]"
            )
            note = f"Removed {same.sum():,} rows of the big sample that are in the small one too."
            sources = self.origin.sources | {"Duplicates": note}
            origin = Origin("\n".join(code), sources)
            key, notes = f"{self.key} less {columns}", (*self.notes, note)
            return replace(self, key=key, small=small, big=big[~same], origin=origin, notes=notes)

        return remember("unshared", (self.key, columns), remove)


def choose_data() -> Data | str:
    """The data, or a sentence on what is still missing."""
    small = uploads.uploader("small", "Small, trusted sample", FORMATS)
    big = drawer().uploads.get("big")
    place, other_way = st.container(gap="xsmall"), st.container(gap="xsmall")
    if big or not (small and kept.chosen().get("one_file")):  # else no big sample is to come
        with other_way:
            if not big and kept.toggle("I only have published results", "published"):
                return _with_published(small)
        with place:
            uploads.uploader("big", "Big sample, or its summary", BIG_TIP)
    if small is None and big is None:
        return _example() if not uploads.were_lost() else offer_example_for_lost_uploads()
    one_file = not (small and big) and kept.toggle("Both samples are in this one file", "one_file")
    given = {role: upload for role, upload in (("small", small), ("big", big)) if upload}
    files = {}
    for role, upload in given.items():
        holds = "both samples" if one_file else f"the {role} sample"
        if chosen := uploads.with_sheet(role, upload, holds):
            files[role] = chosen
    if len(files) < len(given):
        return "The workbook has several sheets. Choose the one to use."
    if len(files) == 1 and not one_file:
        _check_readable(*files.popitem())
        return (
            f"Now add the {'big' if small else 'small'} sample, or say that this file holds both."
        )
    with st.expander("How to read the files"):
        files = {role: uploads.with_options(role, upload) for role, upload in files.items()}
    if one_file:
        return _one_file(*files.values())
    if more := more_sources():
        return _several_files(files["small"], [files["big"], *more])
    return _two_files(files["small"], files["big"])


def _check_readable(role: str, upload: Upload) -> None:
    """A bad file is reported at once, beside the options that might cure it."""
    try:
        remember("lone", upload.key, lambda: describe(upload.file))
    except InputError:
        with st.expander("How to read the file"):
            retried = uploads.with_options(role, upload)
        remember("lone", retried.key, lambda: describe(retried.file))


def _two_files(small: Upload, big: Upload) -> Data:
    if small.is_summary:
        raise InputError("A summary can stand in only for the big sample. Upload it there.")
    other: TableFile | Summary = big.file
    if big.is_summary:
        other = remember("summary", big.key, lambda: Summary.load(big.file))
    origin = Origin(
        f"small = {small.code()}\nbig = {big.code()}",
        {"Small sample": small.description, "Big sample": big.description},
    )
    return Data(small.key + big.key, small.file, other, origin, two_files=True)


def _several_files(small: Upload, big: list[Upload]) -> Data:
    code = f"small = {small.code()}\nbig = [{', '.join(one.code() for one in big)}]"
    described = ", ".join(one.description for one in big)
    origin = Origin(code, {"Small sample": small.description, "Big samples": described})
    key = small.key + "".join(one.key for one in big)
    return Data(key, small.file, [one.file for one in big], origin)


def _with_published(small: Upload | None) -> Data | str:
    table = published.given()
    if small is None:
        return f"Add the small sample{'' if table else ', and the published table'}."
    if (small := uploads.with_sheet("small", small, "the small sample")) is None:
        return "The workbook has several sheets. Choose the one to use."
    if table is None:
        return "Now paste the published table of coefficients, or upload it."
    with st.expander("How to read the file"):
        small = uploads.with_options("small", small)
    sources = {"Small sample": small.description, "Published model": table.description}
    model = remember("published", table.key, lambda: Published.read(table.file))
    return Data(
        small.key + table.key, small.file, model, Origin(f"small = {small.code()}", sources)
    )


def _example() -> Data:
    name = choose_example("Or try an example", EXAMPLES)
    example = EXAMPLES[name]
    sources = {"Example": example["about"], "Credit": example["credit"]}
    if "published" in example:
        text = (FOLDER / name / example["published"]).read_text("utf-8")
        st.code(text, language=None)
        origin, model = Origin(example_code(name, "small"), sources), Published.read(text)
        return Data(name, example_file(name, "small"), model, origin, name, example["response"])
    origin = Origin(example_code(name, "small", "big"), sources)
    small, big = (example_file(name, role) for role in ("small", "big"))
    return Data(name, small, big, origin, name, example["response"], sources=example.get("sources"))


def _one_file(upload: Upload) -> Data | str:
    parts = split(upload)
    if isinstance(parts, str):
        return parts
    sources = {"File": upload.description, "Small sample": parts.description}
    data = Data(
        parts.key, parts.small, parts.big, Origin(parts.code, sources), sources=parts.sources
    )
    if not parts.unsorted:
        return data
    lost = (
        f"Dropped {parts.unsorted:,} of the file's rows, which have a gap in the column that "
        "tells the samples apart. If they belong to a sample, fill that column in."
    )
    data.origin.sources["Dropped"] = lost
    if parts.unsorted > 0.1 * len(parts.big):
        return replace(data, cautions=(lost,))
    return replace(data, notes=(lost,))
