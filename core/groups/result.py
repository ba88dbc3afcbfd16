"""What `fit_groups` returns."""

import os
from dataclasses import replace
from typing import Any

import pandas as pd

from ..arrays import Array
from ..drawing.origin import Origin
from ..drawing.standalone import to_plotly
from ..errors import one_of
from ..files.writing import write_atomically
from ..notes import Remarks, Voice
from . import tables
from .analysis import GroupAnalysis
from .model import GroupModel
from .show import plots, words
from .show.report import as_html, report


class GroupFit:
    """A linear fit for each group of a table. `fit_groups` makes one.

    Attributes
    ----------
    coef : a row of coefficients for each group
    alone : the same, from each group's own rows only; NaN where those cannot tell
    common : the coefficients that the groups are drawn toward
    groups : each group's `rows`, the share that it `borrowed`, and its adjusted `mean` from `low`
        to `high`; `own_mean` is that from its own rows. The intervals cover 95% of the groups on
        average, and fewer of the far-out ones
    notes, warnings : as for a `Fit`

    Examples
    --------
    >>> fit_groups(schools, "School", "MathAch", ["SES"]).coef.shape
    (50, 2)
    """

    def __init__(self, model: GroupModel, origin: Origin, arguments: dict[str, Any]) -> None:
        self._model = model
        self._analysis = analysis = GroupAnalysis(model, origin, arguments)
        self.coef, self.common, self.groups = analysis.coef, analysis.common, analysis.groups
        self.alone = tables.lone_coefficients(model)
        self.notes, self.warnings = analysis.remarks.sentences, analysis.remarks.warnings

    @property
    def held_out(self) -> pd.DataFrame:
        """Cross-validated error at each strength: 0 is each alone, 1 this fit, and inf pooling."""
        return self._analysis.held_out

    @property
    def path(self) -> pd.DataFrame:
        """Each group's adjusted mean, with a column for each of those strengths."""
        return self._analysis.path

    def answer(self) -> str:
        """How much the groups differ, and how well the fit predicts held-out rows: a line each.

        >>> fit_groups(schools, "School", "MathAch").answer().startswith("The 50 groups")
        True
        """
        return "\n".join(words.answer(self._analysis).values())

    def predict(self, rows: object) -> Array:
        """One number for each row, by its group's fit. An unseen group gets the common fit.

        That issues a `DataWarning`, as does all that `Fit.predict` warns of.

        >>> len(fit_groups(schools, "School", "MathAch").predict(schools.head()))
        5
        """
        new, estimates = tables.predict(self._model, rows)
        Remarks(new.notes).warn()
        return estimates

    def predictions(self, rows: object, *, warn: bool = True) -> pd.DataFrame:
        """The rows as they were written, followed by `prediction`, as `Fit.predictions` has it."""
        new, estimates = tables.predict(self._model, rows)
        if warn:
            Remarks(new.notes).warn()
        return new.beside(pd.DataFrame({"estimate": estimates}))

    def plot(self, name: str = "shrinkage") -> Any:
        """A Plotly figure: shrinkage, strength or ranking."""
        return to_plotly(plots.PLOTS[one_of("plot", name, plots.PLOTS)](self._analysis))

    def report(self, path: str | os.PathLike[str]) -> None:
        """Write the whole analysis to `path`, as one HTML file that needs nothing else to open."""
        write_atomically(path, report(self._analysis))

    def __repr__(self) -> str:
        return words.as_text(self._analysis)

    def _repr_html_(self) -> str:
        return as_html(self._analysis)


def analysis_of(result: GroupFit, voice: Voice, origin: Origin | None = None) -> GroupAnalysis:
    """For a page or a command, which draws and words the fit itself."""
    return replace(result._analysis, voice=voice, origin=origin or result._analysis.origin)
