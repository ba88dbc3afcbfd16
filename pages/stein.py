import streamlit as st

from pages.widgets import controls, figure_row, settings, stage
from pages.widgets.questions import ask
from pages.words import formulas, intros, questions

LAST_PLAYED = 12

stage.heading(intros.TITLES["stein"], intros.STEIN)
with stage.controls():
    controls.main_sliders()
    figure_row.player("d", min(LAST_PLAYED, settings.get("n") - 1, settings.get("N") - 1))
controls.sidebar()
view = controls.view()
figure_row.live("reading")
figure_row.live("main")
# A lesson starts at one coefficient, and what follows tells how many it takes.
told = view.scenario.d > 1 or stage.revealed(view)
stage.end()

ask(questions.STEIN)
st.header("Where does borrowing never lose?", anchor=False)
if not told:
    st.markdown("Make a guess, and then raise d.")
    stage.reveal_button("Show the map")
    st.stop()
figure_row.live("map")
st.markdown(formulas.PROOFS)
st.page_link(
    "groups.py",
    label="See it on real data: 18 batters' first 45 at-bats, and the rest of their season",
    query_params={"example": "batting"},
    icon=":material/arrow_forward:",
)
st.expander("The formulas").markdown(formulas.STEIN)
