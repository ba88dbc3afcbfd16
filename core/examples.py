"""The real data that come with the package. Their JSON files credit those who made them."""

import json
from pathlib import Path
from typing import Any

from .errors import one_of

FOLDER = Path(__file__).parents[1] / "examples"


def _read(*parts: str) -> Any:
    return json.loads(FOLDER.joinpath(*parts).read_text("utf-8"))


PAIRS = {name: own | {"folder": name} for name, own in _read("examples.json").items()}
GROUPS = {name: _read(name, "about.json") | {"folder": name} for name in ("groups", "batting")}


def example(name: str) -> list[Path]:
    """Find the files of an example.

    Parameters
    ----------
    name : str
        "wages", "schools", "earnings", "insurance", "visits", "delays" and "stories" each have a
        small sample and a big one. "published" has only a small one. "groups" and "batting" are
        single tables of many groups.

    Returns
    -------
    list of pathlib.Path
        The CSV files, the small sample's first.

    Examples
    --------
    >>> [path.name for path in example("wages")]
    ['wages_1985.csv', 'wages_1978.csv']
    """
    every = PAIRS | GROUPS
    return [FOLDER / name / file for file in every[one_of("example", name, every)]["files"]]
