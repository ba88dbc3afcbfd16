"""What the fit page and its report say about a fit."""

from ...drawing.document import CITATION
from ...drawing.figure import number, settings
from ...drawing.in_force import worded
from ...drawing.menus import rule_label
from ...notes import Remarks
from ..inference.intervals import GUARANTEED
from ..model import Model
from .menus import PENALTIES

INTERVALS = (
    "The intervals aim at 95%, and allow for unequal noise. Since the bias is unknown, each "
    "enriched one is widened until it holds most of the small sample's own, so borrowing sharpens "
    "an estimate more than its interval. A dash means that a sample alone cannot estimate a term. "
    "One marked “big sample only” has that sample's estimate and interval, bias and all."
)
BACK_TRANSFORMED = (
    "The model is for the logarithm. These predictions are its exponential: the median in the "
    "response's own units, which is below the mean. The download has both scales."
)


def method_name(model: Model) -> str:
    rule, lam = model.facts.rule, model.facts.lam
    return rule_label(rule) if rule else f"λ = {lam:.4g}".replace("inf", "∞")


def sizes(model: Model) -> str:
    facts = model.facts
    n = f"{facts.n:,} in {facts.size}" if facts.unit == "cluster" else f"{facts.n:,}"
    return settings({"n": n, "N": facts.big_size})


def subtitle(model: Model) -> str:
    return f"{sizes(model)}, {'rule: ' if model.facts.rule else ''}{method_name(model)}"


def borrowing(model: Model) -> str:
    """How much was borrowed, in a sentence."""
    facts, label = model.facts, method_name(model)
    if facts.df < 0:
        return f"{label} overshoots the big sample's fit: it borrows more than all of it."
    if facts.rule and facts.lam is not None:
        label += f" (λ = {facts.lam:.3g})".replace("inf", "∞")
    d = len(facts.names)
    return (
        f"{label}: the big sample carries {max(1 - facts.df / d, 0):.0%} of the "
        f"weight, and the small one keeps {facts.df:.1f} of {d} degrees of freedom."
    )


def settings_used(model: Model) -> dict[str, str]:
    facts = model.facts
    return {
        "Model": f"{facts.family.words.model}, of {facts.outcome}",
        "Predictors": ", ".join(map(facts.book.name, facts.predictors)) or "none",
        "Rule": method_name(model),
        "Big sample's weight, τ": number(facts.tau, 4),
        "Options": "; ".join(in_force(model)) or "none",
    }


def options(model: Model) -> dict[str, object]:
    """The fit's arguments, with its penalty and any unusual rule in words."""
    given, target = dict(model.arguments), model.facts.options.target
    if "penalty" in given:
        given["penalty"] = PENALTIES[given["penalty"]]
    given.pop("rule", None)
    rule = {} if model.facts.rule in (None, "recalibrated") else {"rule": method_name(model)}
    return rule | given | ({} if target is None else {"target": f"{len(target):,}"})


def in_force(model: Model) -> list[str]:
    return worded(options(model))


def plain_methods(model: Model) -> str:
    """Of an overall figure that borrows nothing."""
    facts = model.facts
    how = "an exact interval for so many effective rows" if facts.family.discrete else "Student's t"
    return (
        f"The {facts.estimand()} was estimated from {facts.size} of the population of interest "
        f"alone, with the dataenrich software and {how}. Nothing was borrowed, since for one "
        "number no rule does better at every bias (Chen, Owen and Shi, 2015)."
    )


def methods(model: Model) -> str:
    facts = model.facts
    gaps = "Rows with gaps were dropped."
    if facts.terms.keep_gaps:
        gaps = "Gaps in predictors were kept, with an indicator or a category of their own."
    if facts.rule in ("averaged", "recalibrated"):
        factor = " and a common factor on the slopes" if facts.rule == "recalibrated" else ""
        how = (
            f"We used the {facts.rule} rule of the dataenrich software, which extends that "
            "method: level and slopes are shrunk toward the big sample's fit, with separate "
            f"strengths{factor}, averaged over their posterior distribution."
        )
    elif facts.lam is None:
        how = f"The two samples' own fits were blended by the rule {method_name(model)}."
    else:
        chooser = f"chosen by the rule {method_name(model)}" if facts.rule else "fixed in advance"
        penalty = PENALTIES[facts.options.penalty]
        how = (
            f"The penalty was on {penalty[0].lower()}{penalty[1:]} between the samples, with "
            f"λ\u00a0=\u00a0{number(facts.lam)}, {chooser}."
        )
    errors = "larger of its classical and its HC2 standard error"
    if facts.unit == "cluster":
        errors = (
            f"jackknife (CR3) over its {facts.size}, which the rule and the folds respected too"
        )
    if facts.family.reweighted:
        how += (
            " It was applied at each step of reweighted least squares, with the big sample's "
            "likelihood taken as quadratic about its maximum."
        )
    rows = "an unknown number of rows" if facts.N_assumed else f"{facts.N:,} rows"
    stated = [note for note in model.remarks.notes if note.kind in ("published", "assumed_size")]
    how = " ".join([how, *Remarks(stated).sentences])
    return (
        f"We fitted a {facts.family.words.model} model to {facts.n:,} rows from the population of "
        f"interest, borrowing from {rows} of a possibly biased sample by data enriched "
        f"regression (Chen, Owen and Shi, 2015). {how} The fit has {facts.df:.1f} effective "
        f"degrees of freedom, for {len(facts.names)} coefficients. {gaps} Predictive error was "
        "estimated by cross-validation on the small sample, with the tuning repeated in each fold "
        "and the variance corrected for overlapping folds as by Nadeau and Bengio (2003). "
        "The gain was estimated from that software's posterior, and the cost by simulation. "
        f"Intervals were widened to hold the small sample's own {GUARANTEED:.0%} interval, by the "
        f"{errors}. "
        f"Reference: {CITATION}"
    )
