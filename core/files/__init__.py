"""Bytes → cells as written. All guessing about a file's shape is here."""
