"""The top of a teaching page: its title, Pin and Present, and the sliders beside its figure.

Presenting, or inside another site's page, only the sliders, the sentence and one figure are left.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import streamlit as st

from pages import catalog
from pages.words.intros import TIES

from . import assets, settings

STYLES = f"<style>{assets.text('present.css')}</style>"


def presenting() -> bool:
    return bool(settings.get("present"))


def heading(
    title: str, intro: str = "", *, link: bool = False, action: Callable[[], None] | None = None
) -> None:
    """With the buttons that act on the whole page. `link` points a newcomer to the story."""
    if presenting():
        st.html(STYLES)
    with st.container(horizontal=True, vertical_alignment="center", key="heading"):
        st.title(title, anchor=False, width="stretch")
        if presenting():
            return
        if link:
            st.page_link("story.py", label="New here? Start with the story")
        with st.container(horizontal=True, width="content", key="actions"):
            if action:
                action()
            _pin_button()
            st.button("Present", "present", on_click=settings.update, args=({"present": 1},))
    if intro:
        st.container(key="intro").markdown(intro)


def _pin_button() -> None:
    if not catalog.PAGES[settings.page()].pinned:
        return
    if settings.get("pin"):
        label, pin = "Unpin", None
    else:
        label, pin = "Pin", settings.pin_of(catalog.PAGES[settings.page()].kept(settings.current()))
    st.button(label, "pin", on_click=settings.update, args=({"pin": pin},))


@contextmanager
def controls() -> Iterator[None]:
    """The row for the sliders that the page is about."""
    with st.container(horizontal=True, vertical_alignment="center", key="controls"):
        yield
        if presenting():
            _pin_button()
            if not st.context.is_embedded:
                st.button("Exit", "exit", on_click=settings.update, args=({"present": None},))


def end() -> None:
    """What follows is no part of a presentation."""
    if presenting():
        st.stop()
    if tie := TIES.get(settings.page()):
        st.page_link("flexibility.py", label=tie, icon=":material/arrow_back:")


def revealed(*watched: object) -> bool:
    """Whether the page may give its answer away: once `watched` has changed since it opened.

    The address then says so, and reopens the same view.
    """
    if st.session_state.setdefault("opened_at", watched) != watched:
        settings.put({"reveal": 1})
    return bool(settings.get("reveal"))


def reveal_button(label: str) -> None:
    st.button(label, "reveal", on_click=settings.update, args=({"reveal": 1},))
