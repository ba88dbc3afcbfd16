"""The user's words reach sentences, figures, tables and reports, but not the data's names."""

import html

import pandas as pd
import pyreadstat
import pytest

from core import Study, fit
from core.columns.codebook import Codebook

from .made import ASKED, BIG, SMALL, ends, study

BOOK = {
    "y": {"label": "rent", "unit": "€"},
    "age": {"label": "distance", "unit": "m", "per": 100},
    "region": {
        "label": "district",
        "values": {"west": "tenants", "east": "owners", "north": "lodgers"},
    },
    "treated": {"label": "scheme", "values": {0: "old scheme", 1: "new scheme"}},
}


@pytest.mark.parametrize("name", ASKED)
def test_no_raw_name_is_left_in_what_a_reader_sees(name, tmp_path):
    answer = study(name, codebook=BOOK).run()
    answer.report(tmp_path / "report.html")
    page = html.unescape((tmp_path / "report.html").read_text("utf-8"))
    seen = answer.sentence + answer.plot().to_json() + page.split("<h2>Rows dropped")[0]
    assert "rent" in answer.sentence and "€" in answer.sentence
    assert [
        word for word in ("“y”", "region[", "“age”", "“treated", "“west”") if word in seen
    ] == []


def test_an_effect_is_per_the_step_that_was_asked():
    answer = study("effect", effect="age", adjust=[], codebook=BOOK).run()
    assert answer.sentence.startswith("Each 100 m of distance goes with a mean rent")
    slope = fit(SMALL, BIG, "y", ["age"], rule="recalibrated").coef["age"]
    assert ends(answer)[0] == pytest.approx(100 * slope)


def test_values_come_in_their_order_and_downloads_keep_their_codes():
    answer = study("subgroups", codebook=BOOK).run()
    assert answer.table.region.tolist() == ["west", "east", "north"]
    assert answer.plot().layout.yaxis.ticktext[0] == "Tenants (20)"
    assert study("effect", codebook=BOOK).run().sentence.startswith("Compared with tenants, owners")


def test_codes_for_no_answer_and_the_kind_reach_the_fit():
    small, big = (one.assign(age=(one.age // 15).mask(one.index == 0, -9)) for one in (SMALL, BIG))
    book = {"age": {"missing": [-9], "kind": "category"}}
    expected = fit(small, big, "y", ["age"], missing=[-9], categories=["age"], rule="recalibrated")
    found = study("predictions", small, big, adjust=["age"], codebook=book).run()
    assert found.result.coef.to_dict() == pytest.approx(expected.coef.to_dict())


@pytest.mark.parametrize("write", [pyreadstat.write_dta, pyreadstat.write_sav])
def test_it_starts_from_what_the_file_says(write, tmp_path):
    labels = {"region": {1: "West", 2: "North", 3: "East"}}
    for name, table in (("small", SMALL), ("big", BIG)):
        coded = table[["y"]].assign(region=table.region.map({"west": 1, "north": 2, "east": 3}))
        write(
            coded,
            str(tmp_path / name),
            column_labels={"y": "Monthly rent"},
            variable_value_labels=labels,
        )
    tables = tmp_path / "small", tmp_path / "big"
    answer = study("subgroups", *tables).run()
    assert answer.table.region.tolist() == ["West", "North", "East"]
    assert "Monthly rent" in answer.sentence and "Monthly rent" in answer.plot().layout.title.text
    assert "region[East]" not in fit(*tables, "y").coef  # the released baseline stays


def test_a_frames_ordered_categories_give_the_order():
    kind = pd.CategoricalDtype(["north", "west", "east"], ordered=True)
    small, big = (table.astype({"region": kind}) for table in (SMALL, BIG))
    assert study("subgroups", small, big).run().table.region.tolist() == list(kind.categories)
    assert (
        Study.propose(small, big, response="y", question="effect", effect="region").control
        == "north"
    )


@pytest.mark.parametrize(
    ("entry", "nouns"),
    [
        ({"label": "Hospital"}, ("hospital", "hospitals")),
        ({"label": "county"}, ("county", "counties")),
        ({"label": "x", "unit": "parishes"}, ("parish", "parishes")),
        ({"label": "Provider number"}, ("group", "groups")),
    ],
)
def test_what_groups_are_called(entry, nouns):
    assert Codebook({"g": entry}).nouns("g") == nouns
