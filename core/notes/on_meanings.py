"""Sentences on what rows stand for, and on columns that are coded in more than one way."""

_ROWS = {
    "by_frequency": "Each row of the {sample} sample counts as often as {column} says: "
    "{cases:count case} in all.",
    "by_trials": "In the {sample} sample, the response counts the events among {column}: "
    "{cases:count case} in all.",
    "by_cluster": "The {sample} sample has {clusters:count cluster}, by {column}. Rows within one "
    "are not taken to be independent.",
    "without_frequency": "The {sample} sample came without {column}, so its rows count once each.",
    "without_trials": "The {sample} sample came without {column}, so its rows are one trial each.",
    "without_cluster": "The {sample} sample came without {column}, so its rows are taken to be "
    "independent.",
}

_SIGNS = {
    "frequency": "In the {sample} sample, {column} seems to count the cases that each row stands "
    "for, but each row was counted once. If it does, ",
    "trials": "In the {sample} sample, {response:quoted} never exceeds {column}. If it counts the "
    "events among that many trials, ",
    "cluster": "In the {sample} sample, each value of {column} has {each:,g} rows on average, and "
    "those are alike. They were taken to be independent, which makes the intervals too short. If "
    "they are of one person, household or place, ",
}
_UNDECLARED = {
    "undeclared_frequency": _SIGNS["frequency"] + "declare it with {cure:declare}.",
    "undeclared_trials": _SIGNS["trials"] + "fit its chance, with {cure:declare_trials}.",
    "undeclared_cluster": _SIGNS["cluster"] + "declare it with {cure:declare}.",
    "needs_trials": "A yes/no response has two values, but {response:quoted} has more in {where}. "
    "It never exceeds {column}: if it counts the events among that many trials, declare it with "
    "{cure:declare}. Otherwise correct the other values, or choose another family.",
    **{
        f"summary_undeclared_{role}": sign + "summarize the data again with {cure:declare_summary}."
        for role, sign in _SIGNS.items()
    },
}

_RECODE = "If the same answers have other codes, recode one sample, or leave the column out."
_CODINGS = {
    "recoded_pair": "{column} is {small[0]} or {small[1]} in the small sample, but {big[0]} or "
    "{big[1]} in the big one. " + _RECODE,
    "recoded": "{column} runs from {small[0]} to {small[1]} in the small sample, but from {big[0]} "
    "to {big[1]} in the big one. " + _RECODE,
    "stray_codes": "{column} looks like a scale from {low:g} to {high:g}, but has {codes:list} in "
    "{size:count row}, fitted as numbers. If those are codes for “don't know” or “refused”, "
    "declare them with {cure:missing_codes}.",
    "exposure_units": "The exposure {column} seems to be in two units: its numbers are about "
    "{factor:,} times as large in the {larger} sample as in the {smaller} one, and the rate is "
    "lower by about as much. If so, put both in one unit.",
    "logged_exposure": "The exposure {column} looks like a logarithm already, and the model takes "
    "its log again. Give the time, size or expected count itself.",
    "two_scales": "In the {sample} sample, {heavy:count row} have weights in {column} about "
    "{factor:,.0f} times the others', and so carry nearly all the weight. If the weights are on "
    "two scales, put them on one.",
    "imputations": "The {sample} sample looks like {size} imputations of the same cases, stacked "
    "by {column}. All were counted, so the intervals are too short. Keep the rows of one.",
    "copied_rows": "Each row of the {sample} sample occurs {times} times, and every copy was "
    "counted. If the file was joined to itself, keep one of each.",
    "rewritten_labels": "In the {sample} sample, {column} has {labels:list 3}, where the other has "
    "{others:list 3}. A spreadsheet may have turned those labels into dates or numbers. They were "
    "taken as different categories: restore them as text.",
    "third_value": "{column} was only ever {low:g} or {high:g} in the fit, but is something else "
    "in {size:count row}, such as {value:.6g} in row {row:,}. That was taken as a quantity: if it "
    "is a code, recode it.",
    "other_period": "The samples cover other periods: {column} runs from {small[0]:date} to "
    "{small[1]:date} in the small one, and from {big[0]:date} to {big[1]:date} in the big one. One "
    "trend is drawn through both.",
    "odd_date": "{column} reaches {value:date} in the {sample} sample, in row {row:,}, far from "
    "the other dates. If that is a typo or stands for no date, correct it or declare it missing.",
}

TEMPLATES = _ROWS | _UNDECLARED | _CODINGS
