"""What all the teaching figures share: the scenario, the bias, and the units of risk."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from ...drawing.figure import Part, axis, number, settings
from ..risk.scenario import Scenario

BIAS_AXIS = axis("Relative bias of the big sample", 0, 8)


@dataclass(frozen=True)
class View:
    scenario: Scenario
    bias: float
    absolute: bool = False

    @property
    def unit(self) -> float:
        return self.scenario.unit if self.absolute else 1

    @property
    def frame(self) -> float:
        """The unit that the axes are drawn for.

        Absolute risk spans ten orders of magnitude, more than one frame can hold. So the frame
        moves only in steps of four, and within a step it holds still while the curves move.
        """
        return 0.015 * 4 ** math.ceil(math.log(self.unit / 0.015, 4)) if self.absolute else 1

    def risk_axis(self, top: float, what: str = "Risk") -> Part:
        relative = "Risk (small alone = 1)" if what == "Risk" else f"{what} ÷ small sample's risk"
        title = f"{what}, in squared units of y" if self.absolute else relative
        return axis(title, 0, top * self.frame)

    def subtitle(self, more: Mapping[str, object] | None = None, *, bias: bool = True) -> str:
        scenario = self.scenario
        values: dict[str, object] = {
            "n": f"{scenario.n:,}",
            "N": f"{scenario.N:,}",
            "σ²_S": number(scenario.var_small),
            "σ²_B": number(scenario.var_big),
            "d": scenario.d,
        }
        return settings(
            values | ({"relative bias": f"{self.bias:g}"} if bias else {}) | dict(more or {})
        )


def adding_up(first: float, second: float, decimals: int) -> tuple[float, float, float]:
    """Two parts and their sum, rounded so that they still add up.

    Where plain rounding misses, the part that was nearer to rounding the other way does so.
    """
    total, one, other = (round(float(value), decimals) for value in (first + second, first, second))
    if abs(first - one) > abs(second - other):
        return round(total - other, decimals) + 0.0, other, total
    return one, round(total - one, decimals) + 0.0, total
