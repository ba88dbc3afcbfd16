import streamlit as st

from core.drawing.menus import rule_explanation, rule_label
from core.teaching.show.menus import EXACT_RULES
from core.teaching.show.rules import standings_html
from pages import scenes
from pages.widgets import controls, figure_row, settings, stage
from pages.widgets.questions import ask
from pages.words import formulas, intros, questions

stage.heading("What if the bias is unknown?", intros.WEIGHTS)
with stage.controls():
    controls.main_sliders()
controls.sidebar()
controls.rule_menu("rules", EXACT_RULES)
view, values = controls.view(), settings.current()
figure_row.live("reading")
figure_row.live("main")
stage.end()

explained = dict.fromkeys([*values["rules"], *scenes.deciding(values)])
st.markdown("\n".join(f"- **{rule_label(rule)}.** {rule_explanation(rule)}" for rule in explained))
st.caption(
    "The L2 oracle takes the best fixed weight. The L1 oracle takes the best cap on the move, and "
    "is known only for d = 1."
)
ask(questions.WEIGHTS)

st.header(f"The rules at relative bias {view.bias:g}", anchor=False)
st.html(standings_html(scenes.standings(values), view.unit))
st.caption(
    "The effective size is how many rows the small sample alone would need to do as well. "
    "The worst case is over all biases, also beyond the figure."
)

st.header("How does each rule decide?", anchor=False)
figure_row.live("gap")
st.expander("Why the bootstrap lands on the plug-in weight").markdown(formulas.BOOTSTRAP)
