"""Sizes past which input is refused. The upload limit is in .streamlit/config.toml."""

UNPACKED_BYTES = 1_000_000_000  # of a table held in memory or uploaded; a streamed path has none
LINE_BYTES = 16_000_000
COEFFICIENTS = 500
CATEGORIES = 200
SOURCES = 50
SUBGROUPS, SUBGROUP_COLUMNS = 200, 3
GROUPS = 5000
GROUP_CELLS = 8_000_000  # groups × (terms + 1)²
FEWEST_ROWS = 3
LARGEST_NUMBER = 1e70  # so that a square's sum of squares is still finite
