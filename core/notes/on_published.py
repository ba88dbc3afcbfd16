"""Sentences on a published model that stands in for the big sample."""

_WITHOUT = (
    " The other published coefficients hold that fixed, and this fit cannot, so they are biased "
    "wherever their predictors go with it. Any published intercept is left out too."
)
_LACKED = "The small sample lacks the published term {column}." + _WITHOUT

TEMPLATES = {
    "published": "The big sample is a published model, so its precision (V_B) was approximated "
    "from {basis}the small sample's predictors. Its rows are not known, so no figure shows its "
    "points or ranges.",
    "assumed_size": "The published model's sample size is not given, so it is taken as {N:,}: ten "
    "times the small sample's.",
    "read_as_ratios": "The published estimates are read as ratios, and their logarithms are used.",
    "maybe_ratios": "The published table does not say whether its numbers are {ratio}s or their "
    "logarithms, and none is negative. Say which: {cure:ratios}.",
    "second_column": "The published table has no header, so each line's second number is taken "
    "as a standard error. If it is something else, head the columns.",
    "unmatched": "The published term {column} matches nothing in {where}. Rename it or the "
    "column{nearest:nearest}. If there is no such column, end the term's name with “(absent)”.",
    "lacked": _LACKED,
    "lacked_near": _LACKED
    + " If the sample has it under another name, rename it{nearest:nearest}.",
    "not_chosen": "The predictors leave out the published {names:list}." + _WITHOUT,
    "no_level": "The published model has no intercept, so the level is the small sample's.",
    "paper_lacks": "The published model lacks {names:list}. That is not taken for an effect of 0: "
    "the small sample supplies it.",
    "published_baseline": "For {column}, the published model's baseline is taken to be what it "
    "does not list: {names:list}.",
    "unknown_baseline": "The small sample has no row of the published baseline of {column}. To "
    "predict for that category, list it with a coefficient of 0.",
    "new_categories": "The small sample has no row whose {column} is {names:list}, which the "
    "published model lists. If it spells that otherwise, rename one of them.",
    "published_units": "Check the units of {column} and of the response: the published "
    "coefficient is {theirs:.3g}, and the small sample's own is {mine:.3g}, give or take "
    "{reach:.2g}.",
}
