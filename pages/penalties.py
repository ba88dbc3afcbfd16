import streamlit as st

from core import risk
from core.figures.numbers import Biases, compute
from core.figures.teaching import penalties, rules, sentences
from pages.widgets import controls, frame
from pages.widgets.questions import ask
from pages.words import formulas, questions

st.title("L2 or L1?", anchor=False)
controls.presets()
one_mean = {"d": (1, "Fixed at 1 here: the L1 risk is known only for one mean.")}
view = controls.scenario_controls(fixed=one_mean) or st.stop()

frame.reading(sentences.penalties(view))
frame.show(penalties.moves(view), penalties.strengths(view))
ask(questions.PENALTIES)

st.header("Which oracle wins?", anchor=False)
numbers = compute(risk, view.scenario, Biases(161), ("small_only", "oracle", "oracle_l1"))
frame.show(rules.against_bias(view, numbers, "Each penalty at its best λ", top=1.2, height=300))
st.expander("The formulas").markdown(formulas.PENALTIES)
