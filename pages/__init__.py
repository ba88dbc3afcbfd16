"""The dashboard. Each page is a short script: read the controls, call core, show figures."""
