"""Sentences on a file's shape."""

TEMPLATES = {
    "code_page": "The text is not Unicode, and was read as {page}. If accented letters look "
    "wrong, choose another encoding.",
    "lines_above": "Skipped {size:count line} above the header: {text:quoted}.",
    "lines_below": "Skipped {size:count line} below the table: {text:quoted}.",
    "row_index": "Skipped the first column, an unnamed row index.",
    "row_of_labels": "Skipped a row of labels below the header: {text:quoted}.",
    "two_row_header": "The header takes two rows, which were read together: {names:list}.",
    "totals": "Skipped {size:count row} of totals{text:such_as}.",
    "named_total": "Skipped {rows} ({text:quoted}): it is the total of all the others.",
    "supposed_totals": "Skipped {size:count row} that summed up the others{text:such_as}. If "
    "that was a case, move it up among the others.",
    "possible_totals": "Kept {size:count row} that may be totals{text:such_as}. If so, delete "
    "them from the file.",
    "second_table": "A second table, with the columns {names:list}, was not read. If you need "
    "it, save it as a file of its own.",
    "repeated_header": "Skipped repeats of the header, as in files joined end to end.",
    "reordered_header": "The header is repeated in another order, which was followed.",
    "comment_lines": "Skipped comment lines that start with “#”.",
    "swallowed_rows": "A quoted cell that opens on line {line:,} holds {size:count line} that "
    "look like rows. If they are, remove the stray quotation marks.",
    "sheet": "Read sheet {chosen:quoted} of {sheets:list}. Choose another if need be.",
    "uncomputed": "The workbook has formulas with no saved result, which are read as gaps. Open it "
    "in a spreadsheet program, and save it.",
    "zip_member": "Read {member:quoted} from the zip archive, and none of its other files.",
    "no_answers": "In {column}, a label that means no answer made a gap of {size:count value}: "
    "{labels:list}. If that is a true number, remove its label from the file.",
    "labelled_codes": "{column} was read as a number, with these labelled values in it: "
    "{labels:list}. If they stand for no answer, declare them with {cure:missing_codes}.",
    "labelled_numbers": "Only some values of {column} have labels, so it was read as a number, "
    "these included: {labels:list}.",
    "merged_cells": "Each merged cell's value was given to all the cells that it covers.",
    "repeated_name": "The name of {column} occurs more than once. Give each column its own.",
    "stored": "{text}",
    "stored_left_out": "{text}",
}
