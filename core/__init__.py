"""Data enriched linear regression: how much should a small sample borrow from a big one?

What `__all__` lists is public and stays; the modules below are not. In the examples that `help`
shows, `small` and `big` are the tables in examples/wages, and `schools` is examples/groups.
"""

from . import curves
from .columns.read_table import read_table
from .errors import DataWarning, InputError
from .files.source import TableFile
from .groups.fit import fit_groups
from .groups.result import GroupFit
from .pair.fit import fit
from .pair.published.model import Published
from .pair.result import Fit
from .pair.stand_in.result import StandInFit, fit_stand_in
from .pair.subgroups.result import SubgroupFit, fit_subgroups
from .pair.suggest.describe import describe, suggest_predictors
from .study.answer import Answer
from .study.choices import Guess
from .study.study import Study
from .summaries.summary import Summary, summarize
from .teaching.risk.risks import risk
from .teaching.risk.scenario import Scenario

__version__ = "1.3.0"
__all__ = [
    "Answer",
    "DataWarning",
    "Fit",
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
    "curves",
    "describe",
    "fit",
    "fit_groups",
    "fit_stand_in",
    "fit_subgroups",
    "read_table",
    "risk",
    "suggest_predictors",
    "summarize",
]
