"""Sentences on how columns were read, and on the columns and rows that were left out."""

from ..limits import CATEGORIES

_NOT_TWO = "A yes/no response has two values, but {column} has more in {where}{shown}. "
_PER_DAY = "a trend: its effect is per day, with days counted from 1 January 1970."
_DROPPED = "Dropped {size:count row} with {reason}{example:such_as} ({rows}). "
_STAND_IN = "To keep them, write a number in each such cell, such as {stand_ins:stand_ins}"

_NUMBERS = {
    "mixed_marks": "{column} mixes decimal points and decimal commas. Where a cell could be "
    "either, the decimal mark was taken to be {mark:quoted}.",
    "ambiguous": "{column} is ambiguous: in {example:quoted} the mark was read as a {meaning} "
    "mark. If that is wrong, set the decimal mark.",
    "mixed_signs": "{column} mixes {signs:list}. The signs were ignored, and nothing was "
    "converted.",
    "percentages": "{column} holds percentages, read as written: 12% is 12.",
    "unit": "{column} was read without its {signs:list}.",
    "doubtful_unit": "{column} was read without its {unit:quoted}, taken to be a unit. If it "
    "means something else, name the column as a category, or recode it.",
    "trailing_minus": "In {column}, a dash after a number{example:such_as}, was read as a minus. "
    "If it means “or less”, remove the dashes.",
    "open_ended": "In {column}, {example:quoted} was read as that number, with the dash taken "
    "to mean “or less”. If it is a minus, put it in front.",
    "brackets": "In {column}, a number in brackets{example:such_as}, was read as negative, as in "
    "accounts. If it is not, remove the brackets.",
    "labelled": "In {column}, a labelled point{example:such_as}, was read as its number. If the "
    "column is no scale, name it as a category.",
    "duration": "{column} holds durations{example:such_as}, read in minutes: 1:30 is 90. If 1:30 "
    "is a minute and a half, the unit is seconds; if it is a time of day, leave the column out.",
    "padded_numbers": "{column} has leading zeros{example:such_as}, and was read as numbers. If "
    "they are codes, name it as a category.",
    "nominal": "The file calls {column} nominal, but gives its values no labels, so it was read as "
    "a number. If the numbers only name kinds, name it as a category.",
    "maybe_lists": "In {column}, {example:quoted} was read as a decimal. If it lists two codes, "
    "name the column as a category.",
    "yes_no": "In {column}, read yes or true as 1, and no or false as 0.",
    "signs": "In {column}, read + as 1, and - as 0.",
    "many_answers": _NOT_TWO + "Correct the others or declare them as missing codes, or choose "
    "another family.",
    "many_counts": _NOT_TWO + "If it counts the events among so many trials, give the column of "
    "trials{cure:some_trials}. Otherwise correct the others or declare them as missing codes, or "
    "choose another family.",
    "event": "The event is {event:quoted} in {column}, as against {other:quoted}. To model the "
    "other one, set the event.",
    "checkbox": "{column} holds only {tick:quoted} and {size:count blank}, and was read as a "
    "checkbox: 1 if ticked, 0 if blank. If a blank means unknown, leave the column out.",
    "no_number": "{column} has {size:count cell} with no number, such as {example:quoted} in row "
    "{row:,}, read as a gap.",
    "missing_codes": "Read {codes:list} as a gap.",
    "missing_codes_in": "Read {codes:list} as a gap in {column}.",
    "percent_to_fraction": "{column} holds percentages here, and fractions in the fitted data, "
    "so 30% was read as 0.3. If that is wrong, write both the same way.",
    "fraction_to_percent": "{column} holds fractions here, and percentages in the fitted data, "
    "so 0.3 was read as 30%. If that is wrong, write both the same way.",
    "two_units": "{column} is in {small:quoted} here, and in {big:quoted} in the big sample. "
    "Nothing was converted: put both in one unit.",
    "other_unit": "{column} was fitted in {fitted:quoted}, so numbers in {unit:quoted} cannot be "
    "used ({rows}). Convert them.",
    "unseen_unit": "{column} was fitted with no unit, and {unit:quoted} was ignored ({rows}). "
    "Check that the fitted data are in that unit.",
}

_DATES = {
    "trend": "{column} holds dates, read as " + _PER_DAY,
    "compact_dates": "The numbers in {column} were read as dates with no separator, and so as "
    + _PER_DAY
    + " If they are no dates, rescale them or name the column as a category.",
    "borrowed_order": "In {column}, day or month could come first{example:such_as}. The dates "
    "were read with the {order}, as the other sample's are. If that is wrong, write them as "
    "year-month-day.",
    "dotted_dates": "In {column}, day or month could come first{example:such_as}. With dots, the "
    "day was taken to. If that is wrong, write the dates as year-month-day.",
    "short_years": "In {column}, a date{example:such_as}, was taken to end in its year, from 1969 "
    "to 2068. If that is wrong, write the years in full.",
    "far_date": "{column} is far outside what was fitted, {low:date} to {high:date}, in "
    "{size:count row}, such as {value:date} in row {row:,}. The prediction carries the trend a "
    "long way.",
}

_CATEGORIES = {
    "padded_codes": "{column} has leading zeros{example:such_as}, so it was read as categories. "
    "If it is a quantity, remove the zeros.",
    "code_lists": "{column} holds lists of codes{example:such_as}, so each list is a category. "
    "If those are decimals, set the decimal mark.",
    "numbers_among_words": "{column} has words among its numbers, such as {words:list}, so it was "
    "read as categories. If they stand for gaps, declare them as missing codes.",
    "gap_marks": "{column} has {marks:list}, read as a gap.",
    "respelled": "In {column}, matched {pairs:pairs}.",
    "renamed": "Matched the column{pairs:plural} {pairs:pairs}.",
    "only_in_big": "The small sample has no {levels:list} in {column}: that effect is borrowed "
    "from the big sample alone.",
    "only_in_small": "The big sample has no {levels:list} in {column}: that effect is estimated "
    "from the small sample alone.",
    "na_as_category": "In {column}, kept {levels:list} as a category. If it stands for a missing "
    "value, empty those cells.",
    "merged_spellings": "In {column}, the big sample's spellings that differ only in form, such "
    "as {spellings:list 3}, count as one category. To keep them apart, name it as a category.",
    "lost_zeros": "In {column}, codes that differ only in leading zeros, such as "
    "{spellings:list 3}, count as one. To keep them apart, name it as a category.",
    "blurred": "The numbers in {column} are too long for the way they are stored, so different "
    "ones may have become equal. Export that column again, as text.",
    "keys_apart": "{column} looks like keys, so those that differ only in case, such as "
    "{spellings:list 3}, were kept apart. If they are the same, spell them alike.",
    "no_shared_category": "The samples share no category of {column}. If they spell the same ones "
    "differently, make the spellings agree.",
    "unseen_category": "Neither sample has {levels:list} in {column}, so {size:count row} got that "
    "column's average effect.",
}

_LEFT_OUT = {
    "doubted": "{column} {reason}.",
    "left_out": "Left out {column}, which {reason}.",
    "clash": "Left out {column}, which {reason}.",
    "refused": "The column {column} {reason}. Make them agree, or leave it out.",
    "too_wide": "The model would have {size:,} coefficients, and the limit is {limit}. Choose "
    "fewer predictors: {cure:suggest} a first model.",
    "too_many_categories": "The model would have {size:,} coefficients, and the limit is {limit}. "
    "Choose fewer predictors, or merge categories of {names:list 20}: {cure:suggest} a first "
    "model.",
    "too_few_rows": "A fit needs at least {fewest} usable rows, and {where} has {kept}. Add rows.",
    "too_few_left": "A fit needs at least {fewest} usable rows, and {where} has {kept}. Rows were "
    "lost to {costs:costs}. {cure:keep_rows}",
    "unshared": "Left out {names:list}, which the big sample does not have.",
    "summary_holds_more": "The summary also holds {names:list}. Rows with gaps there are not "
    "in it.",
    "constant": "Left out {names:list 30}: constant in both samples.",
    "collinear": "Left out {names:list 30}: collinear with {sources:list}.",
    "rounded_collinear": "Left out {names:list 30}: up to rounding, it follows from earlier "
    "predictors, as the last of several shares does. Leave out another one if you prefer.",
    "dropped": "Dropped {size:count row} with {reason}{example:such_as} ({rows}).",
    "hides_small": _DROPPED + "These are the small values, so leaving them out biases the "
    "{average} upward. " + _STAND_IN + ".",
    "hides_large": _DROPPED + "These are the large values, so leaving them out biases the "
    "{average} downward. " + _STAND_IN + ".",
    "hides_some": _DROPPED
    + "Leaving out rows by their response can bias the fit. "
    + _STAND_IN
    + ".",
    "withheld": _DROPPED + "If small values were withheld so, leaving them out biases the "
    "{average} upward. To keep the rows, write a typical small value in each such cell.",
    "bounded_predictor": _DROPPED + _STAND_IN + "; or keep them as gaps, with {cure:keep_gaps}.",
    "unusable": "Could not use {size:count row} with {reason}{example:such_as} ({rows}).",
    "text_kept": "Kept {size:count row} with text in place of a number in {column}"
    "{example:such_as}, as gaps ({rows}). If those are numbers, correct the cells.",
    "gaps_kept": "Kept the rows with gaps in {names:list 30}. A missing number takes its column's "
    "mean, and each column's gaps get a term of their own, marked [missing].",
    "flat_gaps": "In the big sample, {column} never varies for {names:list}, so that effect has no "
    "finite estimate. It was steadied by one average row, and is only rough. To do without it, "
    "drop the rows with gaps.",
    "unseen_gap": "Neither sample has a gap in {column}, so {size:count row} with one got that "
    "column's average effect.",
}

TEMPLATES = _NUMBERS | _DATES | _CATEGORIES | _LEFT_OUT

REASONS = {
    # Of a column.
    "empty": "is empty",
    "unnamed": "has no name, like a row index",
    "repeated": "shares its name with another column; rename one to use it",
    "dates": "holds dates",
    "compact_dates": "looks like dates with no separator; name it as a predictor to use it as a "
    "trend",
    "identifier": "looks like an identifier",
    "free_text": "looks like an identifier or free text",
    "clock": "looks like times of day; name it as a predictor to use it in minutes",
    "many_codes": "has leading zeros and too many values for categories; name it as a predictor "
    "to use it as a number",
    "units": "mixes the units {units:list 3}",
    "numbers_and_text": "mixes numbers with much text; declare the text as missing codes to use it",
    "empty_there": "is empty in {where}",
    "date_there": "holds dates in {where}",
    "no_date_there": "holds dates in the big sample, but not in {where}",
    "text_there": "holds text in {where} but numbers in the big sample",
    "numbers_there": "holds numbers in {where} but categories in the big sample",
    "too_many_there": f"has over {CATEGORIES} different values in {{where}}, too many for a "
    "category",
    # Of a column that is not suggested.
    "response": "is the response",
    "not_shared": "is not in both samples",
    "constant": "has one value only",
    "near_empty": "is {share:.0%} empty",
    "many_levels": "has {levels} categories, too many for {size:count row}",
    "code": "looks like a code and no quantity; to use it, name it as a category",
    "counts_cases": "counts the cases",
    "near_copy": "is nearly a copy of the response",
    "band": "only says in which range {whose} lies",
    "explains_most": "alone explains {share:.0%} of the response, so may be computed from it",
    "maybe_weights": "is named like survey weights, which are no predictor",
    "tells_apart": "has no value in common between the samples, so only tells them apart",
    "follows": "follows from the other predictors",
    "separates": "separates the response's values in the big sample, so has no finite effect",
    "costs_rows": "has gaps that would cost over a tenth of the rows",
    "adds_little": "adds little to the chosen predictors",
    "no_room": "would make the model too large for {size:count row}",
    # Of a row.
    "gap": "a gap in {column}",
    "text": "text in place of a number in {column}",
    "text_kept": "text in place of a number in {column}",
    "too_large": "a value of {column} that is infinite or too large",
    "no_logarithm": "a value of {column} that has no logarithm",
    "negative": "a value of {column} that is negative",
    "no_exposure": "an exposure of 0 or less",
    "no_cases": "a count of 0 in {column}",
    "zero_weight": "a weight of zero",
}
