"""Sentences on what a fit survives, and its reader should know."""

_BADLY = "A linear model may suit {column} badly: "
_STEADIED = (
    " that sample alone has no finite fit. What it cannot tell rests on the big sample, and its "
    "own estimates are steadied by a weak prior."
)

TEMPLATES = {
    "needs_family": "{cure:with_family}. Set that, or omit it.",
    "weighted": "The {sample} sample is weighted by {column}.",
    "old_weights": "This summary was saved without the squares of its weights, so the rules take "
    "the big sample for more precise than it is. Summarize the data again to mend that.",
    "exposure": "The count is taken per unit of {column}.",
    "approximate": "The big sample's summary {how}, so its {model} fit is a quadratic "
    "approximation. For an exact one, summarize all its rows at once, with this model.",
    "no_events": "The small sample has no event at all in {column}, so" + _STEADIED,
    "all_events": "Every row of the small sample is an event in {column}, so" + _STEADIED,
    "flat_categories": "In the small sample, the response never varies for {names:list}, so"
    + _STEADIED,
    "separates": "The small sample's responses are separated by {names:list 4}, so" + _STEADIED,
    "aliased": "{names:list 4} cannot be told apart: one follows from the other's categories. "
    "Predictions are sound, but their coefficients are arbitrary. Leave one of them out.",
    "controls": "The big sample has no {column}, so all its rows are taken as {value:quoted}: "
    "controls, with no treatment. If that is not so, add the column there, or leave it out.",
    "no_arm": "Left out of the trial: {size:count row} with no {column}. If they were assigned, "
    "fill that in.",
    "all_rows": "Left out of {where}: {size:count row} with {value:quoted} in {column}, whose "
    "people are a total of the other rows, and would count twice.",
    "lost_people": "The rows of {where} that cannot be used hold {share:.0%} of its people, so the "
    "answer is for the rest only. Fill in their cells.",
    "in_bands": "In {where}, {column} is in bands, such as {value:quoted}, but the samples have it "
    "as a number. Give each band's middle there, or put both samples in the same bands.",
    "logged": "The response is a logarithm, and so are the predictions.",
    "fewer_rows": "The small sample has fewer rows ({n}) than coefficients ({d}), so what it "
    "cannot estimate is borrowed from the big sample.",
    "small_blind": "The small sample alone cannot estimate {names:list}, because a column is "
    "constant or collinear there. That part is borrowed from the big sample.",
    "big_blind": "The big sample alone cannot estimate {names:list}.",
    "no_noise": "The small sample's noise level cannot be measured: the big one's is used.",
    "lost_rows": "Only {kept:,} of the {sample} sample's {size:,} rows could be used. They were "
    "lost to {costs:costs}. {cure:keep_rows}",
    "lost_answers": "Only {kept:,} of the {sample} sample's {size:,} rows could be used. They were "
    "lost to {costs:costs}. If those rows differ from the rest, so will the fit: fill them in if "
    "you can.",
    "sentinel": "{column} reaches {value:g} in the {sample} sample, first in row {row:,}. If "
    "that is a code for a missing value, declare it{cure:missing_code}.",
    "sentinel_somewhere": "{column} reaches {value:g} in the {sample} sample. If that is a code "
    "for a missing value, summarize the data again with {cure:summary_code}.",
    "dwarfs": "{column} reaches {value:.6g} in the {sample} sample, in row {row:,}, where the "
    "ordinary rows run from {low:.4g} to {high:.4g}. If that is a code, a total or a typo, correct "
    "it or declare it missing.",
    "dominates": "Row {row:,} of the {sample} sample dominates the fit: its {column}, {value:.6g}, "
    "is further off than all the other rows together. If it is a code, a total or a typo, correct "
    "or remove it.",
    "steers": "Row {row:,} of the {sample} sample steers the fit: without its {column} of "
    "{value:,.0f}, the mean would be {fall:.0%} lower. If it is a code, a total or a typo, correct "
    "it; if it is real, compare a fit without it.",
    "check_units": "Check the units of {column}: it runs from {small[0]:.4g} to {small[1]:.4g} in "
    "the small sample, and from {big[0]:.4g} to {big[1]:.4g} in the big one.",
    "near_collinear": "{names:list} nearly follows from earlier predictors, so their coefficients "
    "are large and unstable. Leave one of them out.",
    "far_value": "{column} is far outside what was fitted, {low:.4g} to {high:.4g}, in "
    "{size:count row}, such as {value:.6g} in row {row:,}. Check its unit; the prediction is a "
    "long extrapolation.",
    "shared_rows": "{size:count row} of the small sample's {n:,} also occur in the big sample. If "
    "they are the same cases, remove them from the big one: duplicates make borrowing look better "
    "than it is.",
    "looks_counted": "In {where}, {column} looks like the number of people in each row, yet each "
    "row was counted once. If it is, {cure:count_by}.",
    "swapped": "The small sample has {n:,} rows, and the big one only {N:,}. If the files were "
    "given the wrong way round, swap them.",
    "one_shared_column": "The samples share only {column}, so their means alone are compared. "
    "Give matching columns the same name.",
    "saturated": "The small sample has {n:,} rows for {d:,} coefficients, so its own fit is mostly "
    "noise, and beating it proves little. Choose fewer predictors: {cure:suggest} a "
    "model that these rows can carry.",
    "binary_response": _BADLY + "it is binary, so predictions can leave its range. For a "
    "logistic fit, choose {cure:binary}.",
    "floor": _BADLY + "{share:.0%} of the small sample sits at its lowest value.",
    "skewed_up": _BADLY + "the {sample} sample's residuals are very skewed. A log may help.",
    "skewed_down": _BADLY + "the {sample} sample's residuals are very skewed. Look for outliers.",
    "curved": _BADLY + "the {sample} sample's residuals curve. Try a log or a square.",
}

# Of several big samples.
TEMPLATES |= {
    "many_sources": "{start} {size:,} big samples, and the limit is {limit}. For so many, put the "
    "small sample among them as one more group, and {cure:many_groups}.",
    "source_twice": "The big sample {column} is the same as {first:quoted}, so it is counted once.",
    "added_twice": "A summary was added to one with the very same rows, which so count twice.",
    "sources_pooled": "The {size} big samples are pooled, for one pattern over the subgroups.",
    "source_left_out": "The big sample {column} is left out: it has under 3 usable rows, or its "
    "response never varies.",
    "not_in_every_source": "Left out, since not every big sample has a usable column of that name: "
    "{names:list}.",
}
