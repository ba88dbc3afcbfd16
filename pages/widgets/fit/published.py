"""A published table in place of the big sample: how it is given, and how its lines are matched."""

import hashlib
from collections import Counter
from typing import Any

import streamlit as st

from core import Published, TableFile
from core.drawing.menus import FAMILIES
from core.errors import count, listing, quote
from core.pair.show.published import LACKED, Matches, corrected, is_doubtful, matches, settled
from pages.widgets import kept, uploads
from pages.widgets.memory import remember
from pages.widgets.plain import plain
from pages.widgets.uploads import Upload

WIDTH = 270  # pixels, for each line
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


def confirm(
    model: Published, small: object, key: str, response: str, family: dict[str, Any]
) -> tuple[Published, list[str]] | str:
    """The model in the small sample's names, with its columns; or what has still to be said."""
    kind = FAMILIES[family["family"]]
    roles = [name for role, name in family.items() if role not in ("family", "event")]
    found = remember(
        "matches", (key, response, roles), lambda: matches(model, small, [response, *roles])
    )
    said, doubtful = kept.chosen(), is_doubtful(model, kind)
    asks = (doubtful and said.get(f"ratios_{key}") is None) or any(
        said.get(f"match_{key}_{term}") is None for term in found.nearest
    )
    with st.expander(f"The published table: check its {count(len(model.coef), 'line')}", asks):
        if doubtful:
            answers = {
                f"{kind.words.ratio.capitalize()}s": True,
                "Coefficients (their logs)": False,
            }
            label = "The published numbers are"
            answer = kept.one(label, answers, f"ratios_{key}", None, st.radio, horizontal=True)
            if answer is None:
                return f"Say whether the published numbers are {kind.words.ratio}s or coefficients."
            model = settled(model, kind, answers[answer])
        with st.container(horizontal=True, vertical_alignment="bottom"):
            chosen = {term: _line(model, term, found, key) for term in model.coef}
            usual = f"{model.N:,}" if model.N else "Not known"
            typed = kept.text("Its sample size", f"size_{key}", placeholder=usual, width=WIDTH)
    digits = typed.replace(",", "").replace(" ", "")
    if digits and not (digits.isdecimal() and len(digits) < 13):
        return "Give the published model's sample size as a whole number."
    if question := _open_question(chosen, found):
        return plain(question)
    columns = dict.fromkeys(name for match in chosen.values() for name in found.choices[match])
    return corrected(model, chosen, int(digits) if digits else model.N), list(columns)


def _line(model: Published, term: str, found: Matches, key: str) -> Any:
    options, match = list(found.choices), found.found[term]
    error = f", SE {model.se[term]:.2g}" if term in model.se else ""
    return kept.one(
        f"**{plain(term)}**: coefficient {model.coef[term]:.3g}{error}",
        options,
        f"match_{key}_{term}",
        None if match is None else options.index(match),
        placeholder="Which of your columns?",
        width=WIDTH,
    )


def _open_question(chosen: dict[str, str | None], found: Matches) -> str:
    for term, match in chosen.items():
        if match is None:
            return (
                f"The published term {quote(term)} matches no column. Say which it is (nearest: "
                f"{listing(found.nearest.get(term, ()))}), or that it is not in your data."
            )
    twice = [to for to, size in Counter(chosen.values()).items() if size > 1 and to != LACKED]
    return f"Two published lines are matched to {quote(twice[0])}. Change one." if twice else ""
