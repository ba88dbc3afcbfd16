import streamlit as st

from core import risk
from core.figures import tables
from core.figures.menus import DESIGNS, SIMULATED_RULES
from core.figures.numbers import Numbers, code_for
from core.figures.teaching import designs, rules, sentences
from core.figures.teaching.simulations import SIMULATED_BIASES
from pages.widgets import controls, frame, jobs, settings
from pages.widgets.questions import ask
from pages.words import formulas, questions

st.title("What if the predictors differ too?", anchor=False)
controls.presets()
design = st.sidebar.selectbox("Design", DESIGNS, format_func=str.title, **settings.bound("design"))
view = controls.scenario_controls(design) or st.stop()
drawn = ("small_only", "oracle", *controls.rule_menu("compare", SIMULATED_RULES))
with st.sidebar:
    replicates = controls.slider("replicates", "Replicates", [500, 2000, 10_000, 40_000, 100_000])

job = jobs.simulation(view.scenario, drawn, replicates)
done, table = job.advance()
code = code_for(risk, view.scenario, SIMULATED_BIASES, drawn, replicates=done)
numbers = Numbers(table, code)
used = {"design": design.title(), "replicates": f"{done:,}"}

frame.reading(sentences.designs(view, numbers))
title = f"Risk in the {design.replace('wishart', 'Wishart')} design"
frame.show(rules.against_bias(view, numbers, title, top=1.5, height=350, settings=used))
progress = st.empty()
if done < replicates:
    progress.progress(done / replicates, f"A rough answer so far: {done:,} of {replicates:,}")
ask(questions.DESIGNS)

st.header("How much is bias, and how much variance?", anchor=False)
frame.show(
    *(
        rules.against_bias(view, numbers, title, part=part, top=top, height=240, settings=used)
        for part, title, top in (
            ("bias2", "The bias² in each rule's risk", 0.5),
            ("variance", "The variance in each rule's risk", 1.25),
        )
    )
)

st.header("What does one design look like?", anchor=False)
seed = settings.get("seed")
st.button("Draw another design", on_click=settings.update, args=({"seed": seed + 1},))
eigenvalues, freedom, error = designs.one_design(view, seed)
frame.show(eigenvalues, freedom)
frame.show(error)

st.header("Does the paper's Table 1 hold up?", anchor=False)
table_job = jobs.table1()
columns, computed = table_job.advance() if done >= replicates else table_job.state
st.html(tables.html(designs.table1(computed), "Table 1, computed and published"))
if columns < table_job.goal:
    st.progress(columns / table_job.goal, "Computing the table")
else:
    st.download_button(
        "Download Table 1", lambda: tables.csv(computed), "table1.csv", on_click="ignore"
    )
st.markdown(formulas.TABLE1)
st.expander("The designs and formulas").markdown(formulas.DESIGNS)

if done < replicates or columns < table_job.goal:
    st.rerun()
