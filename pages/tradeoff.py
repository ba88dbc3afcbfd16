import streamlit as st

from pages.widgets import controls, frame, settings
from pages.widgets.questions import ask
from pages.words import formulas, intros, questions

with st.container(horizontal=True, vertical_alignment="center", key="heading"):
    st.title("How much should I borrow?", anchor=False, width="content")
    st.page_link("story.py", label="New here? Start with the story", icon=":material/school:")
st.container(key="intro").markdown(intros.TRADEOFF)
controls.presets()
controls.scenario_controls()

with st.container(horizontal=True, vertical_alignment="bottom", gap="medium", key="controls"):
    controls.slider("weight", "Weight on the small sample, ω", [step / 100 for step in range(101)])
    again = {"seed": settings.get("seed") + 1}
    st.button("Draw new samples", on_click=settings.update, args=(again,))
frame.live("reading")
frame.live("main")
frame.live("wins")
ask(questions.TRADEOFF)

st.header("What is the big sample worth?", anchor=False)
st.markdown(
    "These figures hold the bias fixed in the response's own units, and then the big sample adds "
    "the same number of rows at any n. The slider's bias is in standard errors, which shrink as n "
    "grows: so raising n there also shrinks the real bias, and the count rises."
)
frame.live("rows")
frame.live("worth")
st.expander("The formulas").markdown(formulas.TRADEOFF)
