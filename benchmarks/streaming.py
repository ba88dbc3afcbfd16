"""`summarize` on a large CSV file, beside pandas and statsmodels. Needs 3 GB of disk."""

import argparse
import os
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from core import summarize

from .invented import sample
from .measure import alone, show

BLOCK_ROWS = 100_000


def write(path: Path, rows: int) -> None:
    """One block of rows, repeated: neither reader can profit from that."""
    block = sample(np.random.default_rng(0), BLOCK_ROWS, np.ones(11))
    header, body = block.to_csv(index=False, float_format="%.6f").encode().split(b"\n", 1)
    with path.open("wb") as file:
        file.writelines([header + b"\n", *[body] * (rows // BLOCK_ROWS)])
        os.fsync(file.fileno())  # or the writing would go on during the timings


def in_memory(path: Path) -> None:
    from statsmodels.regression.linear_model import OLS  # here, to stay out of our own peak

    table = pd.read_csv(path)
    OLS(table.pop("y"), table.assign(const=1.0)).fit()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=3_000_000)
    rows, results = parser.parse_args().rows, []
    with tempfile.TemporaryDirectory() as folder:
        write(path := Path(folder, "big.csv"), rows)
        runs = [
            (alone(in_memory, path, module="statsmodels.api"), alone(summarize, path, "y"))
            for _ in range(5)
        ]
        theirs, ours = np.median(runs, axis=0)
        results += [("pandas and statsmodels", rows, *theirs), ("summarize", rows, *ours)]
        write(path, 10 * rows)
        results.append(("summarize", 10 * rows, *alone(summarize, path, "y")))
    table = pd.DataFrame(results, columns=["", "rows", "seconds", "peak MB"])
    speed = table["rows"] / table["seconds"]
    show("11 columns", table.assign(**{"times as fast": speed / speed[0]}))


if __name__ == "__main__":
    main()
