import streamlit as st

from core.figures.teaching import sentences, tradeoff
from pages.widgets import controls, frame, settings
from pages.widgets.questions import ask
from pages.words import formulas, questions

st.title("How much should I borrow?", anchor=False)
controls.presets()
view = controls.scenario_controls() or st.stop()
weight, seed = settings.get("weight"), settings.get("seed")

frame.reading(sentences.tradeoff(view))
frame.show(
    tradeoff.balance(view, weight),
    tradeoff.scatter(view, weight, seed),
    motion=tradeoff.scrubbing(view, weight, seed),
)
ask(questions.TRADEOFF)

st.header("What is the big sample worth?", anchor=False)
st.markdown(
    "Hold the bias fixed in the response's own units, and let the samples grow. The big one adds "
    "the same number of rows whatever n is, so it matters most when n is small."
)
frame.show(*tradeoff.worth(view))
st.expander("The formulas").markdown(formulas.TRADEOFF)
