from collections.abc import Iterable

import streamlit as st

from core.teaching.show import drawn_rule
from pages import parameters, scenes
from pages.widgets import assets, controls, figure_row, settings, stage
from pages.words import formulas, intros


def draw(pulls: Iterable[float]) -> None:
    """Not as a callback: a stroke that reaches the server with the click would then undo it."""
    settings.update({"pulls": parameters.drawn(pulls)})
    st.rerun()


drawing = scenes.drawing_of(settings.current())
st.html(f"<style>{assets.text('rule.css')}</style>")
stage.heading(intros.TITLES["rule"], intros.RULE)
with stage.controls():
    controls.main_sliders()
with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="starts"):
    offered = drawn_rule.starts(drawing)
    for name in drawn_rule.STARTS:
        if st.button(name, f"start_{name}", disabled=name not in offered):
            draw(offered[name])
    if not settings.get("reveal"):
        stage.reveal_button("Show the frontier")
    else:
        bounds = {f"{bound:g}": bound for bound in drawn_rule.CHOSEN_BOUNDS}
        if chosen := st.menu_button("Best rule for a worst case of…", list(bounds), key="best"):
            draw(drawn_rule.best(drawing, bounds[chosen]))
figure_row.live("reading")
figure_row.live("main", lead=None, together=True)
if not stage.presenting():
    st.container(key="later_intro").markdown(intros.RULE)
stage.end()

if settings.get("reveal"):
    st.markdown(intros.FRONTIER)
    st.page_link("stein.py", label="This is the Stein effect", icon=":material/arrow_forward:")
st.expander("The formulas").markdown(formulas.RULE)
