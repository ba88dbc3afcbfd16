"""Sentences on a study, and on tables that differ from those it was made with."""

TEMPLATES = {
    "unsorted": "Dropped {size:count row} with a gap in {column}, which tells the samples apart. "
    "If they belong to a sample, fill that column in.",
    "new_columns": "Since the study was made, the {sample} sample has gained {names:list}, which "
    "it does not use.",
    "lost_columns": "Since the study was made, the {sample} sample has lost {names:list}.",
    "other_kind": "In the {sample} sample, {column} held {was} when the study was made, and now "
    "holds {now}. Check that it means the same.",
    "new_values": "In the {sample} sample, {column} has {values:list}, which the study had not "
    "seen. If that is another spelling of an old category, spell it as before.",
    "lost_values": "In the {sample} sample, {column} no longer has {values:list}{where}.",
    "took_out_shared": "Took {size:count row} out of the big sample, which are in the small one.",
    "source_lacks": "{where} has no {names:list 6}. A column is used only if every big sample has "
    "it: add it there, or leave that sample out.",
    "only_controls": "Of the big sample, only the rows with {value:quoted} in {column} are used.",
}
