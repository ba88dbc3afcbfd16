"""One record for each page: its place in the menu, its sliders, its defaults and its pin."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from core.drawing.figure import number
from pages.parameters import STRENGTH, SYMBOLS, Setting, choice
from pages.words.story import STEPS

Values = Mapping[str, Any]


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


@dataclass(frozen=True)
class Page:
    section: str  # of the menu
    title: str
    sliders: dict[str, Slider] = field(default_factory=dict)
    main: tuple[str, ...] = ()  # the sliders beside the figure; the others are in the sidebar
    pinned: tuple[str, ...] = ()  # the settings that a pin keeps
    defaults: dict[str, Any] = field(default_factory=dict)  # where they are not the usual ones
    settings: dict[str, Setting] = field(default_factory=dict)  # with a meaning of their own here
    stepped: bool = False  # each step of the story has one slider

    def sliders_at(self, values: Values) -> dict[str, Slider]:
        """Those that move this view, the main ones first."""
        names = [STEPS[values["step"] - 1].slider] if self.stepped else [*self.main, *self.sliders]
        return {name: self.sliders[name] for name in names}

    def kept(self, values: Values) -> dict[str, Any]:
        return {name: values[name] for name in self.pinned}

    def differences(self, pinned: Values, now: Values) -> dict[str, str]:
        """The pinned settings that the present ones have left, as a figure writes them."""
        return {
            SYMBOLS[name]: value.title() if isinstance(value, str) else number(value, 8)
            for name, value in self.kept(pinned).items()
            if value != now[name] and name != "pulls"  # a drawing shows itself
        }


_ONE_MEAN = {name: slider for name, slider in SCENARIO.items() if name != "d"}
HOME = "tradeoff"
# By the name of its script, in the menu's order.
PAGES = {
    "story": Page(
        "",
        "Start here",
        {
            "bias": Slider("The other school's bias, in standard errors", _even(4, 20)),
            "repeats": Slider("Number of studies", range(1, 101)),
            "weight": Slider("Weight on the trusted points", _even(1, 20)),
        },
        defaults={"bias": 1.5, "weight": 1.0},
        stepped=True,
    ),
    "tradeoff": Page(
        "Learn",
        "Trade-off",
        {"weight": Slider("Weight on the small sample, ω", _even(1, 100))} | SCENARIO,
        main=("weight", "bias"),
        pinned=(*SCENARIO, "weight"),
    ),
    "weights": Page("Learn", "Unknown bias", SCENARIO, main=("bias", "d"), pinned=(*SCENARIO,)),
    "penalties": Page(
        "Learn",
        "L2 or L1",
        {"lam": Slider("Strength of the penalty, λ", ladder(0.01, 1e6))} | _ONE_MEAN,
        main=("lam", "bias"),
        pinned=(*_ONE_MEAN, "lam"),
        settings={"lam": STRENGTH},
    ),
    "rule": Page(
        "Learn",
        "Draw a rule",
        {"d": SCENARIO["d"], "ratio": Slider("Ratio of sizes, N/n", ladder(1, 1000, (1, 2, 5)))},
        main=("d", "ratio"),
        pinned=("d", "ratio", "pulls"),
    ),
    "stein": Page(
        "Learn",
        "Stein effect",
        SCENARIO | {"h": _CAUTION},
        main=("d", "bias"),
        pinned=(*SCENARIO, "h"),
        defaults={"d": 5},
    ),
    "designs": Page(
        "Learn",
        "Designs",
        SCENARIO,
        main=("bias", "d"),
        pinned=(*SCENARIO, "design"),
        defaults={"d": 5},
    ),
    "fit": Page("Fit", "Fit your data"),
    "groups": Page(
        "Fit", "Many groups", settings={"example": choice("schools", ("schools", "batting"))}
    ),
}
