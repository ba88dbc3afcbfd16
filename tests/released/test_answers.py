"""A program written against a release gets the same answers. New keys and columns may join them."""

import json
from pathlib import Path

import pytest

from .calls import CALLS, plain

ANSWERS = json.loads(Path(__file__).with_name("answers.json").read_text("utf-8"))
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


@pytest.mark.parametrize("call", ANSWERS)
def test_the_answer_is_the_released_one(call):
    assert list(differences(plain(CALLS[call]()), ANSWERS[call], call)) == []


def test_the_comparison_sees_each_kind_of_change():
    released = {"a": [1.0, "x"], "b": 2, "c": [1]}
    assert len(list(differences({"a": [1.001, "y"], "c": [1, 1]}, released, ""))) == 4
