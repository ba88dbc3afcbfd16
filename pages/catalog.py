"""One record for each page: its place in the menu, its sliders, its defaults and its pin."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from core.drawing.figure import number
from core.teaching.show.flexibility import SETTINGS as METHODS
from core.teaching.show.folds import FOLDS
from pages.parameters import PATH_STRENGTH, STRENGTH, SYMBOLS, Setting, choice
from pages.words.story import STEPS

Values = Mapping[str, Any]


class Slider(NamedTuple):
    label: str
    steps: Sequence[float]
    tip: str | None = None
    when: tuple[str, str] | None = None  # a switch, and the choice that brings this slider in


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
SETTING_OF = {"degree": "degree", "ridge": "weight", "lasso": "threshold"}  # for each method
_FLEXIBILITY = {
    SETTING_OF[method]: Slider(label, METHODS[method].tolist(), when=("method", method))
    for method, label in (
        ("degree", "Stiff to flexible: degree"),
        ("ridge", "Stiff to flexible: ω"),
        ("lasso", "Stiff to flexible: threshold"),
    )
} | {
    "bias": SCENARIO["bias"]._replace(steps=_even(4, 10), when=("toward", "big")),
    "n": Slider("Number of points, n", [*range(20, 50, 5), *range(50, 201, 10)]),
    "noise": Slider("Noise, σ", _even(1, 10)[1:], "Its standard deviation."),
    "fold": Slider("The fold that is held out", range(1, FOLDS + 1)),
    "lam": Slider("Strength of the penalty, λ", METHODS["lasso"].tolist()),
}
# For each switch: its label, and those of its choices.
SWITCHES = {
    "method": ("Stiffen by", {"degree": "Degree", "ridge": "Ridge", "lasso": "Lasso"}),
    "toward": ("Shrink toward", {"zero": "Zero", "big": "Big sample"}),
}


@dataclass(frozen=True)
class Page:
    section: str  # of the menu
    title: str
    sliders: dict[str, Slider] = field(default_factory=dict)
    main: tuple[str, ...] = ()  # the sliders beside the figure
    below: tuple[str, ...] = ()  # those beside later figures; the others are in the sidebar
    pinned: tuple[str, ...] = ()  # the settings that a pin keeps
    defaults: dict[str, Any] = field(default_factory=dict)  # where they are not the usual ones
    settings: dict[str, Setting] = field(default_factory=dict)  # with a meaning of their own here
    stepped: bool = False  # each step of the story has one slider

    def sliders_at(self, values: Values) -> dict[str, Slider]:
        """Those that move this view, the main ones first."""
        names = [STEPS[values["step"] - 1].slider] if self.stepped else [*self.main, *self.sliders]
        sliders = ((name, self.sliders[name]) for name in names)
        return {name: own for name, own in sliders if not own.when or own.when in values.items()}

    def main_at(self, values: Values) -> list[str]:
        return [name for name in self.sliders_at(values) if name in self.main]

    def kept(self, values: Values) -> dict[str, Any]:
        return {name: values[name] for name in self.pinned}

    def differences(self, pinned: Values, now: Values) -> dict[str, str]:
        """The pinned settings that the present ones have left, as a figure writes them."""
        idle = self.sliders.keys() - self.sliders_at(pinned).keys()
        return {
            SYMBOLS[name]: value.title() if isinstance(value, str) else number(value, 8)
            for name, value in self.kept(pinned).items()
            if value != now[name] and name not in (*idle, "pulls")  # a drawing shows itself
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
    "flexibility": Page(
        "Learn",
        "Flexibility",
        _FLEXIBILITY,
        main=(*SETTING_OF.values(), "bias"),
        below=("fold", "lam"),
        pinned=(*SWITCHES, *SETTING_OF.values(), "bias", "n", "noise"),
        defaults={"n": 25, "bias": 0.0, "weight": 0.3},
        settings={"lam": PATH_STRENGTH},
    ),
    "tradeoff": Page(
        "Learn",
        "Trade-off",
        {"weight": Slider("Weight on the small sample, ω", _even(1, 100))} | SCENARIO,
        main=("weight", "bias"),
        pinned=(*SCENARIO, "weight"),
    ),
    "penalties": Page(
        "Learn",
        "L2 or L1",
        {"lam": Slider("Strength of the penalty, λ", ladder(0.01, 1e6))} | _ONE_MEAN,
        main=("lam", "bias"),
        pinned=(*_ONE_MEAN, "lam"),
        settings={"lam": STRENGTH},
    ),
    "weights": Page("Learn", "Unknown bias", SCENARIO, main=("bias", "d"), pinned=(*SCENARIO,)),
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
        "Designs (advanced)",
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
