"""Data enriched linear regression: how much should a small sample borrow from a big one?

What `__all__` lists is public and stays; the modules below are not.
"""

from . import curves
from .columns.table import read_table
from .errors import InputError
from .fitting.regression import fit
from .fitting.result import Fit
from .summaries.stream import summarize
from .summaries.summary import Summary
from .theory.risks import risk
from .theory.scenario import Scenario

__all__ = [
    "Fit",
    "InputError",
    "Scenario",
    "Summary",
    "curves",
    "fit",
    "read_table",
    "risk",
    "summarize",
]
