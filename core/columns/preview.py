"""A first look at a table, for choosing columns before any fit."""

from contextlib import closing
from dataclasses import dataclass

import pandas as pd

from ..errors import InputError, count, listing, quote
from ..files.cells import Cells
from ..files.source import Pass, Source
from ..summaries.summary import Summary
from .names import look_up
from .table import Table, no_rows, typed_series
from .tally import Reading, decide

PREVIEW_ROWS = 20


@dataclass(frozen=True)
class Preview:
    """Of a big file this is the first chunk's reading; the fit's notes have the last word."""

    name: str
    readings: dict[str, Reading]
    head: pd.DataFrame | None  # a summary has no rows

    def types(self) -> pd.DataFrame:
        remarks = [
            " ".join(
                [f"No default predictor: it {how.unfit}."] * bool(how.unfit)
                + [f"It {note}" for note in how.notes]
            )
            for how in self.readings.values()
        ]
        kinds = [how.kind for how in self.readings.values()]
        return pd.DataFrame({"Column": list(self.readings), "Read as": kinds, "Remarks": remarks})


def preview(table: Source | Summary) -> Preview:
    if isinstance(table, Summary):
        kinds = {
            c: Reading("category" if c in table.levels else "number") for c in table.terms.modelled
        }
        return Preview(table.source, kinds, None)
    state = Pass()
    with closing(table.chunks(state)) as chunks:
        chunk = next(chunks)
    if not any(map(len, chunk.values())):
        raise no_rows(table.name)
    tallies = {name: cells.tally for name, cells in chunk.items()}
    readings = decide(tallies, separator=state.separator, decimal=table.decimal)
    head = {
        name: typed_series([Cells(chunk[name].content[:PREVIEW_ROWS])], how, tallies[name])
        for name, how in readings.items()
    }
    return Preview(table.name, readings, pd.DataFrame(head))


def shared_columns(small: Preview, big: Preview) -> dict[str, bool]:
    """The small sample's columns that both have, and whether each suits a default predictor."""
    shared = {}
    for name, how in small.readings.items():
        if (other := look_up(name, big.readings, big.name)) is not None:
            shared[name] = not big.readings[other].unfit and (
                not how.unfit or how.kind == "category"
            )
    if not shared:
        raise InputError(
            f"The samples share no column: {small.name} has {listing(small.readings, 4)}, and "
            f"{big.name} has {listing(big.readings, 4)}. Give matching columns the same name."
        )
    return shared


def groups(table: Table, column: str) -> dict[str, list[object]]:
    """The values of a column that tells samples apart, rarest first, each with its spellings."""
    labels, found = table.cells[column].labels, dict[str, list[object]]()
    keys = pd.Series(labels.keys).take(labels.codes).to_numpy()
    for key, values in table.frame[column].groupby(keys, observed=True):
        if key:
            found[str(key)] = values.drop_duplicates().tolist()
    sizes = pd.Series(keys).value_counts()
    return {str(found[key][0]): found[key] for key in sorted(found, key=lambda key: sizes[key])}


def split(table: Table, column: str, small_values: list[object]) -> tuple[Source, Source]:
    """The small sample, and all other rows that have a value in `column`."""
    frame = table.frame
    chosen, known = frame[column].isin(small_values), frame[column].notna()
    parts = []
    for rows, role in ((chosen, "small"), (known & ~chosen, "big")):
        part = frame[rows].drop(columns=column)
        if role == "big" and (lost := int((~known).sum())):
            note = f"Dropped {count(lost, 'row')} with a gap in {quote(column)}."
            part.attrs = {**part.attrs, "notes": [*part.attrs.get("notes", []), ["", note]]}
        parts.append(Source(part, f"the {role} sample's part of {table.name}"))
    return parts[0], parts[1]
