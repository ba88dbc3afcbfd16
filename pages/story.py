import streamlit as st

from core.teaching.show.story_sentences import CASES, score_html
from pages.scenes import is_revealed
from pages.widgets import controls, frame, settings
from pages.words.examples import EXAMPLES
from pages.words.story import STEPS

SLIDERS: dict[str, tuple[str, list[float]]] = {
    "bias": ("How much the other school differs", [step / 20 for step in range(81)]),
    "repeats": ("Number of studies", list(range(1, 101))),
    "weight": ("Weight on the trusted points", [step / 20 for step in range(21)]),
}


def go_to(step: int) -> None:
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
step = STEPS[place - 1]

st.html(frame.NARROW)
st.title(step.question, anchor=False)
st.container(key="intro").markdown(step.text)
with st.container(horizontal=True, vertical_alignment="bottom", gap="medium", key="controls"):
    locked = values["guesses"][values["case"] - 1] if place == 5 and is_revealed(values) else None
    controls.slider(step.slider, *SLIDERS[step.slider], fixed=locked)
    if place == 5:
        game_button()
frame.live("reading")
if place == 5:
    picture, score = st.columns([2, 1], vertical_alignment="center")
    with picture:
        frame.live("main")
    if values["guesses"]:
        score.html(score_html(values["guesses"], values["seed"]))
else:
    frame.live("main", compact=place > 2)

with st.container(horizontal=True, vertical_alignment="center", key="steps"):
    st.button("Back", "back", on_click=go_to, args=(place - 1,), disabled=place == 1)
    if place < len(STEPS):
        st.button(
            f"Next: {STEPS[place].name}", "next", on_click=go_to, args=(place + 1,), type="primary"
        )
    else:
        st.page_link("tradeoff.py", label="Explore the trade-off", icon=":material/arrow_forward:")
        st.page_link("fit.py", label="Fit your own data", icon=":material/arrow_forward:")
    links = [
        f"**{number}**"
        if number == place
        else f'<a href="story?step={number}" target="_self" title="{one.name}">{number}</a>'
        for number, one in enumerate(STEPS, start=1)
    ]
    st.markdown(f"Step {' · '.join(links)}", unsafe_allow_html=True, width="content")

if place == 6:
    st.caption(f"Data: {EXAMPLES['wages']['credit']} Inflation is by the US consumer price index.")
