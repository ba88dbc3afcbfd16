"""What the pages say about their numbers: live sentences, questions and formulas."""
