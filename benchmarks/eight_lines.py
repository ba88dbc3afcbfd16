"""The baseline page: one slider, and eight fixed lines."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

n = st.select_slider("Small sample size, n", range(20, 200))
x = np.linspace(0, 8, 161)
lines = [go.Scatter(x=x, y=np.sin(x + shift)) for shift in range(8)]
st.plotly_chart(go.Figure(lines, {"title": {"text": f"n = {n}"}}), key="figure_lines")
