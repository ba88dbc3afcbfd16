"""What a study shows and saves for each row to predict."""

import re

import numpy as np
import pandas as pd
import pytest

from core import fit_groups
from core.study.regressions import SHOWN_ROWS
from core.study.study import run

from .made import BIG, SMALL, study


def test_an_odd_row_is_shown_wherever_it_stands_and_with_its_identifier():
    rows = pd.concat([BIG] * 2, ignore_index=True)[["age", "region"]].assign(a=1, b=2, c=3, d=4)
    rows["case_id"] = [f"case {at}" for at in rows.index]
    rows.loc[rows.index[-1], "age"] = 900
    assert len(rows) > SHOWN_ROWS
    shown = run(study("predictions", rows=rows)).result.shown()
    assert re.findall(r"<th\b[^>]*>([^<]*)", shown)[:2] == ["Row", "case_id"]
    assert f"case {len(rows) - 1}<" in shown and f"case {len(rows) - 2}<" not in shown


def test_after_a_log_the_download_leads_with_what_is_shown():
    small, big = (table.assign(y=np.exp(table.y / 3)) for table in (SMALL, BIG))
    found = run(study("predictions", small, big, logs=["y"], rows=small[["age", "region"]])).result
    saved = found.saved()
    assert saved.columns[2] == "predicted y, as shown (median)"
    assert saved.iloc[:, 2].tolist() == pytest.approx(found.table["estimate"].tolist())
    assert saved["prediction"].tolist() == pytest.approx(np.log(saved.iloc[:, 2]).tolist())


def test_an_unseen_group_has_a_note_in_its_row():
    rows = BIG[:2].assign(region=[BIG.region[0], "Atlantis"])
    notes = fit_groups(BIG, "region", "y", ["age"]).predictions(rows, warn=False).prediction_note
    assert notes[0] == "" and "never seen" in notes[1]
