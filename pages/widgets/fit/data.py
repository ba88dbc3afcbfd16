"""Where the two samples come from: two files, one file, or an example."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

import pandas as pd
import streamlit as st

from core import InputError, Published, Summary, TableFile, describe, read_table
from core.drawing.origin import Origin
from core.errors import quote
from pages.widgets import kept, uploads
from pages.widgets.example_menu import choose_example, offer_example_for_lost_uploads
from pages.widgets.memory import drawer, remember
from pages.widgets.uploads import FORMATS, Upload
from pages.words.examples import EXAMPLES, FOLDER, example_code, example_file

from . import published
from .big_files import big_files, lacking, offer_more, told_apart
from .split import split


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
    by: tuple[str, ...] = ()  # the subgroups that an example opens with
    notes: tuple[str, ...] = ()
    cautions: tuple[str, ...] = ()
    two_files: bool = False
    sources: str | None = None  # the column that splits `big`
    in_force: tuple[str, ...] = ()  # what the visitor had done to the files
    whole: tuple[str, ...] = ()  # the columns of a file that holds both samples

    @property
    def study(self) -> str:
        """Ends the keys of the choices under Advanced."""
        if self.scope != kept.UPLOADS:
            return self.scope
        return kept.study(self.whole or self.columns()[0].index)

    @property
    def big_columns(self) -> object:
        """A table with the big sample's columns. A published model may use any of ours."""
        return self.small if isinstance(self.big, Published) else self.big

    def columns(self) -> tuple[pd.DataFrame, pd.DataFrame]:
        """`describe` of the small sample beside the big one, and of the big one."""
        big = self.big_columns
        if self.big is self.small:  # it may be large, so only a part is looked at
            own = _lone_columns(self.key, big)
            return own.assign(shared=own.index), own
        return remember("columns", self.key, lambda: (describe(self.small, big), describe(big)))

    def checked_only(self) -> list[str]:
        """The responses that would need a stand-in: the big sample lacks them, or a lone file
        leaves them mostly blank."""
        if isinstance(self.big, list | Published) or self.sources:
            return []
        small, big = self.columns()
        lacked = small["shared"].map(big["kind"]).fillna("empty") == "empty"
        if self.big is self.small:
            lacked = small["gaps"] > 0.5
        possible = (small["kind"] == "number") | (small["values"] == 2)
        return list(small.index[lacked & possible])

    @property
    def recodings_key(self) -> str:
        """They belong to these very files, since the next ones may be mended."""
        return f"recodings_{self.key}"

    def cured(self, columns: list[str]) -> "Data":
        """After the cures that the visitor chose. Shared rows are told by these `columns`."""
        data = self.recoded(kept.chosen().get(self.recodings_key, []))
        unshared = st.session_state.get("unshared") == self.key
        return data.without_shared_rows(columns) if unshared else data

    def _noting(self, notes: list[str], done: list[str]) -> "Data":
        return replace(self, notes=(*self.notes, *notes), in_force=(*self.in_force, *done))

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
            done = [f"your {quote(name)} as {by:g} × it + {on:g}" for name, by, on in recodings]
            return replace(self._noting(notes, done), key=key, small=small, origin=origin)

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
            noted = self._noting(
                [note], [f"{same.sum():,} shared rows taken out of the big sample"]
            )
            key = f"{self.key} less {columns}"
            return replace(noted, key=key, small=small, big=big[~same], origin=origin)

        return remember("unshared", (self.key, columns), remove)


def choose_data() -> Data | str:
    """The data, or a sentence on what is still missing."""
    held, has_big = uploads.samples(), bool(uploads.big_roles())
    one_file = len(held) == 1 and kept.chosen().get("one_file")
    given: dict[str, Upload | None] = {}
    if small := uploads.uploader("small", "Small, trusted sample", FORMATS):
        holds = "both samples" if one_file else "the small sample"
        given["small"] = uploads.with_sheet("small", small, holds)
    place, as_published = st.container(gap="xsmall"), False
    if not has_big and not one_file:
        as_published = kept.toggle("I only have published results", "published")
    if has_big or not (one_file or as_published):
        with place:
            given |= big_files("both samples" if one_file else "the big sample")
    table = published.given() if as_published else None
    if len(held) == 1 and not as_published:
        kept.toggle("Both samples are in this one file", "one_file")
    if waiting := [role for role, upload in given.items() if upload is None]:
        return str(drawer().uploads[waiting[0]].sheet_question)
    files = {role: upload for role, upload in given.items() if upload}
    if as_published:
        return _with_published(files.get("small"), table)
    if not held:
        return _example() if not uploads.were_lost() else offer_example_for_lost_uploads()
    if not one_file and not (small and has_big):
        if len(files) > 1:
            return "Now add the small sample."
        return _lone(*files.popitem())
    with st.expander("How to read the files"):
        first, *others = (uploads.with_options(role, upload) for role, upload in files.items())
    if others:
        offer_more()
    data = _files(first, others) if others else _one_file(first)
    said = tuple(words for upload in (first, *others) for words in upload.in_force)
    return data if isinstance(data, str) else replace(data, in_force=said)


def _lone_columns(key: str, file: object) -> pd.DataFrame:
    return remember("lone", key, lambda: describe(file))


def _lone(role: str, upload: Upload) -> Data | str:
    """One file is enough if some of its rows were checked. A bad one is reported at once."""
    other = "big" if role == "small" else "small"
    waiting = f"Now add the {other} sample, or say that this file holds both."
    with suppress(InputError):  # it is raised again below, beside the options that might cure it
        if _partly_checked(upload) is None:
            return waiting
    with st.expander("How to read the file"):
        upload = uploads.with_options(role, upload)
    return _partly_checked(upload) or waiting


def _partly_checked(upload: Upload) -> Data | None:
    _lone_columns(upload.key, upload.file)
    if upload.is_summary:
        return None
    origin = Origin(f"small = {upload.code()}\nbig = None", {"File": upload.description})
    data = Data(upload.key, upload.file, upload.file, origin, in_force=upload.in_force)
    return data if data.checked_only() else None


def _files(small: Upload, big: list[Upload]) -> Data:
    if small.is_summary:
        raise InputError(
            f"{quote(small.file.name)} is a summary, which can stand in only for the big sample. "
            "Upload it there."
        )
    return _several_files(small, big) if len(big) > 1 else _two_files(small, *big)


def _two_files(small: Upload, big: Upload) -> Data:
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
    files = told_apart(big)
    lacks = remember("lacking", key, lambda: lacking(small.file, files))
    return Data(key, small.file, files, origin, cautions=lacks)


def _with_published(small: Upload | None, table: Upload | None) -> Data | str:
    if small is None:
        return f"Add the small sample{'' if table else ', and the published table'}."
    if table is None:
        return "Now paste the published table of coefficients, or upload it."
    with st.expander("How to read the file"):
        small = uploads.with_options("small", small)
    sources = {"Small sample": small.description, "Published model": table.description}
    model = remember("published", table.key, lambda: Published.read(table.file))
    origin = Origin(f"small = {small.code()}", sources)
    return Data(small.key + table.key, small.file, model, origin, in_force=small.in_force)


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
    by, apart = tuple(example.get("by", ())), example.get("sources")
    return Data(name, small, big, origin, name, example["response"], by, sources=apart)


def _one_file(upload: Upload) -> Data | str:
    parts = split(upload)
    if isinstance(parts, str):
        return parts
    sources = {"File": upload.description, "Small sample": parts.description}
    origin = Origin(parts.code, sources)
    data = Data(parts.key, parts.small, parts.big, origin, sources=parts.sources, whole=parts.whole)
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
