import streamlit as st

from pages.widgets import controls, frame
from pages.widgets.questions import ask
from pages.words import formulas, intros, questions

LAST_PLAYED = 12

st.title("When is ignoring the big sample always a mistake?", anchor=False)
st.container(key="intro").markdown(intros.STEIN)
controls.presets()
scenario = controls.scenario_controls().scenario
with st.sidebar:
    controls.slider(
        "h",
        "Extra caution, h",
        [0.0, *controls.ladder(0.1, 1000, (1, 2, 5))],
        help="The theorem lets any h ≥ 0 be added to the squared gap. Here it is a multiple of the "
        "big fit's estimated variance: 1 is the plug-in weight.",
    )

frame.live("reading")
frame.live("main", play={"name": "d", "last": min(LAST_PLAYED, scenario.n - 1, scenario.N - 1)})
st.markdown(
    "*Weighting* is data enrichment with one weight for all coefficients. At a large gap it moves "
    "by a share in proportion to d, and James–Stein to d − 2: so James–Stein borrows less. "
    "*James–Stein+* never moves past the big fit."
)
ask(questions.STEIN)

st.header("Where does borrowing never lose?", anchor=False)
frame.live("map")
st.markdown(formulas.PROOFS)
st.expander("The formulas").markdown(formulas.STEIN)
