"""What is said of several big samples."""

TEMPLATES = {
    "source_twice": "The big sample {column} is the same as {first:quoted}, so it is counted once.",
    "added_twice": "A summary was added to one with the very same rows, which so count twice.",
    "sources_pooled": "The {size} big samples are pooled, for one pattern over the subgroups.",
    "source_left_out": "The big sample {column} is left out: it has under 3 usable rows, or its "
    "response never varies.",
    "not_in_every_source": "Left out, since not every big sample has a usable column of that name: "
    "{names:list}.",
}
