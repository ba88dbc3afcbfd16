import streamlit as st

from pages.widgets import controls, figure_row, settings, stage
from pages.widgets.questions import ask
from pages.words import formulas, intros, questions

stage.heading(intros.TITLES["tradeoff"], intros.TRADEOFF, link=True)
with stage.controls():
    controls.main_sliders()
controls.sidebar()
controls.view()
figure_row.live("reading")
figure_row.live("main")
stage.end()

again = {"seed": settings.get("seed") + 1}
st.button("Draw new samples", on_click=settings.update, args=(again,))
figure_row.live("wins")
ask(questions.TRADEOFF)

st.header("What is the big sample worth?", anchor=False)
st.markdown(
    "These figures hold the bias fixed in the response's own units, and then the big sample adds "
    "the same number of rows at any n. The slider's bias is in standard errors, which shrink as n "
    "grows: so raising n there also shrinks the real bias, and the count rises."
)
figure_row.live("rows")
figure_row.live("worth")
st.expander("The formulas").markdown(formulas.TRADEOFF)
