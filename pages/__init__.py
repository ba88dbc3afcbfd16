"""The dashboard. Each page is a short script: read the controls, call core, show figures.

The settings below suit a server, and must come before NumPy and pyarrow load.
"""

import ctypes
import os
import platform
import sys

# The matrices are small, and idle BLAS threads would spin on every core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

# The thread that answers requests waits this long for a busy one, at each step of each request.
sys.setswitchinterval(0.001)

# Each slider move runs in a new thread. With a heap for each, memory creeps up as they fragment.
os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
if platform.libc_ver()[0] == "glibc":
    M_ARENA_MAX = -8
    ctypes.CDLL(None).mallopt(M_ARENA_MAX, 2)
