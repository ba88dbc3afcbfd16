"""The homework. A seed picks each exercise's numbers, from the steps of the essay's sliders."""

from random import Random
from typing import NamedTuple

from core import Scenario, curves, risk
from core.groups.show.words import strength_label
from core.teaching.show import drawn_rule, story_pictures
from core.teaching.show.sentences import effect
from pages.scenes import TYPICAL_POINTS

from .sections import schools


class Exercise(NamedTuple):
    section: str
    prompt: str
    answer: str


def _larger_bias(rng: Random) -> Exercise:
    weight, times = rng.choice([0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8]), rng.choice([2, 3, 4])
    now, then = (story_pictures.Case(1.5 * k, weight).parts() for k in (1, times))
    return Exercise(
        "blend",
        f"Read the variance and bias² at a weight of {weight}. Work out the error if their bias "
        f"were {times} times as large. Would that blend still beat your own line?",
        f"They are {now['variance']:.2f} and {now['bias2']:.2f}. The variance stays, and bias² is "
        f"multiplied by {times**2}, so the error is about **{then['risk']:.2f}** (rounding can "
        f"move it by {0.005 * times**2:.2f}). Your own line scores 1, so "
        f"**{'yes' if then['risk'] < 1 else 'no'}**.",
    )


def _training_error(rng: Random) -> Exercise:
    stiff, flexible = rng.randint(3, 5), rng.randint(8, 12)
    one, other = (curves.flexibility("degree").iloc[at] for at in (stiff, flexible))
    return Exercise(
        "flexibility",
        f"A friend prefers degree {flexible} to degree {stiff}, since it lies closer to the "
        "points. Compare both kinds of error, and explain what your friend has missed. Why can no "
        "degree have a test error as low as that training error?",
        f"The training error falls from {one.training:.3f} to **{other.training:.3f}**, but the "
        f"test error rises from {one.test:.3f} to **{other.test:.3f}**. The extra coefficients "
        "follow the noise in these points, which adds variance. New points bring new noise, so no "
        "test error is below σ² = 0.16.",
    )


def _more_noise(rng: Random) -> Exercise:
    degree, times = rng.randint(6, 12), rng.choice([2, 3])
    errors = curves.flexibility("degree", noise=0.4 * times).test
    return Exercise(
        "flexibility",
        f"Suppose that σ were {times} times as large. Which of the three parts of the test error "
        f"would change? Work out the test error at degree 1 and at degree {degree}, and say which "
        "you would use.",
        f"The variance and the noise are multiplied by {times**2}, and bias² stays. That gives "
        f"**{errors[1]:.2f}** at degree 1, and **{errors[degree]:.2f}** at degree {degree}, so use "
        f"**degree {errors[[1, degree]].idxmin()}**. More noise favours stiffer curves.",
    )


def _one_fold(rng: Random) -> Exercise:
    degree = rng.randint(3, 7)
    row = curves.flexible_sample("held_out", "degree", seed=TYPICAL_POINTS).iloc[degree]
    folds = row.filter(like="fold")
    return Exercise(
        "cross-validation",
        f"At degree {degree}, find the lowest and the highest score of the five folds. Why do they "
        "differ, when the degree does not? What would go wrong if you reported the lowest?",
        f"They are **{folds.min():.3f}** and **{folds.max():.3f}**. Each rests on only five noisy "
        "points. The lowest is the luckiest, so it tends to flatter the curve; the average of all "
        f"five, {row.cv:.3f}, is the fairer estimate.",
    )


def _wrong_centre(rng: Random) -> Exercise:
    bias = rng.choice([1, 1.5, 2, 2.5])
    ridge, lasso = (
        curves.flexibility(method, bias=bias).test.min() for method in ("ridge", "lasso")
    )
    return Exercise(
        "ridge-and-lasso",
        f"Shrink toward the big sample, at a relative bias of {bias}. Find the least test error of "
        "ridge, and of the lasso. Only one of that sample's coefficients is wrong. Would the same "
        "method keep its lead if all 12 were a little wrong? Why?",
        f"Ridge reaches **{ridge:.3f}**, and the lasso **{lasso:.3f}**. The lasso leads by letting "
        "go of one large gap while it closes the rest. With 12 alike there is none to single out, "
        "so it would lose its lead: ridge's equal share suits them.",
    )


def _break_even(rng: Random) -> Exercise:
    weight = rng.choice([0.1, 0.15, 0.3, 0.4, 0.45, 0.5, 0.55, 0.65, 0.7, 0.75])
    row = curves.tradeoff(Scenario(), 1).iloc[round(100 * weight)]
    return Exercise(
        "trade-off",
        f"With ω = {weight}, at what relative bias does your blend start to hurt? Use the risk at "
        "no bias, and bias² = (1 − ω)² × (relative bias)². Check with the slider.",
        f"At no bias the risk is {row.variance:.2f}, all of it variance. It reaches 1 at a "
        f"relative bias of √(1 − {row.variance:.2f}) ÷ {1 - weight:.2f} = "
        f"**{((1 - row.variance) / row.bias2) ** 0.5:.1f}**.",
    )


def _worth(rng: Random) -> Exercise:
    bias = rng.choice([0.5, 0.75, 1, 1.25, 1.5, 2])
    least, row = risk(Scenario(), bias, ["oracle"]).risk[0], curves.worth(Scenario(), bias).iloc[0]
    return Exercise(
        "trade-off",
        f"Alone, twice the rows would halve your risk. At a relative bias of {bias}, how many "
        "extra rows of your own would match the oracle's blend? Would a big sample of a million "
        "rows be worth a thousand times as much?",
        f"The oracle's risk is {least:.2f}, as with 100 ÷ {least:.2f} rows: about "
        f"**{row.extra:.0f} extra**. No: more rows shrink its variance but not its bias, so it can "
        f"never be worth more than {row.ceiling:.0f}.",
    )


def _price_of_safety(rng: Random) -> Exercise:
    bound, d = rng.choice(drawn_rule.CHOSEN_BOUNDS[1:]), rng.randint(3, 8)
    one, many = (
        1 - blank.form.risk(drawn_rule.best(blank, most))[0]
        for blank, most in (
            (drawn_rule.Drawing(1, 10, ()), bound),
            (drawn_rule.Drawing(d, 10, ()), 1),
        )
    )
    return Exercise(
        "draw-a-rule",
        "With d = 1, what is the most that nine points can gain when the samples agree, if the "
        f"risk may never pass {bound}? With d = {d}, if it may never pass 1? Why does a gap tell "
        "you more when it is measured over more coefficients?",
        f"About **{one:.0%}**, and **{many:.0%}**. One coefficient's gap can be small by luck when "
        "the bias is large, and the rule then borrows just when it should not. Over many "
        "coefficients, such luck averages out.",
    )


def _one_bias(rng: Random) -> Exercise:
    d, bias = rng.choice([1, 2, 3]), rng.choice([0, 0.5, 1])
    own = risk(Scenario(d=d), bias, ["weighting"]).risk[0]
    worst = curves.standings(Scenario(d=d), 0, ["weighting"]).worst[0]
    return Exercise(
        "stein-effect",
        f"A report tries the blending rule at d = {d} and a relative bias of {bias}, and calls it "
        "“always better than the small sample”. What did it find? Is the claim true? Could any "
        "number of such trials prove it for some other d?",
        f"There the rule **{effect(own)}**. The claim is false: at its worst it "
        f"**{effect(worst)}**. Trials cover only the biases that were tried, so “always” needs a "
        "proof, which exists here from d = 5.",
    )


def _top_school(rng: Random) -> Exercise:
    model, strength = schools(), rng.choice([0.2, 0.5, 1, 2, 5])
    means = model.path.loc[str(model.groups["own_mean"].idxmax())]
    own, now, pooled = means[0], means[strength], means.iloc[-1]
    return Exercise(
        "many-schools",
        f"Read the top school's mean alone, pooled, and at “{strength_label(strength)}”. What "
        "weight does that last one give to its own pupils? Should a school with ten times the "
        "pupils get more weight or less, and why?",
        f"They are {own:.1f}, {pooled:.1f} and {now:.1f}, so the weight is ({now:.1f} − "
        f"{pooled:.1f}) ÷ ({own:.1f} − {pooled:.1f}), or about "
        f"**{(now - pooled) / (own - pooled):.1f}**. A larger school gets more: its own mean has "
        "less variance, while the bias of the others is no smaller.",
    )


def exercises(seed: int) -> list[Exercise]:
    rng = Random(seed)
    curve = (_training_error, _more_noise, _one_fold, _wrong_centre)
    borrowing = (_break_even, _worth, _price_of_safety, _one_bias, _top_school)
    return [make(rng) for make in (_larger_bias, *curve, *borrowing)]
