import streamlit as st

from core.teaching.show.story_sentences import CASES, score_html
from pages.scenes import is_revealed
from pages.widgets import controls, frame, settings, stage
from pages.words.examples import EXAMPLES
from pages.words.story import STEPS


def turn(by: int) -> None:
    step = min(max(settings.get("step") + by, 1), len(STEPS))
    settings.update({"step": step, "weight": 0.5 if step == 5 else None})


def game_button() -> None:
    guesses, case = values["guesses"], values["case"]
    if not is_revealed(values):
        locked = {"guesses": [*guesses, values["weight"]], "case": len(guesses) + 1}
        label, change = "Reveal the truth", locked
    elif case < CASES:
        label, change = "Next case", {"case": case + 1, "weight": 0.5}
    else:
        label, change = "Play again", {"case": None, "guesses": None, "seed": values["seed"] + 1}
    st.button(label, "game", on_click=settings.update, args=(change,), type="primary")


values = settings.current()
place = values["step"]
step, last = STEPS[place - 1], place == len(STEPS)

stage.heading(step.question, step.text)
with stage.controls():
    locked = values["guesses"][values["case"] - 1] if place == 5 and is_revealed(values) else None
    controls.live_slider(step.slider, fixed=locked)
    if place == 5:
        game_button()
    st.button("Back", "back", on_click=turn, args=(-1,), disabled=place == 1)
    st.button("Next", "next", on_click=turn, args=(1,), disabled=last, type="primary")
frame.live("reading")
if place == 5 and not stage.presenting():
    picture, score = st.columns([2, 1], vertical_alignment="center")
    with picture:
        frame.live("main")
    if values["guesses"]:
        score.html(score_html(values["guesses"], values["seed"]))
else:
    frame.live("main", lead=1 if place in (4, 6) else 0, together=True)
stage.end()

with st.container(horizontal=True, vertical_alignment="center", key="steps"):
    links = [
        f"**{number}. {one.name}**"
        if number == place
        else f'<a href="story?step={number}" target="_self">{number}. {one.name}</a>'
        for number, one in enumerate(STEPS, start=1)
    ]
    st.markdown(" · ".join(links), unsafe_allow_html=True, width="content")
    if last:
        st.page_link("tradeoff.py", label="Explore the trade-off", icon=":material/arrow_forward:")
        st.page_link("fit.py", label="Fit your own data", icon=":material/arrow_forward:")

if place == 6:
    st.caption(f"Data: {EXAMPLES['wages']['credit']} Inflation is by the US consumer price index.")
