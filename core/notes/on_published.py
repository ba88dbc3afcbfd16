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
    "level_disagrees": "The published {column} does not agree with the statistic beside it. Check "
    "it against the original.",
    "effect_coded": "The published {names:list} is coded by effects that sum to 0. They are "
    "restated as differences from the last category, with approximate errors.",
    "other_link": "The published table is of a {theirs} model, and this fit is {mine}. "
    "Choose the matching {cure:family}. If the table's heading is wrong, remove it.",
    "unknown_link": "The published table is of a model that none here matches: they are linear, "
    "logistic and Poisson. Use a table of one of those.",
    "near_link": "The published table is of a {theirs} model, and this fit is {mine}. Their "
    "coefficients agree only roughly, as when the event is rare.",
    "probit": "The published table is of a probit model. Its coefficients were multiplied by 1.7, "
    "which gives about those of a logistic one.",
    "published_log": "The published model is for {theirs:quoted}, and not for {column} itself. "
    "Take the log of the response: {cure:log}.",
    "published_unlogged": "The published model is for {column} itself, and not for its log. "
    "Leave the response as it is.",
    "other_response": "The published model's response is {theirs:quoted}. It is taken to be the "
    "same as {column}, in the same units.",
    "other_event": "The published model is for {column} being {event:quoted}, the other event than "
    "here. So all its signs were reversed.",
    "unknown_event": "The published model's event is {event:quoted}, which {column} does not hold. "
    "If that is not the event here, all its signs are wrong: choose the other event.",
    "standardized": "The published slopes are standardized. They were turned into your units by "
    "the small sample's spreads, which is rough if the published sample's differ.",
    "standardized_stuck": "The published slopes are standardized, and that of {column} cannot be "
    "turned into your units. Give the unstandardized ones.",
    "per_step": "The published {label:quoted} is taken to be for {step:,g} more of {column}, and "
    "was divided by that. If your column is in such steps already, remove those words.",
    "per_spread": "The published {label:quoted} was divided by the small sample's standard "
    "deviation of {column}, {step:.3g}. That is rough if the published one differs.",
    "reversed_line": "The published {label:quoted} sets the 0 of {column} against its 1, so its "
    "sign was reversed, and any intercept was moved to match.",
    "two_baselines": "The published {label:quoted} has another baseline than the other lines of "
    "{column}. Keep the lines that share one.",
    "unread_remark": "In the published {column}, the words {words:quoted} were not understood, and "
    "the line is taken as plain {taken:quoted}. If they change its unit or direction, correct it.",
    "published_reversed": "The published slopes run against the small sample's. Check the event, "
    "the minus signs and which way each comparison goes.",
    "unmatched": "The published term {column} matches nothing in {where}. Rename it or the "
    "column{nearest:nearest}. If there is no such column, end the term's name with “(absent)”.",
    "lacked": _LACKED,
    "lacked_near": _LACKED
    + " If the sample has it under another name, rename it{nearest:nearest}.",
    "not_chosen": "The predictors leave out the published {names:list}." + _WITHOUT,
    "rounded_away": "Rounding has left nothing of the published {names:list} but zeros. That is "
    "not taken for an effect of 0: the small sample supplies it, and any published intercept is "
    "left out. If you can, give more digits.",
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
