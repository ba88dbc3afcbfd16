"""A program written against a release gets the same answers. New keys and columns may join them."""

import json
import re
from pathlib import Path

import pytest

from . import calls, calls_1_1, calls_1_3
from .calls import plain

RELEASES = {
    "1.0": (calls.CALLS, "answers.json"),
    "1.1": (calls_1_1.CALLS, "answers_1_1.json"),
    "1.3": (calls_1_3.CALLS, "answers_1_3.json"),
}
CASES = [
    pytest.param(name, made[name], answer, id=f"{release}, {name}")
    for release, (made, file) in RELEASES.items()
    for name, answer in json.loads(Path(__file__).with_name(file).read_text("utf-8")).items()
]
# A count's dispersion was estimated at the fitted values, so that one large count could steer the
# fit. What rests on it is corrected. Estimates at a fixed λ, and the small sample's own, stay.
CORRECTED = {
    "count, recalibrated": ["rule", "lam", "tau", "n", "N"],
    "count, default": ["rule", "lam", "tau", "n", "N"],
    "count, fixed": ["coef", "gamma", "rule", "lam", "df", "tau", "n", "N", "predict"],
}
ALONE = r"is gone|intervals.columns.small(_low|_high)?\["
# The weak prior of a held-out fit that separates depended on the baseline.
ON_THE_BASELINE = {"binary, recalibrated": ".verdict.table."}
NEW_WARNINGS = ["so its own fit is mostly noise"]


def differences(found, released, place):
    if isinstance(released, dict):
        for key, value in released.items():
            if key in found:
                yield from differences(found[key], value, f"{place}.{key}")
            else:
                yield f"{place}.{key} is gone"
    elif place.endswith((".notes", ".warnings")) and len(found) > len(released):
        older = [note for note in found if not any(words in note for words in NEW_WARNINGS)]
        if older != released:
            yield f"{place} is {found!r}, and was {released!r}"
    elif isinstance(released, list) and len(found) == len(released):
        for index, value in enumerate(released):
            yield from differences(found[index], value, f"{place}[{index}]")
    elif isinstance(released, float):
        if found != pytest.approx(released, rel=1e-5, abs=1e-9):
            yield f"{place} is {found}, and was {released}"
    elif found != released:
        yield f"{place} is {found!r}, and was {released!r}"


@pytest.mark.parametrize(("name", "call", "answer"), CASES)
def test_the_answer_is_the_released_one(name, call, answer):
    found = list(differences(plain(call()), answer, ""))
    if name in CORRECTED:
        kept = tuple(f".{key}{end}" for key in CORRECTED[name] for end in ".[ ")
        found = [text for text in found if text.startswith(kept) or re.search(ALONE, text)]
    assert [text for text in found if not text.startswith(ON_THE_BASELINE.get(name, " "))] == []


def test_the_comparison_sees_each_kind_of_change():
    released = {"a": [1.0, "x"], "b": 2, "c": [1]}
    assert len(list(differences({"a": [1.001, "y"], "c": [1, 1]}, released, ""))) == 4
