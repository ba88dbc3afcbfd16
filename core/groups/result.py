"""What `fit_groups` returns."""

import os
from dataclasses import replace
from typing import Any

import pandas as pd

from ..arrays import Array
from ..drawing.digits import printable
from ..drawing.origin import Origin
from ..drawing.standalone import to_plotly
from ..errors import one_of
from ..files.writing import write_atomically
from ..notes import Remarks, Voice
from . import tables
from .model import GroupModel
from .show import words
from .show.borrowing import held_out, shrinkage
from .show.funnel import funnel
from .show.ranking import ranking
from .show.report import as_html, report
from .show.view import GroupView

PLOTS = {
    "shrinkage": shrinkage,
    "strength": held_out,
    "ranking": ranking,
    "funnel": funnel,
}


class GroupFit:
    """A fit for each group of a table. `fit_groups` makes one.

    Attributes
    ----------
    coef : a row of coefficients for each group
    alone : the same, from each group's own rows only; NaN where those cannot tell
    common : the coefficients that the groups are drawn toward
    groups : each group's `rows`, the share of its coefficients that it `borrowed`, and its adjusted
        `mean` or rate from `low` to `high`; `own_mean` is that from its own rows. A rate also has
        its `events` and `size`. The intervals cover 95% of the groups on average, and fewer of the
        far-out ones
    notes, warnings : as for a `Fit`

    Examples
    --------
    >>> fit_groups(schools, "School", "MathAch", ["SES"]).coef.shape
    (50, 2)
    """

    def __init__(self, model: GroupModel) -> None:
        self._model, self.alone = model, tables.lone_coefficients(model)
        self.coef, self.common, self.groups = model.coef, model.common, model.groups
        self.notes, self.warnings = model.remarks.sentences, model.remarks.warnings

    @property
    def held_out(self) -> pd.DataFrame:
        """Cross-validated error at each strength: 0 is each alone, 1 this fit, and inf pooling."""
        return self._model.held_out

    @property
    def path(self) -> pd.DataFrame:
        """Each group's adjusted mean, with a column for each of those strengths."""
        return self._model.path

    def answer(self) -> str:
        """The finding, and how well the fit predicts held-out rows: a line each.

        >>> fit_groups(schools, "School", "MathAch").answer()[:37]
        'Overall, “MathAch” averages 13.1. The'
        """
        return printable("\n".join(words.answer(self._model).values()))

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

    def funnel(self, *, widened: bool = False) -> pd.DataFrame:
        """Each group's `own_mean` and `size`, its limits, and whether it lies `outside` them.

        Chance alone leaves 95% of groups within `low` and `high`, and 99.8% within `far_low` and
        `far_high`. With `widened`, the limits also allow for the groups' true spread.
        """
        return self._model.funnel(bool(widened)).groups.copy()

    def plot(self, name: str = "shrinkage", *, group: object = None, widened: bool = False) -> Any:
        """A Plotly figure: shrinkage, strength, ranking, or funnel, which may be `widened`.

        It marks the `group` of that name.
        """
        marked = None if group is None else one_of("group", str(group), self.groups.index)
        view = GroupView(marked=marked, widened=bool(widened))
        return to_plotly(PLOTS[one_of("plot", name, PLOTS)](self._model, view))

    def report(self, path: str | os.PathLike[str]) -> None:
        """Write the whole analysis to `path`, as one HTML file that needs nothing else to open."""
        write_atomically(path, report(self._model))

    def __repr__(self) -> str:
        return words.as_text(self._model)

    def _repr_html_(self) -> str:
        return as_html(self._model)


def model_of(result: GroupFit, voice: Voice, origin: Origin | None = None) -> GroupModel:
    """For a page or a command, which draws and words the fit itself."""
    return replace(result._model, voice=voice, origin=origin or result._model.origin)
