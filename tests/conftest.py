import gc
import os

# The matrices are small, and idle BLAS threads would spin on every core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


def pytest_collection_finish():
    """The modules loaded by now stay to the end, so the collector need not walk them again."""
    gc.freeze()
    gc.set_threshold(20_000)
