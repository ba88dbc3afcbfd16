"""Data enriched linear regression: how much should a small sample borrow from a big one?

Start with `Study`. What `__all__` lists is public and stays, and the modules below are not. The
examples that `help` shows need those names: `from dataenrich import *`.
"""

from . import curves
from .columns.read_table import read_table
from .errors import DataWarning, InputError
from .examples import example
from .files.source import TableFile
from .groups.fit import fit_groups
from .groups.result import GroupFit
from .pair.fit import fit
from .pair.inference.cost import Cost
from .pair.inference.gain import Gain
from .pair.published.model import Published
from .pair.result import Fit
from .pair.show.finding import Finding
from .pair.show.verdict import Verdict
from .pair.stand_in.result import StandInFit, fit_stand_in
from .pair.subgroups.result import SubgroupFit, fit_subgroups
from .pair.suggest.describe import describe, suggest_predictors
from .study.answer import Answer
from .study.choices import Guess
from .study.study import Study
from .summaries.summary import Summary, summarize
from .teaching.risk.risks import risk
from .teaching.risk.scenario import Scenario

__version__ = "1.4.0"
__all__ = [
    "Answer",
    "Cost",
    "DataWarning",
    "Finding",
    "Fit",
    "Gain",
    "GroupFit",
    "Guess",
    "InputError",
    "Published",
    "Scenario",
    "StandInFit",
    "Study",
    "SubgroupFit",
    "Summary",
    "TableFile",
    "Verdict",
    "curves",
    "describe",
    "example",
    "fit",
    "fit_groups",
    "fit_stand_in",
    "fit_subgroups",
    "read_table",
    "risk",
    "suggest_predictors",
    "summarize",
]
