"""The command `lesson`. The pages make its files, in a process of their own."""

import argparse
import json
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from .errors import InputError, whole
from .files.writing import write_atomically

ABOUT = "Write the whole lesson as one HTML file, which needs no server."
MAKE = (
    "import json, sys; sys.path.insert(0, sys.argv[1]); from pages.lesson.document import files; "
    "json.dump(files(int(sys.argv[2])), sys.stdout)"
)


def made(seed: int) -> dict[str, str]:
    command = [sys.executable, "-P", "-c", MAKE, str(Path(__file__).parents[1]), str(seed)]
    return json.loads(subprocess.check_output(command))


def lesson(flags: Sequence[str]) -> int:
    parser = argparse.ArgumentParser("dataenrich lesson", description=ABOUT, allow_abbrev=False)
    add = parser.add_argument
    add("--output", required=True, metavar="FILE", help="the students' file")
    add("--seed", type=int, default=0, help="picks the numbers in the exercises; default: 0")
    add("--answers", metavar="FILE", help="also write the key: HTML for *.html, or else plain text")
    args = parser.parse_args(flags)
    try:
        if args.answers and Path(args.answers).resolve() == Path(args.output).resolve():
            raise InputError("--answers names the students' own file. Choose another name.")
        files = made(whole("--seed", args.seed, 0))
        write_atomically(args.output, files["lesson"])
        if args.answers:
            as_html = Path(args.answers).suffix.lower() in (".html", ".htm")
            write_atomically(args.answers, files["key" if as_html else "plain key"])
    except InputError as error:
        print(error, file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0
