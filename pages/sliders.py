"""Each teaching page's sliders: their labels and steps, and which stand beside the figure."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from pages.words.story import STEPS


class Slider(NamedTuple):
    label: str
    steps: Sequence[float]
    tip: str | None = None


def ladder(
    low: float, high: float, steps: Sequence[float] = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)
) -> list[float]:
    """Round values, spaced about evenly on a log scale."""
    values = [float(f"{step}e{power}") for power in range(-6, 8) for step in steps]
    return [value for value in values if low <= value <= high]


def _even(last: int, per_unit: int) -> list[float]:
    return [step / per_unit for step in range(last * per_unit + 1)]


SCENARIO = {
    "bias": Slider(
        "Relative bias",
        _even(8, 20),
        "How far the big sample's truth lies from the small one's, in standard errors of the "
        "small sample's fit.",
    ),
    "n": Slider("Small sample size, n", [*range(2, 20), *map(int, ladder(20, 1e4))]),
    "N": Slider("Big sample size, N", [*range(2, 10), *map(int, ladder(10, 1e7))]),
    "var_small": Slider("Small sample's noise, σ²s", ladder(0.01, 100)),
    "var_big": Slider("Big sample's noise, σ²ʙ", ladder(0.01, 100)),
    "d": Slider("Number of coefficients, d", range(1, 51), "The intercept counts as one."),
}
_CAUTION = Slider(
    "The rule's caution, h",
    [0.0, *ladder(0.1, 1000, (1, 2, 5))],
    "More caution borrows less. It adds this multiple of the big fit's estimated variance to the "
    "squared gap: the usual amount is 1, and the proof holds for any.",
)
_OF_PAGE = {
    "story": {
        "bias": Slider("The other school's bias, in standard errors", _even(4, 20)),
        "repeats": Slider("Number of studies", range(1, 101)),
        "weight": Slider("Weight on the trusted points", _even(1, 20)),
    },
    "tradeoff": {"weight": Slider("Weight on the small sample, ω", _even(1, 100))} | SCENARIO,
    "weights": SCENARIO,
    "penalties": {"lam": Slider("Strength of the penalty, λ", ladder(0.01, 1e6))}
    | {name: slider for name, slider in SCENARIO.items() if name != "d"},
    "rule": {
        "d": SCENARIO["d"],
        "ratio": Slider("Ratio of sizes, N/n", ladder(1, 1000, (1, 2, 5))),
    },
    "stein": SCENARIO | {"h": _CAUTION},
    "designs": SCENARIO,
}
MAIN = {
    "tradeoff": ("weight", "bias"),
    "weights": ("bias", "d"),
    "penalties": ("lam", "bias"),
    "rule": ("d", "ratio"),
    "stein": ("d", "bias"),
    "designs": ("bias", "d"),
}


def of(page: str, values: Mapping[str, Any]) -> dict[str, Slider]:
    """The sliders that move this view, the main ones first."""
    own = _OF_PAGE[page]
    if page == "story":
        name = STEPS[values["step"] - 1].slider
        return {name: own[name]}
    return {name: own[name] for name in (*MAIN[page], *own)}
