"""What a reader has chosen to see of a fit of groups."""

from dataclasses import dataclass


@dataclass(frozen=True)
class GroupView:
    strength: float = 1  # of the borrowing, as a multiple of the chosen one
    marked: str | None = None  # a group
    widened: bool = False  # the funnel's limits allow for the true spread
    asking: bool = False  # titles put their question, and keep the answer back
