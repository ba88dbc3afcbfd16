"""What is said of a fit of groups."""

import math

from ...drawing.digits import rounded
from ...drawing.document import CITATION
from ...errors import quote
from ..analysis import GroupAnalysis

NEGLIGIBLE = 0.05  # of the noise's standard deviation
SHOWN_GROUPS = 20
PROMISE = (
    "A group's adjusted mean is its mean, less what the common slopes put down to its mix of rows. "
    "The 95% intervals keep their promise on average over the groups: they cover a typical group "
    "more often than that, and one that is truly far out less often."
)


def strength_label(strength: float) -> str:
    named = {0: "Each alone", 1: "As chosen", math.inf: "All pooled"}
    return named.get(strength, f"{strength:g} × as strong")


def answer(analysis: GroupAnalysis) -> dict[str, str]:
    return {
        "How much the groups differ": differ(analysis),
        "What borrowing is worth": worth(analysis),
    }


def differ(analysis: GroupAnalysis) -> str:
    facts = analysis.facts

    def size(spread: float) -> str:
        slight = spread < NEGLIGIBLE * facts.noise
        return "hardly at all" if slight else f"by about ±{rounded(spread)}"

    level = f"{size(facts.level_spread)} in the level of {quote(facts.response)}"
    text = f"The {len(analysis.groups):,} groups truly differ {level}"
    if len(analysis.common) > 1:
        text += f", and {size(facts.slope_spread)} through their slopes"
    return f"{text}. A single row varies by ±{rounded(facts.noise)} around its group's fit."


def worth(analysis: GroupAnalysis) -> str:
    table = analysis.held_out.set_index("strength")
    own = float(table["error"][1])

    def against(strength: float, rival: str) -> str:
        error, se = (float(table[name][strength]) for name in ("error", "se"))
        change = min(1 - own / error, 0.99) if error > 1e-12 * table["error"].max() else 0
        if abs(change) < 0.005:
            return f"about the same as {rival}"
        doubt = " (which may be chance)" if abs(error - own) < 2 * se and abs(change) < 0.2 else ""
        return f"{abs(change):.0%} {'lower' if change > 0 else 'higher'} than {rival}{doubt}"

    alone, pooled = against(0, "with each group alone"), against(math.inf, "with all groups pooled")
    return f"On held-out rows, its squared error is {alone}, and {pooled}."


def ranking_sentence(analysis: GroupAnalysis) -> str:
    groups = analysis.groups
    each = max(len(groups) // 10, 1)

    def typical_size(column: str) -> float:
        ranked = groups.sort_values(column)["rows"].to_numpy()
        return float(sorted([*ranked[:each], *ranked[-each:]])[each])

    before, usual = typical_size("own_mean"), groups["rows"].median()
    text = (
        f"By their own means, the {2 * each} groups at the two ends typically have {before:,.0f} "
        f"rows; after borrowing, {typical_size('mean'):,.0f}. The typical group has {usual:,.0f}."
    )
    return f"{text} Small groups reach the ends by chance." if before < usual else text


def methods(analysis: GroupAnalysis) -> str:
    return (
        f"We fitted a linear model in each of {len(analysis.groups):,} groups, with the dataenrich "
        "software. The groups' coefficients were taken to be Gaussian around common ones, with one "
        "variance for the level and one for the slopes, and the estimates are posterior means over "
        "both variances. Predictive error was estimated by five-fold cross-validation within the "
        f"groups, with the tuning repeated in each fold. The approach extends that of {CITATION}"
    )


def title(analysis: GroupAnalysis) -> str:
    return f"{analysis.facts.response} in {len(analysis.groups):,} groups by {analysis.facts.group}"


def subtitle(analysis: GroupAnalysis) -> str:
    groups = analysis.groups
    return f"{groups['rows'].sum():,} rows in {len(groups):,} groups by {analysis.facts.group}"


def as_text(analysis: GroupAnalysis) -> str:
    return f"{title(analysis)}\n{differ(analysis)}\n\n{tables_as_text(analysis, SHOWN_GROUPS)}"


def tables_as_text(analysis: GroupAnalysis, most: int | None = None) -> str:
    def show(value: float) -> str:
        return f"{value:.0f}" if 1e3 <= abs(value) < 1e12 else f"{value:.4g}"

    lines = ["Common coefficients", analysis.common.to_string(float_format=show), ""]
    lines.append(analysis.groups.to_string(max_rows=most, float_format=show))
    if analysis.remarks.sentences:
        lines += ["", "Notes", *(f"- {note}" for note in analysis.remarks.sentences)]
    return "\n".join(lines)
