"""Starts the dashboard: `streamlit run app.py`."""

import streamlit as st

from pages.widgets.routes import ROUTES

app = st.App("pages/_shell.py", routes=ROUTES)
