"""Sentences on a fit of many groups."""

TEMPLATES = {
    "far_group": "The group {name:quoted} lies far from all the others. If it is truly of another "
    "kind, shrinking may wrong it: look at its own fit too.",
    "unseen_group": "The fit has no group {names:list} in {column}, so {size:count row} got the "
    "common fit.",
    "group_weights": "The rows are weighted by {column}.",
}
