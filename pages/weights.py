import streamlit as st

from core import curves, risk
from core.figures.menus import EXACT_RULES, rule_explanation, rule_label
from core.figures.numbers import Biases, compute
from core.figures.teaching import rules, sentences
from pages.widgets import controls, frame, settings
from pages.widgets.questions import ask
from pages.words import formulas, questions

st.title("What if the bias is unknown?", anchor=False)
controls.presets()
view = controls.scenario_controls() or st.stop()
chosen = controls.rule_menu("rules", EXACT_RULES)
oracles = ("oracle", "oracle_l1") if view.scenario.d == 1 else ("oracle",)
drawn = ("small_only", *oracles, *chosen)
standings = compute(curves.standings, view.scenario, view.bias, drawn)

frame.reading(sentences.weights(view, standings))
numbers = compute(risk, view.scenario, Biases(161), drawn)
frame.show(rules.against_bias(view, numbers, "What each rule gains, and what it risks", top=2.5))
if view.scenario.d > 1:
    st.caption("The L1 oracle is known only for d = 1.")
ask(questions.WEIGHTS)

st.header(f"The rules at relative bias {view.bias:g}", anchor=False)
st.html(rules.standings_html(standings, view.unit))
st.caption(
    "The effective size is how many rows the small sample alone would need to do as well. "
    "The worst case is over all biases, also beyond the figure."
)

st.header("How does each rule decide?", anchor=False)
deciding = [rule for rule in chosen if rule != "pooled"] or settings.SETTINGS["rules"].default[1:]
frame.show(rules.against_gap(view, deciding, "The wider the gap, the less is borrowed"))
st.markdown("\n".join(f"- **{rule_label(rule)}.** {rule_explanation(rule)}" for rule in deciding))
st.expander("Why the bootstrap lands on the plug-in weight").markdown(formulas.BOOTSTRAP)
