"""What the fit page and its report say about a fit."""

from core import Fit
from core.fitting.result import model_of, rule_label
from core.inference.intervals import GUARANTEED
from pages.figures.figure import number

PENALTIES = {
    "prediction_l2": "Squared differences in predictions",
    "coefficient_l2": "Squared differences in coefficients",
    "prediction_l1": "Absolute differences in predictions (L1)",
    "coefficient_l1": "Absolute differences in coefficients (L1)",
}
CITATION = (
    "Chen, A., Owen, A. B. and Shi, M. (2015). Data enriched linear regression. "
    "Electronic Journal of Statistics 9(1), 1078–1112. doi:10.1214/15-EJS1027."
)
INTERVALS = (
    f"Worst case: with Gaussian noise of constant variance, the 95% intervals cover "
    f"{GUARANTEED:.0%} of the time or more, whatever the bias. So they are little shorter than the "
    "classical ones. A dash means that a sample alone cannot estimate the term; where the small "
    "sample cannot, the interval leans on the big one and has no such guarantee."
)


def settings_used(result: Fit) -> dict[str, str]:
    model = model_of(result)
    method, design = model.options, model.samples.design
    used = {
        "Response": design.terms.shown(design.terms.response),
        "Predictors": ", ".join(design.terms.predictors or ()) or "none",
        "Rule": rule_label(result),
    }
    if result.lam is not None:
        used |= {"Penalty": PENALTIES[method.penalty], "λ": number(result.lam, 4)}
    if method.target is not None:
        used["Target rows"] = f"{len(method.target):,}"
    for title, terms in (("Free terms", method.free), ("Pooled terms", method.pooled)):
        if terms:
            used[title] = ", ".join(design.names[index] for index in terms)
    used["Big sample's weight, τ"] = number(result.tau, 4) + " (estimated)" * (method.tau is None)
    return used | {"Intercept": "yes" if design.intercept else "no"}


def methods(result: Fit) -> str:
    method = model_of(result).options
    if result.rule == "averaged":
        how = (
            "We used the averaged rule of the dataenrich software, which extends that method: "
            "level and slopes are shrunk toward the big sample's fit at separate strengths, "
            "averaged over their posterior distribution."
        )
    elif result.lam is None:
        how = f"The two least-squares fits were blended by the rule {rule_label(result)}."
    else:
        chooser = f"chosen by the rule {rule_label(result)}" if method.rule else "fixed in advance"
        penalty = PENALTIES[method.penalty]
        how = (
            f"The penalty was on {penalty[0].lower()}{penalty[1:]} between the samples, with "
            f"λ\u00a0=\u00a0{number(result.lam)}, {chooser}."
        )
    return (
        f"We fitted a linear model to {result.n:,} rows from the population of interest, borrowing "
        f"from {result.N:,} rows of a possibly biased sample by data enriched regression (Chen, "
        f"Owen and Shi, 2015). {how} The fit has {result.df:.1f} effective degrees of freedom, for "
        f"{len(result.coef)} coefficients. Rows with gaps were dropped. Predictive error was "
        "estimated by cross-validation on the small sample, with the tuning repeated in each fold "
        "and the variance corrected for overlapping folds as by Nadeau and Bengio (2003). "
        f"Intervals were widened to hold the small sample's classical {GUARANTEED:.0%} interval. "
        f"Reference: {CITATION}"
    )
