"""A group may be several columns."""

import numpy as np

from core.columns.grouping import read_groups
from core.columns.labels import label
from core.columns.schema import Request
from core.columns.table import Table
from core.columns.terms import Terms
from core.files import typed
from core.files.source import as_source
from core.summaries.stream import stream
from tests.samples import draw

TABLE = draw(180, 0).assign(county=np.resize(["Lake", "Clay", "Polk", "lake "], 180))


def streamed(table, group):
    request = Request(Terms.of("y").grouped_by(group), "it")
    return stream(as_source(table, "it"), request, {}).contents


def test_the_groups_are_those_of_the_columns_pasted_together(monkeypatch):
    monkeypatch.setattr(typed, "FRAME_ROWS", 50)
    table = TABLE.assign(region=TABLE.region.drop(7))
    found = streamed(table, ["region", "county"])
    sizes = (table.region + " / " + table.county.str.strip()).str.lower().value_counts()
    levels = found.sums.levels["region / county"].values()
    assert {label(own).lower(): own.total() for own in levels} == sizes.to_dict()
    assert found.terms.predictors == ("age", "income")


def test_rows_to_predict_find_their_groups_in_any_spelling():
    held = streamed(TABLE, ["region", "county"])
    new = Table.of({"County": ["LAKE", "Clay", "Cook"], "region": ["West", "east", "east"]}, "it")
    labels = read_groups(held.terms, held.readings, held.sums.levels, new)
    assert labels.among(held.sums.levels[held.terms.group]).tolist() == [True, True, False]
