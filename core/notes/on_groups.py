"""Sentences on a fit of many groups."""

TEMPLATES = {
    "far_group": "The group {name:quoted} lies far from all the others. If it is truly of another "
    "kind, shrinking may wrong it: look at its own fit too.",
    "unseen_group": "The fit has no group {names:list} in {column}, so {size:count row} got the "
    "common fit.",
    "lost_groups": "Left out, with no usable row: {size:count group} ({names:list 8}). See to "
    "their cells in {costs:list}; if a blank means 0, write 0.",
    "group_weights": "The rows are weighted by {column}.",
    "binary_in_groups": "{column} has two values, but is fitted as a measurement, so a group's "
    "rate can leave its range. To compare rates, choose {cure:binary}.",
    "count_in_groups": "{column} looks like a count, but is fitted as a measurement, so a group's "
    "mean can fall below 0. To compare rates, choose {cure:count}.",
    "one_row_each": "{column} has a different value in each row, so its groups cannot be told from "
    "noise. Choose a column whose values repeat. Or, if the response counts events, "
    "{cure:out_of}.",
    "poisson_groups": "With about one row a group, {column} is taken to vary by chance as a "
    "Poisson count does. All that is beyond that counts as a true difference between groups.",
    "dispersed_groups": "Within a group, {column} has {dispersion:,.1f} times the variance of a "
    "Poisson count. The intervals and the funnel's limits allow for that.",
    "groups_unsettled": "The fit did not come to rest, so its numbers are rough. Look for extreme "
    "values in the predictors, or choose fewer.",
}
