"""From results to Plotly figures. No Streamlit, and no statistics."""
