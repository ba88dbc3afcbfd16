"""Runs before every page: the menu, the shared styles, and the settings in the address."""

import streamlit as st

from pages.widgets import scheduler, settings
from pages.widgets.frame import ICON, STYLES

page = st.navigation(
    {
        "": [st.Page("story.py", title="Start here")],
        "Learn": [
            st.Page("tradeoff.py", title="Trade-off", default=True),
            st.Page("weights.py", title="Unknown bias"),
            st.Page("penalties.py", title="L2 or L1"),
            st.Page("rule.py", title="Draw a rule"),
            st.Page("stein.py", title="Stein effect"),
            st.Page("designs.py", title="Designs"),
        ],
        "Fit": [
            st.Page("fit.py", title="Fit your data"),
            st.Page("groups.py", title="Many groups"),
        ],
    },
    position="top",
)
st.set_page_config(
    page_title=f"{page.title} · dataenrich",
    page_icon=ICON,
    layout="wide",
    initial_sidebar_state=264,
)
st.html(STYLES)
settings.follow_address(page.url_path)
with scheduler.in_turn():
    page.run()
