"""A published table in place of the big sample: how it is given, and how its lines are matched."""

import hashlib
import math
from collections import Counter
from typing import Any, NamedTuple

import streamlit as st

from core import Published, TableFile
from core.drawing.menus import FAMILIES
from core.errors import count, listing, quote
from core.pair.show import published as show
from core.pair.show.published import LACKED, Line, Matches
from pages.widgets import kept, uploads
from pages.widgets.memory import remember
from pages.widgets.plain import plain
from pages.widgets.uploads import Upload

WIDTH, NUMBER_WIDTH = 270, 150  # pixels
SAMPLE = "age        0.031  (0.004)\nfemale    -0.25   (0.06)\nConstant   1.20   (0.15)\nN = 2,400"


def given() -> Upload | None:
    place = st.container()
    tip = "Text, CSV or a workbook, as a paper, R, Stata or statsmodels prints it."
    if upload := uploads.uploader("published", "Or upload the published table", tip):
        return uploads.with_sheet("published", upload, "the published table")
    with place:
        text = kept.text(
            "Paste the table of coefficients",
            "published_text",
            st.text_area,
            placeholder=SAMPLE,
            height=130,
        )
    if not text.strip():
        return None
    content = text.encode(errors="replace")
    return Upload(TableFile(content, name="pasted table"), hashlib.sha256(content).hexdigest())


class Confirmed(NamedTuple):
    model: Published  # in the small sample's names
    columns: list[str]  # that it needs
    lines: dict[str, Line]


def confirm(
    model: Published, small: object, key: str, response: str, options: dict[str, Any]
) -> Confirmed | str:
    """Or what has still to be said. `options` are `fit`'s, on the family and the logs."""
    kind = FAMILIES[options["family"]]
    if show.is_doubtful(model, kind):
        answers = {f"{kind.words.ratio.capitalize()}s": True, "Coefficients (their logs)": False}
        label = "The published numbers are"
        answer = kept.one(label, answers, f"ratios_{key}", None, st.radio, horizontal=True)
        if answer is None:
            return f"Say whether the published numbers are {kind.words.ratio}s or coefficients."
        model = show.settled(model, kind, answers[answer])
    roles = [name for role, name in options.items() if role not in ("family", "event", "logs")]

    def read() -> tuple[Published, Matches]:
        own = show.in_own_terms(model, small, response, options)
        return own, show.matches(own, small, [response, *roles])

    model, found = remember("matches", (key, repr(model), response, options), read)
    asks = any(kept.chosen().get(f"match_{key}_{term}") is None for term in found.nearest)
    with st.expander(f"Correct the published table: its {count(len(model.coef), 'line')}", asks):
        lines = {term: _line(model, term, found, key) for term in model.coef}
        usual = f"{model.N:,}" if model.N else "Not known"
        typed = kept.text("Its sample size", f"size_{key}", placeholder=usual, width=WIDTH)
    digits = typed.replace(",", "").replace(" ", "")
    if digits and not (digits.isdecimal() and len(digits) < 13):
        return "Give the published model's sample size as a whole number."
    if question := _open_question({term: line.match for term, line in lines.items()}, found):
        return plain(question)
    columns = dict.fromkeys(name for line in lines.values() for name in found.choices[line.match])
    return Confirmed(
        show.corrected(model, lines, int(digits) if digits else model.N), list(columns), lines
    )


def _line(model: Published, term: str, found: Matches, key: str) -> Line:
    options, match = list(found.choices), found.found[term]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = kept.one(
            f"**{plain(term)}**",
            options,
            f"match_{key}_{term}",
            None if match is None else options.index(match),
            placeholder="Which of your columns?",
            width=WIDTH,
        )
        coef = _number("Coefficient", model.coef[term], f"coef_{key}_{term}")
        se = _number("Standard error", model.se.get(term), f"se_{key}_{term}", min_value=0.0)
    return Line(chosen, model.coef[term] if math.isnan(coef) else coef, se)


def _number(label: str, read: float | None, key: str, **more: Any) -> float:
    """A correction holds for the number that it corrected."""
    typed = kept.number(label, f"{key}_{read}", read, format="%g", width=NUMBER_WIDTH, **more)
    return math.nan if typed is None else typed


def _open_question(chosen: dict[str, str], found: Matches) -> str:
    for term, match in chosen.items():
        if not match:
            return (
                f"The published term {quote(term)} matches no column as it stands. Say which it is "
                f"(nearest: {listing(found.nearest.get(term, ()))}), or that it is not in your "
                "data. If its words mean another unit or direction, correct its numbers too."
            )
    twice = [to for to, size in Counter(chosen.values()).items() if size > 1 and to != LACKED]
    return f"Two published lines are matched to {quote(twice[0])}. Change one." if twice else ""
