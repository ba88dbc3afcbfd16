import streamlit as st

from pages import catalog
from pages.widgets import controls, figure_row, settings, stage
from pages.widgets.questions import ask
from pages.words import formulas, intros, questions

values = settings.current()
stage.heading(intros.TITLES["flexibility"], intros.FLEXIBILITY)
with stage.controls():
    controls.switch("method")
    controls.switch("toward")
    controls.main_sliders()
    again = {"seed": values["seed"] + 1}
    st.button("Another sample", on_click=settings.update, args=(again,))
controls.sidebar()
if values["n"] < (least := catalog.PAGES["flexibility"].sliders["n"].steps[0]):
    st.info(f"This curve has 13 coefficients, and needs {least} points. Raise n in the sidebar.")
    st.stop()
stage.revealed(*(values[name] for name in catalog.SETTING_OF.values()))
figure_row.live("reading")
figure_row.live("main", lead=None, together=stage.presenting())
stage.end()

st.markdown(f"{intros.METHODS} {intros.MISFITS}")
st.markdown(intros.CENTRE)
st.page_link("tradeoff.py", label="How much to borrow", icon=":material/arrow_forward:")
ask(questions.FLEXIBILITY)

st.header(intros.TITLES["folds"], anchor=False)
st.markdown(intros.FOLDS)
controls.live_slider("fold", width=420)
figure_row.live("scores")
figure_row.live("folds")

st.header("What happens to the coefficients?", anchor=False)
st.markdown(intros.PATHS)
controls.live_slider("lam", width=420)
figure_row.live("arrivals")
figure_row.live("paths")
st.expander("The model and formulas").markdown(formulas.FLEXIBILITY)
