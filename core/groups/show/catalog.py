"""The figures of a fit of groups, by the names that `GroupFit.plot` takes."""

from collections.abc import Callable

from ...drawing.figure import Figure
from ..model import GroupModel
from .borrowing import held_out, shrinkage
from .funnel import funnel
from .ranking import ranking
from .view import View

PLOTS: dict[str, Callable[[GroupModel, View], Figure]] = {
    "shrinkage": shrinkage,
    "strength": held_out,
    "ranking": ranking,
    "funnel": funnel,
}
