"""What is said of checked rows, and of a stand-in for the response."""

TEMPLATES = {
    "no_response": "{said} If it has only a stand-in for that, such as a self-report or a model's "
    "label, {cure:stand_in}.",
    "in_both": "{size:count row} of the big sample equal a checked row in every shared column, so "
    "they are counted once.",
    "maybe_in_both": "The columns are too coarse to tell whether the checked rows are in the big "
    "sample too. They were taken to be other rows. If they are not, give both an identifier.",
    "response_unused": "The big sample's own {column} is not used.",
    "left_unchecked": "Dropped {size:count row} of the small sample with no {column}.",
    "not_random": "The checked rows do not look like a random draw: they differ from the rest in "
    "{names:list 4} by more than chance. The answer is for all the rows, and holds only if "
    "{column} errs in the rest as it does in the checked ones. Otherwise, check rows at random.",
    "never_checked": "The checked rows are no random draw: they cover only some values of "
    "{column}, as when only the positives are checked. So nothing shows how it errs for the rest, "
    "and the answer rests on a guess. Check some rows at random.",
    "unchecked_labels": "No checked row has {labels:list 4} in {column}, as {share:.1%} of the "
    "others do. The answer rests on a guess for those: check some of them.",
    "uncovered": "No checked row has {labels:list 4} in {column}, as {share:.1%} of all rows do. "
    "The answer leaves those rows out: check some of them.",
    "blank_stand_in": "{column} has no usable value in {size:count row}. They are kept, with one "
    "fixed value in its place, since leaving them out would bias the answer.",
    "blank_dropped": "Rows of the big sample with no {column} were left out. If it tends to fail "
    "on one kind of case, the answer is biased: fill those gaps with any one value.",
    "only_yes": "Every checked row has a yes in {column}. If a blank means no, and not that the "
    "row went unchecked, fill it in.",
    "stray_answers": "Beside its answers, {column} has {codes:list 4} in {where}. If that means a "
    "row was not checked, declare it with {cure:missing_codes}. Otherwise correct those cells.",
    "joined": "The checked answers were matched to {size:count row} by {column}.",
    "not_joined": "Left out {size:count answer} whose {column} is not in the big file, such as "
    "{names:list}. Check that both files spell it alike.",
    "odd_check": "{column} is {value:g} in row {row:,}, far from the other checked rows and from "
    "its stand-in. If that is a typo or a code for a gap, correct it or declare it missing.",
    "not_plain_rows": "In the {sample} sample, {column} seems to be the rows' {argument}. A fit "
    "with a stand-in takes each row as one independent case. If they are not, keep one row a case.",
}
