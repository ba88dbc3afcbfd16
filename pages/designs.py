import streamlit as st

from core.drawing import tables
from core.drawing.menus import rule_explanation, rule_label
from core.teaching.show import designs
from core.teaching.show.menus import DESIGNS, SIMULATED_RULES
from pages import scenes
from pages.widgets import controls, downloads, frame, jobs, settings
from pages.widgets.questions import ask
from pages.words import formulas, intros, questions

st.title("What if the predictors differ too?", anchor=False)
st.container(key="intro").markdown(intros.DESIGNS)
controls.presets()
st.sidebar.selectbox("Design", DESIGNS, format_func=str.title, **settings.bound("design"))
controls.scenario_controls()
compared = controls.rule_menu("compare", SIMULATED_RULES)
with st.sidebar:
    replicates = controls.slider("replicates", "Replicates", [500, 2000, 10_000, 40_000, 100_000])

job = jobs.simulation(*scenes.simulation_of(settings.current()))
done, _ = job.advance()
frame.live("reading")
frame.live("main")
progress = st.empty()
if done < replicates:
    progress.progress(done / replicates, f"A rough answer so far: {done:,} of {replicates:,}")
st.markdown("\n".join(f"- **{rule_label(rule)}.** {rule_explanation(rule)}" for rule in compared))
ask(questions.DESIGNS)

st.header("How much is bias, and how much variance?", anchor=False)
frame.live("parts")

st.header("What does one design look like?", anchor=False)
st.markdown(
    "Along each direction, ν is the big fit's variance over the small one's. λ is the strength of "
    "the borrowing, and the *degrees of freedom* count the coefficients left to the small sample."
)
another = {"seed": settings.get("seed") + 1}
st.button("Draw another design", on_click=settings.update, args=(another,))
frame.live("design")
frame.live("error")

st.header("Does the paper's Table 1 hold up?", anchor=False)
table_job = jobs.table1()
columns, computed = table_job.advance() if done >= replicates else table_job.state
st.html(tables.html(designs.table1(computed), "Table 1, computed and published"))
if columns < table_job.goal:
    st.progress(columns / table_job.goal, "Computing the table")
else:
    downloads.table("Download Table 1", lambda: computed, "table1.csv")
st.markdown(formulas.TABLE1)
st.expander("The designs and formulas").markdown(formulas.DESIGNS)

if done < replicates or columns < table_job.goal:
    st.rerun()
