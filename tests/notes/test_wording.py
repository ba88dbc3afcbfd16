import pickle
import re

import pytest

from core import InputError, fit
from core.notes import Refusal, Remarks, info, warning
from core.notes.cures import CURES
from core.notes.wording import TEMPLATES
from tests.samples import pair

SENTINEL = warning("sentinel", "age", [3], value=-999.0)


@pytest.mark.parametrize(
    ("voice", "cure"),
    [("python", "missing=[-999]."), ("command", "--missing -999."), ("page", "under No answer.")],
)
def test_a_cure_is_worded_for_its_reader(voice, cure):
    assert Remarks([SENTINEL], voice).each[0].endswith(cure)


def test_each_cure_is_used_and_only_pythons_names_an_argument():
    assert set(re.findall(r"\{cure:(\w+)", " ".join(TEMPLATES.values()))) == CURES.keys()
    others = [text for cure in CURES.values() for text in (cure.command, cure.page)]
    assert [text for text in [*others, *TEMPLATES.values()] if re.search(r"[a-z]=|t_p", text)] == []


def test_a_users_braces_stay_text():
    note = info("weighted", "{cure:binary} {0}")
    assert "“{cure:binary} {0}”" in Remarks([note]).each[0]


def test_a_refusal_keeps_its_note_through_a_pickle():
    small, big = pair()
    with pytest.raises(InputError, match='gaps="keep"') as caught:
        fit(small.assign(age=small.age.mask(small.index > 1)), big, "y", ["age"])
    again = pickle.loads(pickle.dumps(caught.value))
    assert isinstance(again, Refusal) and str(again) == str(caught.value)
    assert again.worded("page").endswith("under Advanced.")
