"""The dashboard. Each page is a short script: read the controls, call core, show figures."""

import os

# Set before NumPy loads. The matrices are small, and idle BLAS threads would spin on every core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
