"""The essay's sections. The pages' own words do most of the telling."""

from functools import cache
from typing import NamedTuple

from core import Study, example
from core.drawing.figure import Part
from core.groups.model import GroupModel
from core.groups.show import words as group_words
from core.study.study import run
from core.teaching.show.sentences import effect
from core.teaching.show.story_pictures import Case
from pages.scenes import TYPICAL_DRAW
from pages.words import intros, questions
from pages.words.examples import EXAMPLES, GROUP_EXAMPLES
from pages.words.story import GAME, STEPS

from . import reels

OPENING = [
    "A fit can miss the truth in two ways: by chance, or by leaning the same way every time. Cure "
    "one, and you usually get more of the other. This lesson is about striking that balance.",
    "You need only know that *least squares* fits a line to points. In each section, make your "
    "prediction first, then move the sliders, and then open the answer.",
]
SCHOOLS = GROUP_EXAMPLES["schools"]
CREDITS = [f"Wages: {EXAMPLES['wages']['credit']}", f"Schools: {SCHOOLS['credit']}"]
DIMS = range(1, 13)
WEIGHTS = [at / 20 for at in range(21)]
BIASES = [at / 4 for at in range(33)]
THRESHOLDS = [at / 10 for at in (60, 50, 40, 35, 30, 25, *range(21, 0, -2), 0)]


class Section(NamedTuple):
    name: str  # in its link
    title: str
    text: list[str]
    question: tuple[str, str]  # to predict, and its answer
    reel: Part


@cache
def schools() -> GroupModel:
    study = Study.propose(*example(SCHOOLS["folder"]), question="groups", **SCHOOLS["study"])
    model: GroupModel = run(study, "page").result.model
    return model


def _asked(question: questions.Question) -> tuple[str, str]:
    return question.prompt, question.answer


def _best_blend(bias: float | None) -> str:
    best = Case(bias, seed=TYPICAL_DRAW).errors().table.sort_values("risk").iloc[0]
    return f"a weight of {best.weight:.2g} {effect(best.risk, 'error')}"


def _step(place: int, prompt: str, answer: str, *more: str, **steps: reels.Steps) -> Section:
    name, title, text, slider = STEPS[place - 1]
    reel = (
        reels.game(0) if place == GAME else reels.of_page("story", {slider: ()} | steps, step=place)
    )
    return Section(name.lower().replace(" ", "-"), title, [text, *more], (prompt, answer), reel)


def _story() -> list[Section]:
    return [
        _step(
            1,
            "Their line rests on 20 times as many points. How large must their bias be before your "
            "line is the closer one?",
            "About one standard error, since that is how far your own line usually misses. More "
            "points make a line steadier, but do nothing about its bias.",
            "We call your points *trusted*, and theirs *doubtful*. The *truth* is the line for all "
            "students of your school, which a real study never sees.",
        ),
        _step(
            2,
            "Where will the *fan* of 99 more lines of each kind fall?",
            "Yours scatter widely, but around the truth. Theirs bunch tightly, but around the "
            "wrong line. Neither kind is close every time.",
        ),
        _step(
            3,
            "As the weight falls from 1 to 0, which way does each part of the error move?",
            "The variance falls, at first quickly. The squared bias rises, at first slowly. So the "
            "first bit of borrowing is almost free.",
            "A line's **error** is its mean squared distance from the truth. Over many studies, it "
            "averages the variance plus the square of the bias, written bias².",
        ),
        _step(
            4,
            "At a bias of 1.5, their line alone is more than twice as bad as yours. Can blending "
            "it in still help? What if the bias is 3?",
            f"Yes, at any bias, if you borrow little enough. At 1.5, {_best_blend(1.5)}. At 3, "
            f"{_best_blend(3)}.",
            bias=BIASES[:13:2],
        ),
        _step(
            5,
            "When the two lines lie far apart, should you give your own more weight, or less?",
            "More, since a wide gap hints at a large bias. But your own line's noise also opens "
            "gaps, and closes them. No rule wins every case.",
        ),
        _step(
            6,
            "Are 550 wages that are seven years old any use beside 15 new ones?",
            f"Yes: {_best_blend(None)}. Fifteen points are so noisy that even a dated sample "
            "helps.",
        ),
    ]


def _flexibility() -> list[Section]:
    degree = (
        "Bias can also come from your own model. Here that is a polynomial through 25 points. Its "
        "**degree** is its highest power of x, so degree 1 is a straight line. The points have "
        "**noise** of standard deviation σ, which adds σ² to any curve's miss on new points."
    )
    steps: dict[str, reels.Steps] = {"method": (), "toward": (), "degree": (), "weight": WEIGHTS}
    steps |= {"threshold": THRESHOLDS, "bias": BIASES[:13:2]}
    return [
        Section(
            "flexibility",
            intros.TITLES["flexibility"],
            [degree, f"{intros.FLEXIBILITY} {intros.MISFITS}"],
            _asked(questions.FLEXIBILITY[0]),
            reels.of_page("flexibility", {"degree": ()}),
        ),
        Section(
            "cross-validation",
            intros.TITLES["folds"],
            [intros.FOLDS],
            _asked(questions.FLEXIBILITY[1]),
            reels.of_page("flexibility", {"degree": (), "fold": ()}, "folds"),
        ),
        Section(
            "ridge-and-lasso",
            "What if you shrink the coefficients?",
            [intros.METHODS, intros.CENTRE],
            _asked(questions.FLEXIBILITY[2]),
            reels.of_page("flexibility", steps, method="ridge"),
        ),
    ]


def _borrowing() -> list[Section]:
    one_mean = (
        "Here both samples estimate one mean, from n = 100 and N = 1,000 rows with the same noise "
        "variance, σ². The weight is ridge's ω again. The *relative bias* is the big sample's "
        "bias, in standard errors of the small one."
    )
    rule = (
        "So your **rule** says, for each gap that you might see, what share of it to move toward "
        "the big fit. The fits have d coefficients: a mean has 1, and a line has 2."
    )
    starts = (
        "The buttons start you from known rules. *Test first*, or *Pretest*, pools unless a test "
        "finds a difference. The *soft threshold* is the lasso, *AICc* charges a fit for its "
        "flexibility, and *James–Stein* needs d = 3 or more. The *frontier*, in the last figure, "
        "is the best that any rule can do. Show it, and you get buttons for the best rules whose "
        "risk never passes a limit."
    )
    stein = (
        "Your drawn rule was told how noisy the data are. A real one must estimate that too, here "
        "from 100 rows. The sentence says whether a result is *proved*, or only *computed* at "
        "these settings."
    )
    rows = (
        f"{SCHOOLS['about']} Each school is a small sample, with a *row* for each pupil, and the "
        "others are its big one. The means are *adjusted* for the pupils' backgrounds. *As chosen* "
        "is the strength that the data suggest, and the *held-out* error comes from "
        "cross-validation."
    )
    return [
        Section(
            "trade-off",
            intros.TITLES["tradeoff"],
            [intros.TRADEOFF, one_mean],
            _asked(questions.TRADEOFF[1]),
            reels.of_page("tradeoff", {"weight": WEIGHTS, "bias": BIASES[:17]}),
        ),
        Section(
            "draw-a-rule",
            intros.TITLES["rule"],
            [intros.RULE, rule, starts],
            ("Can you gain somewhere and lose nowhere, with d = 1? With d = 3?", intros.FRONTIER),
            reels.rule(DIMS),
        ),
        Section(
            "stein-effect",
            intros.TITLES["stein"],
            [intros.STEIN, stein],
            _asked(questions.STEIN[0]),
            reels.of_page("stein", {"d": DIMS, "bias": BIASES[::2]}, d=1),
        ),
        Section(
            "many-schools",
            "Is the top school really the best?",
            [rows],
            (
                "Will the top and bottom schools be large or small? Which will borrow most?",
                f"{group_words.ranking_sentence(schools())} They have the most variance to lose, "
                "so they borrow the most.",
            ),
            reels.groups(schools()),
        ),
    ]


def sections() -> list[Section]:
    return [*_story(), *_flexibility(), *_borrowing()]
