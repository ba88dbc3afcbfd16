"""What must hold on any page."""

import base64
import json
import re

import numpy as np
import pandas as pd

from pages.widgets.settings import SETTINGS

NONSENSE = ["banana", "-1", "nan", "1e999x", "<b>"]


def floats(packed):
    if isinstance(packed, list):
        return np.array(packed, dtype=float)
    return np.frombuffer(base64.b64decode(packed["bdata"]))


def check(visit):
    errors = [box.value for box in visit.app.error if "this way hurt" not in box.value]
    assert not errors, errors
    assert not re.search(r"\b(nan|inf|None)\b|–%", visit.text)
    for figure in visit.figures.values():
        json.dumps(figure.payload(), allow_nan=False)
        assert figure.title and figure.subtitle and figure.caption
        assert sum(np.isfinite(floats(trace["y"])).sum() for trace in figure.data) > 2
        assert not re.search(r"\bnan\b", json.dumps(figure.plotly()["layout"]))


def check_code(figures):
    assert len(figures) >= 2
    for figure in figures.values():
        run = {}
        exec(figure.numbers.code, run)
        pd.testing.assert_frame_equal(run["table"], figure.numbers.table)


def check_nonsense(visit, page, nonsense):
    usual, odd = visit(page), visit(page, **dict.fromkeys(SETTINGS, nonsense))
    assert odd.text == usual.text and odd.app.query_params == {}
