import streamlit as st

from pages.widgets import controls, figure_row, settings, stage
from pages.widgets.questions import ask
from pages.words import formulas, intros, questions

stage.heading("L2 or L1?", intros.PENALTIES)
with stage.controls():
    controls.main_sliders()
    shown = settings.get("reveal")
    flip = {"reveal": None if shown else 1}
    st.button(
        "Hide best λ" if shown else "Show best λ", "best", on_click=settings.update, args=(flip,)
    )
controls.sidebar()
st.sidebar.caption("Here d is fixed at 1: the L1 risk is known only for one mean.")
controls.view(d=1)
figure_row.live("reading")
figure_row.live("main")
stage.end()

st.markdown(
    "L2 moves the estimate by a share of the gap between the means. L1 moves it as pooling all the "
    "rows would while the gap is small, and then no further."
)
ask(questions.PENALTIES)

st.header("Which oracle wins?", anchor=False)
st.markdown("An *oracle* knows the bias, and so can give its penalty the best strength.")
figure_row.live("oracles")
st.expander("The formulas").markdown(formulas.PENALTIES)
