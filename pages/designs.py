from contextlib import suppress

import streamlit as st

from core import InputError
from core.drawing import tables
from core.drawing.menus import rule_explanation, rule_label
from core.teaching.show import designs
from core.teaching.show.menus import DESIGNS, SIMULATED_RULES
from pages import scenes
from pages.widgets import controls, downloads, figure_row, jobs, settings, stage
from pages.widgets.questions import ask
from pages.words import formulas, intros, questions

stage.heading("What if the predictors differ too?", intros.designs(settings.get("design")))
with stage.controls():
    controls.main_sliders()
st.sidebar.selectbox(
    "Design", DESIGNS, format_func=intros.DESIGN_NAMES.__getitem__, **settings.bound("design")
)
controls.sidebar()
compared = controls.rule_menu("compare", SIMULATED_RULES)
with st.sidebar:
    replicates = controls.slider("replicates", "Replicates", [500, 2000, 10_000, 40_000, 100_000])
controls.view()

values = settings.current()
done, _ = jobs.simulation(*scenes.simulation_of(values)).advance()
if pinned := settings.pinned("designs", values):
    with suppress(InputError):  # a link can pin settings that make no scenario
        done = min(done, jobs.simulation(*scenes.simulation_of(pinned)).advance()[0])
figure_row.live("reading")
figure_row.live("main")
if stage.presenting() and done < replicates:
    st.rerun()
stage.end()

progress = st.empty()
if done < replicates:
    progress.progress(done / replicates, f"A rough answer so far: {done:,} of {replicates:,}")
explained = ("oracle", *compared)
st.markdown("\n".join(f"- **{rule_label(rule)}.** {rule_explanation(rule)}" for rule in explained))
ask(questions.DESIGNS)

st.header("How much is bias, and how much variance?", anchor=False)
figure_row.live("parts")

st.header("What does one design look like?", anchor=False)
st.markdown(
    "Along each direction, ν is the big fit's variance over the small one's. λ is the strength of "
    "the borrowing, and the *degrees of freedom* count the coefficients left to the small sample."
)
another = {"seed": settings.get("seed") + 1}
st.button("Draw another design", on_click=settings.update, args=(another,))
figure_row.live("design")
figure_row.live("error")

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
