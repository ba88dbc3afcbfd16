"""Cells that could be misread. Each gives the fit of its tidy twin, or a warning that names it."""

import re
from contextlib import nullcontext
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from core import InputError, fit, read_table, summarize
from core.notes.wording import TEMPLATES
from tests.samples import csv


def made(rows, seed, values):
    rng = np.random.default_rng(seed)
    x = rng.permutation(np.resize(values, rows))
    age = rng.integers(20, 70, rows)
    effect = pd.factorize(x, sort=True)[0] % 7
    return pd.DataFrame(
        {"x": x, "age": age, "y": (age / 10 + effect + rng.normal(size=rows)).round(3)}
    )


def both(values):
    return made(40, 0, values), made(300, 1, values)


def fitted(frames, spell=None, **options):
    written = [f.assign(x=f.x.map(spell)) if spell else f for f in frames]
    return fit(*(csv(frame).encode() for frame in written), "y", **options)


def warns(result, *words):
    return any(all(word in text for word in words) for text in result.warnings)


LIKERT = {1: "1 - Not at all", 7: "7 - Very much"}
QUANTITIES = {
    "bottom code": (range(1939, 1975), lambda v: "1939-" if v == 1939 else v, "or less"),
    "trailing minus": (range(-9, 9), lambda v: f"{-v}-" if v < 0 else v, "as a minus"),
    "brackets": (range(-9, 9), lambda v: f"({-v})" if v < 0 else v, "as negative"),
    "labelled ends": (range(1, 8), lambda v: LIKERT.get(v, v), "labelled point"),
    "label first": (range(1, 8), lambda v: "Very much (7)" if v == 7 else v, "labelled point"),
    "h:mm": (range(50, 200, 7), lambda v: f"{v // 60}:{v % 60:02}", "durations"),
    "h and min": (range(61, 200, 7), lambda v: f"{v // 60}h {v % 60}min", "durations"),
    "a letter": (range(1, 30), lambda v: f"{v}q", "taken to be a unit"),
    "ticks": ([0, 1, 1], lambda v: "x" if v else "", "checkbox"),
    "its own name": ([0, 1, 1], lambda v: "member" if v else "", "checkbox"),
}


@pytest.mark.parametrize("case", QUANTITIES)
def test_a_quantity_stays_one_and_the_guess_is_a_warning(case):
    values, spell, words = QUANTITIES[case]
    frames = both(list(values))
    result = fitted(frames, spell)
    assert (result.n, result.N) == (40, 300) and warns(result, "“x”", words)
    assert result.coef.to_dict() == pytest.approx(fitted(frames).coef.to_dict())


def test_timedeltas_are_minutes():
    frames = both(range(50, 200, 7))
    timed = [frame.assign(x=pd.to_timedelta(frame.x, unit="min")) for frame in frames]
    assert fit(*timed, "y").coef.to_dict() == pytest.approx(fitted(frames).coef.to_dict())


CODES = {
    "zip": (["01002", "02139", "10001"], "leading zeros"),
    "padded apart": (["01", "1", "001"], "leading zeros"),
    "lists": (["1", "2", "3", "1,2", "2,3"], "lists of codes"),
    "long lists": (["1", "2", "1,2", "1,2,3"], None),
    "signs": (["+", "-"], None),
}


@pytest.mark.parametrize("case", CODES)
@pytest.mark.parametrize("read_first", [False, True])
def test_codes_stay_distinct_codes(case, read_first):
    values, words = CODES[case]
    frames = both(values)
    files = [csv(frame).encode() for frame in frames]
    result = fit(*(map(read_table, files) if read_first else files), "y", lam=0)
    own = frames[0]
    x = np.column_stack([pd.get_dummies(own.x), own.age]).astype(float)
    assert len(result.coef) == len(values) + 1 and result.n == 40
    assert result.predict(files[0]) == pytest.approx(x @ np.linalg.lstsq(x, own.y)[0])
    assert warns(result, words) if words else not result.warnings


def test_halves_with_a_decimal_comma_are_no_lists():
    frames = both([1, 1.5, 2, 2.5, 3])
    files = [csv(f, sep=";", decimal=",", float_format="%g").encode() for f in frames]
    assert list(fit(*files, "y").coef.index) == ["Intercept", "x", "age"]


def test_lettered_gaps_among_numbers_are_gaps():
    frames = both(range(8, 20))
    result = fitted(frames, lambda v: {8: ".a", 9: ".b"}.get(v, v))
    tidy = fitted([frame[frame.x > 9] for frame in frames])
    assert result.coef.to_dict() == pytest.approx(tidy.coef.to_dict())
    assert warns(result, "of the small sample's 40 rows", "“x”")


@pytest.mark.parametrize(
    "spell", [lambda v: f"{v} E" if v % 9 == 0 else v, lambda v: v if v % 3 else "supp"]
)
def test_flags_among_numbers_are_never_silent(spell):
    assert warns(fitted(both(range(1, 60)), spell), "“x”")


@pytest.mark.parametrize("how", ["dtype", "option", "small dtype only"])
@pytest.mark.parametrize("values", [["AA", "Aa", "aa"], ["+", "-", "?"], ["345.1", "345.10", "7"]])
def test_declared_categories_are_taken_as_written(how, values):
    small, big = both(values)
    typed = [frame.astype({"x": "category"}) for frame in (small, big)]
    if how == "option":
        result = fitted((small, big), categories=["x"])
    else:
        result = fit(typed[0], typed[1] if how == "dtype" else csv(big).encode(), "y")
    assert (result.n, result.N, len(result.coef)) == (40, 300, 4)
    assert len(set(result.predict({"x": values, "age": [30] * 3}).round(9))) == 3


def test_merging_by_letter_case_is_a_warning():
    assert warns(fitted(both(["AA", "Aa", "aa", "b"])), "“Aa”", "count as one category")


def test_a_named_category_keeps_its_unit_in_a_table_that_lost_it():
    small, big = both(["10 mg", "20 mg", "40 mg"])
    expected = fitted((small, big), categories=["x"])
    result = fit(read_table(csv(small).encode()), csv(big).encode(), "y", categories=["x"])
    assert "x[20 mg]" in result.coef
    assert result.coef.to_dict() == pytest.approx(expected.coef.to_dict())


@pytest.mark.parametrize("words", [("true", "false"), ("Yes", "No"), ("Checked", "Unchecked")])
def test_a_two_word_response_is_one_and_zero(words):
    frames = [frame.assign(y=(frame.y > 7).astype(int)) for frame in both(range(9))]
    worded = [frame.assign(y=frame.y.map({1: words[0], 0: words[1]})) for frame in frames]
    assert fitted(worded).coef.to_dict() == pytest.approx(fitted(frames).coef.to_dict())


@pytest.mark.parametrize("worded", [0, 1])
def test_checked_matches_one(worded):
    frames = both([0, 1])
    mixed = list(frames)
    mixed[worded] = frames[worded].assign(x=frames[worded].x.map({1: "Checked", 0: "Unchecked"}))
    assert fitted(mixed).coef.to_dict() == pytest.approx(fitted(frames).coef.to_dict())


def test_a_repeated_name_matters_only_when_it_is_used():
    frames = both(range(9))
    files = [csv(f.assign(a=1, b=f.age**2)).replace(",a,b", ",done,done").encode() for f in frames]
    result = fit(*files, "y")
    assert result.coef.to_dict() == pytest.approx(fitted(frames).coef.to_dict())
    assert warns(result, "“done”", "shares its name")
    with pytest.raises(InputError, match="“done” occurs more than once"):
        fit(*files, "y", ["done"])


@pytest.mark.parametrize("as_text", [0, 1])
def test_percentages_meet_fractions(as_text):
    frames = both(np.arange(5, 60) / 100)
    mixed = list(frames)
    mixed[as_text] = frames[as_text].assign(x=frames[as_text].x.map("{:.1%}".format))
    result, tidy = fitted(mixed), fitted(frames)
    assert warns(result, "“x”", "percentages")
    with pytest.warns(UserWarning) if not as_text else nullcontext():
        found = result.predict(b"x,age\n30.0%,40\n")
    assert found == pytest.approx(tidy.predict({"x": [0.3], "age": [40]}))


@pytest.mark.parametrize("stored", [lambda f: f.astype("float32"), lambda f: f.round(3)])
def test_shares_that_sum_to_one_but_for_rounding_lose_one(stored):
    rng, frames = np.random.default_rng(0), []
    for rows in (40, 300):
        shares = pd.DataFrame(rng.dirichlet([2, 2, 2], rows), columns=["a", "b", "c"])
        frames.append(stored(shares).assign(y=3 * shares.a + rng.normal(size=rows)))
    result = fit(*frames, "y")
    assert result.coef.to_dict() == pytest.approx(fit(*frames, "y", ["a", "b"]).coef.to_dict())
    assert warns(result, "“c”", "up to rounding")


def test_a_header_of_years():
    frames = [frame.set_axis(["2010", "2015", "2020"], axis=1) + 0.5 for frame in both(range(9))]
    result = fit(*(csv(frame).encode() for frame in frames), "2020")
    assert result.coef.to_dict() == pytest.approx(fit(*frames, "2020").coef.to_dict())


@pytest.mark.parametrize("code", [-999, 9999, 99, -9])
@pytest.mark.parametrize("where", [(0,), (1,), (0, 1)])
def test_a_missing_code_warns_until_it_is_declared(code, where):
    frames = both(range(9))
    coded = [
        f.assign(x=f.x.mask(f.index < 2, code)) if i in where else f for i, f in enumerate(frames)
    ]
    assert warns(fitted(coded), "“x”", f"missing=[{code}]", "row 1")
    tidy = fitted([f[2:] if i in where else f for i, f in enumerate(frames)])
    for missing in ([code], {"X": str(code)}):
        result = fitted(coded, missing=missing)
        assert result.coef.to_dict() == pytest.approx(tidy.coef.to_dict()) and not result.warnings


def test_a_summary_remembers_its_missing_codes():
    small, big = (f.assign(age=f.age.mask(f.index < 2, -999)) for f in both(range(9)))
    result = fit(small, summarize(big, "y", missing=[-999]), "y")
    assert (result.n, result.N) == (38, 298)
    with pytest.warns(UserWarning, match="gap in “age”"):
        assert np.isnan(result.predict(small)[0])


@pytest.mark.parametrize("column", ["age", "y"])
@pytest.mark.parametrize("where", [(0,), (1,), (0, 1)])
def test_a_row_that_dwarfs_the_rest_is_named(column, where):
    frames = list(both(range(9)))
    for side in where:
        frames[side].loc[6, column] *= 100
    result = fitted(frames)
    assert all(warns(result, f"“{column}”", ("small", "big")[side], "row 7") for side in where)


@pytest.mark.parametrize("dropped", [[], [0]])
def test_a_row_that_dominates_within_the_range_is_named(dropped):
    small, big = (frame.assign(y=frame.y + 5 * frame.age) for frame in both(range(9)))
    small.loc[small.age.idxmin(), "y"] = small.y.max()
    small.loc[dropped, "y"] = None
    assert warns(fitted((small, big)), f"Row {small.age.idxmin() + 1} ", "dominates")


def test_clean_pairs_draw_no_warning():
    def clean(rng, rows, digits):
        frame = pd.DataFrame(
            {
                "age": rng.integers(18, 80, rows),
                "group": rng.choice(list("abc"), rows),
                "children": rng.poisson(2, rows),
                "income": rng.lognormal(10, 0.6, rows).round(),
            }
        )
        return frame.assign(y=(frame.age / 9 + 3 * rng.normal(size=rows)).round(digits))

    found = []
    for seed in range(200):
        rng = np.random.default_rng(seed)
        small, big = (clean(rng, rows, seed % 3) for rows in (40, 400))
        found += fit(small, big, "y", list(small.columns[: 1 + seed % 4]), lam=0).warnings[:1]
    assert len(found) <= 2, found


def test_each_kind_of_note_has_its_sentence():
    source = "".join(
        p.read_text("utf-8") for p in (Path(__file__).parents[2] / "core").rglob("*.py")
    )
    kinds = set(re.findall(r'\b(?:info|warning|serious|tell|make)\(\s*"(\w+)"', source))
    assert len(kinds) > 50 and kinds <= TEMPLATES.keys()


@pytest.mark.parametrize("typed", [(), (0,), (1,), (0, 1)])
def test_dates_that_are_named_as_categories_are_categories(typed):
    days = ["2021-03-01", "2021-06-15", "2022-01-31"]
    frames, letters = both(days), fitted(both(days), dict(zip(days, "abc")))
    given = [f.assign(x=pd.to_datetime(f.x)) if k in typed else f for k, f in enumerate(frames)]
    result = fit(*given, "y", categories=["x"])
    assert result.coef.to_numpy() == pytest.approx(letters.coef.to_numpy())
    new = {"x": days, "age": [30] * 3}
    assert result.predict(new) == pytest.approx(letters.predict(new | {"x": list("abc")}))
