"""Plain tables → figures, sentences and the report. No Streamlit."""
