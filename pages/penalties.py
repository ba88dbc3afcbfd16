import streamlit as st

from pages.widgets import controls, frame
from pages.widgets.questions import ask
from pages.words import formulas, intros, questions

st.title("L2 or L1?", anchor=False)
st.container(key="intro").markdown(intros.PENALTIES)
controls.presets()
controls.scenario_controls(fixed={"d": (1, "Fixed at 1: the L1 risk is known only for one mean.")})

frame.live("reading")
frame.live("main")
st.markdown(
    "L2 moves the estimate by a share of the gap between the means. L1 moves it as pooling all the "
    "rows would while the gap is small, and then no further."
)
ask(questions.PENALTIES)

st.header("Which oracle wins?", anchor=False)
st.markdown("An *oracle* knows the bias, and so can give its penalty the best strength.")
frame.live("oracles")
st.expander("The formulas").markdown(formulas.PENALTIES)
