from collections.abc import Mapping
from typing import Any

import streamlit as st

from core.figures.teaching import sentences, stein
from pages.widgets import controls, frame, settings
from pages.widgets.questions import ask
from pages.words import formulas, questions


def played(change: Mapping[str, Any]) -> None:
    st.session_state.play = change.get("play")
    settings.update(change)


st.title("When is ignoring the big sample always a mistake?", anchor=False)
controls.presets()
view = controls.scenario_controls() or st.stop()
with st.sidebar:
    h = controls.slider(
        "h",
        "Extra caution, h",
        [0.0, *controls.ladder(0.1, 1000, (1, 2, 5))],
        help="The theorem lets any h ≥ 0 be added to the squared gap. Here it is a multiple of the "
        "big fit's estimated variance: 1 is the plug-in weight.",
    )

frame.reading(sentences.stein(view, h))
motion = stein.playing(view, h, st.session_state.pop("play", None))
frame.show(*stein.pair(view, h), motion=motion, on_change=played)
st.markdown(
    "*Weighting* is data enrichment with one weight for all coefficients. At a large gap it moves "
    "by a share in proportion to d, and James–Stein to d − 2: so James–Stein borrows less."
)
ask(questions.STEIN)

st.header("Where does borrowing never lose?", anchor=False)
frame.show(stein.worst_cases(view, h))
st.markdown(formulas.PROOFS)
st.expander("The formulas").markdown(formulas.STEIN)
