"""The rules that decide how much to borrow. `catalog` lists each of them once."""
