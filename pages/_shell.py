"""Runs before every page: the menu, the shared styles, and the settings in the address."""

from typing import Any

import streamlit as st

from pages.catalog import HOME, PAGES
from pages.widgets import assets, scheduler, settings
from pages.widgets.figure_row import ICON, STYLES

menu: dict[str, list[Any]] = {}
for name, own in PAGES.items():
    entry = st.Page(f"{name}.py", title=own.title, default=name == HOME)
    menu.setdefault(own.section, []).append(entry)
page = st.navigation(menu, position="top")
st.set_page_config(
    page_title=f"{page.title} · dataenrich",
    page_icon=ICON,
    layout="wide",
    initial_sidebar_state=264,
)
st.html(f"{STYLES}<style>{assets.text('teaching.css')}</style>")
settings.follow_address(page.url_path)
with scheduler.in_turn():
    page.run()
