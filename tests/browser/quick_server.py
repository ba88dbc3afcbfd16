"""The dashboard, with shorter simulations on the page of designs. Takes Streamlit's flags."""

import sys

from streamlit.web.cli import main

import pages  # noqa: F401  (its settings must come before NumPy loads)

if __name__ == "__main__":
    from core.teaching.show import simulations
    from pages.widgets.settings import SETTINGS, Setting

    simulations.TABLE_REPLICATES = 500
    SETTINGS["replicates"] = Setting(500, SETTINGS["replicates"].parse)
    main(["run", "app.py", *sys.argv[1:]])
