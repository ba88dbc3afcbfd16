import streamlit as st

from core.drawing.menus import rule_explanation, rule_label
from core.teaching.show.menus import EXACT_RULES
from core.teaching.show.rules import standings_html
from pages import scenes
from pages.widgets import controls, frame, settings
from pages.widgets.questions import ask
from pages.words import formulas, intros, questions

st.title("What if the bias is unknown?", anchor=False)
st.container(key="intro").markdown(intros.WEIGHTS)
controls.presets()
view = controls.scenario_controls()
controls.rule_menu("rules", EXACT_RULES)
values = settings.current()

frame.live("reading")
frame.live("main")
deciding = scenes.deciding(values)
st.markdown("\n".join(f"- **{rule_label(rule)}.** {rule_explanation(rule)}" for rule in deciding))
st.caption(
    "The L2 oracle takes the best fixed weight. The L1 oracle takes the best cap on the move, and "
    "is known only for d = 1. CV is cross-validation."
)
ask(questions.WEIGHTS)

st.header(f"The rules at relative bias {view.bias:g}", anchor=False)
st.html(standings_html(scenes.standings(values), view.unit))
st.caption(
    "The effective size is how many rows the small sample alone would need to do as well. "
    "The worst case is over all biases, also beyond the figure."
)

st.header("How does each rule decide?", anchor=False)
frame.live("gap")
st.expander("Why the bootstrap lands on the plug-in weight").markdown(formulas.BOOTSTRAP)
