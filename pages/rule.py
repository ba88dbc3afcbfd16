import streamlit as st

from core.teaching.show import drawn_rule
from pages import parameters, scenes
from pages.widgets import controls, frame, settings, stage
from pages.words import formulas, intros


def start_from(name: str) -> None:
    pulls = drawn_rule.starts(scenes.drawing_of(settings.current())).get(name, ())
    settings.update({"pulls": parameters.drawn(pulls)})


def draw_best(bound: float) -> None:
    pulls = drawn_rule.best(scenes.drawing_of(settings.current()), bound)
    settings.update({"pulls": parameters.drawn(pulls)})


stage.heading("Can you beat the small sample at every bias?", intros.RULE)
with stage.controls():
    controls.main_sliders()
with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="starts"):
    offered = drawn_rule.starts(scenes.drawing_of(settings.current()))
    for name in drawn_rule.STARTS:
        idle = name not in offered
        st.button(name, f"start_{name}", on_click=start_from, args=(name,), disabled=idle)
    if not settings.get("reveal"):
        stage.reveal_button("Show the frontier")
    else:
        bounds = {f"{bound:g}": bound for bound in drawn_rule.CHOSEN_BOUNDS}
        if chosen := st.menu_button("Best rule for a worst case of…", list(bounds), key="best"):
            draw_best(bounds[chosen])
            st.rerun()
frame.live("reading")
frame.live("main", lead=None, together=True)
stage.end()

if settings.get("reveal"):
    st.markdown(
        "With one or two coefficients, every gain is paid for with a loss at some other bias. From "
        "three on, some rules gain everywhere: the frontier then starts below 1."
    )
    st.page_link("stein.py", label="This is the Stein effect", icon=":material/arrow_forward:")
st.expander("The formulas").markdown(formulas.RULE)
