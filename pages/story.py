from collections.abc import Callable
from typing import Literal

import streamlit as st

from core.teaching.show.story_sentences import CASES, score_html
from pages.scenes import Values, is_revealed, locked_guess
from pages.widgets import controls, figure_row, homework, settings, stage
from pages.words.examples import EXAMPLES
from pages.words.story import FIRST_GUESS, GAME, MOVES, STEPS


def go_to(place: int) -> None:
    settings.update({"step": place, "weight": FIRST_GUESS if place == GAME else None})


def turn(by: int) -> None:
    go_to(min(max(settings.get("step") + by, 1), len(STEPS)))


def play(move: Callable[[Values], Values]) -> None:
    """A second click can arrive before the first is answered. Its move then changes nothing."""
    settings.update(move(settings.current()))


def reveal(now: Values) -> Values:
    guesses = [*now["guesses"], now["weight"]]
    return {} if is_revealed(now) else {"guesses": guesses, "case": len(guesses)}


def deal(now: Values) -> Values:
    if not is_revealed(now):
        return {}
    if now["case"] < CASES:
        return {"case": now["case"] + 1, "weight": FIRST_GUESS}
    return {"case": None, "guesses": None, "seed": now["seed"] + 1, "weight": FIRST_GUESS}


def game_buttons() -> None:
    """Each keeps its place, so that a double click cannot land on the other."""
    revealed = is_revealed(values)
    st.button(
        MOVES["reveal"],
        "truth",
        on_click=play,
        args=(reveal,),
        disabled=revealed,
        type="primary",
    )
    key = "deal" if values["case"] < CASES else "again"
    st.button(MOVES[key], key, on_click=play, args=(deal,), disabled=not revealed, type="primary")


values = settings.current()
place = values["step"]
step, last = STEPS[place - 1], place == len(STEPS)

stage.heading(step.question, step.text, action=homework.lesson_button)
with stage.controls():
    controls.live_slider(step.slider, fixed=locked_guess(values))
    if place == GAME:
        game_buttons()
    st.button("Back", "back", on_click=turn, args=(-1,), disabled=place == 1)
    emphasis: Literal["primary", "secondary"] = "secondary" if place == GAME else "primary"
    st.button("Next", "next", on_click=turn, args=(1,), disabled=last, type=emphasis)
figure_row.live("reading")
if place == GAME and not stage.presenting():
    picture, score = st.columns([2, 1], vertical_alignment="center")
    with picture:
        figure_row.live("main")
    if values["guesses"]:
        score.html(score_html(values["guesses"], values["seed"]))
else:
    figure_row.live("main", lead=1 if place in (4, 6) else 0, together=True)
stage.end()

with st.container(horizontal=True, vertical_alignment="center", key="steps"):
    for number, one in enumerate(STEPS, start=1):
        name = f"{number}\\. {one.name}"
        if number == place:
            st.markdown(f"**{name}**", width="content")
        else:
            st.button(name, f"step_{number}", on_click=go_to, args=(number,), type="tertiary")
    if last:
        st.page_link(
            "flexibility.py", label="The same for a curve", icon=":material/arrow_forward:"
        )
        st.page_link("tradeoff.py", label="Explore the trade-off", icon=":material/arrow_forward:")
        st.page_link("fit.py", label="Fit your own data", icon=":material/arrow_forward:")

if place == 6:
    st.caption(f"Data: {EXAMPLES['wages']['credit']} Inflation is by the US consumer price index.")
homework.for_teachers()
