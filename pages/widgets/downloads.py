"""Download buttons. The content is made only when it is asked for."""

from collections.abc import Callable

import pandas as pd
import streamlit as st

from core.drawing.tables import csv


def table(label: str, make: Callable[[], pd.DataFrame], name: str) -> None:
    st.download_button(label, lambda: csv(make()), name, "text/csv", on_click="ignore")


def report(make: Callable[[], str]) -> None:
    label = "Download the report"
    st.download_button(label, make, "report.html", "text/html", on_click="ignore")
