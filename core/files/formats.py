"""Telling a file's format by its first bytes."""

import json
import re

from ..errors import InputError

FORMATS = "CSV, Excel, Parquet, JSON records, Stata, SPSS or SAS"
HEAD_BYTES = 400
ZIP, PARQUET = b"PK\x03\x04", b"PAR1"
_MAGIC = {
    "workbook": ZIP + rb"|\xd0\xcf\x11\xe0",
    "parquet": PARQUET,
    # Before Stata 13: the release, the byte order, a 1 and a 0.
    "dta": rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01\x00",
    "sav": rb"\$FL[23]@\(#\)|\$FL[23].{60}(\0\0\0[\x02\x03]|[\x02\x03]\0\0\0)",
    "xport": rb"HEADER RECORD\*{7}LIB|(\*\*COMPRESSED\*\* ){2}",
    "sas7bdat": rb"\0{12}\xc2\xea\x81\x60",
}
# What people bring that holds no table for us.
_FOREIGN = {
    "a PDF document": rb"%PDF-",
    "a picture": rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF.{4}WEBP",
    "an R data file": rb"RD[XAB][23]\n|X\n\0\0\0[\x02\x03]|A\n[23]\n\d+\n",
    "an SPSS portable file": rb".{0,200}SPSS PORT FILE",
    "a Feather or Arrow file": rb"ARROW1|FEA1",
    "a database": rb"SQLite format 3|.{4}Standard (Jet|ACE) DB|.{8}DUCK",
    "an HDF5, NetCDF or MATLAB file": rb"\x89HDF|CDF[\x01\x02]|MATLAB \d\.\d MAT",
    "a pickle or a NumPy array": rb"\x80[\x02-\x05][\x95c(}\]]|\x93NUMPY",
    "an Avro or ORC file": rb"Obj\x01|ORC[\x00-\x1f]",
    "a 7-Zip or RAR archive": rb"7z\xbc\xaf|Rar!\x1a",
    "a rich text document": rb"\{\\rtf",
}
_MARKUP = rb"(?i)(\xef\xbb\xbf)?\s*<(!doctype html|html|head|body|table|meta|div|\?xml|!--)[\s>]"
# A comment or a code fence above it is no JSON, but that is better said than read as text.
_JSON = re.compile(r'\s*((//|```).*\s+)?(\{\s*"|\[\s*[\[{])')
PACKAGES = {"dta": "Stata", "sav": "SPSS", "xport": "SAS", "sas7bdat": "SAS"}


def check_readable(head: bytes, name: str, *, markup: bool = False) -> None:
    """Refuses another kind of file by its name, lest it be shown as garbled text."""
    kinds = _FOREIGN if markup else _FOREIGN | {"a web page or XML": _MARKUP}
    for kind, magic in kinds.items():
        if re.match(magic, head, re.DOTALL):
            raise InputError(
                f"Cannot read {name}: it is {kind}. Open it in the program that made it, and save "
                f"the table as {FORMATS}."
            )


def kind_of(head: bytes) -> str:
    """A key of `_MAGIC`, "json", or else "text"."""
    for kind, magic in _MAGIC.items():
        if re.match(magic, head, re.DOTALL):
            return kind
    start = head[:HEAD_BYTES].decode(json.detect_encoding(head), "ignore")
    return "json" if _JSON.match(start) else "text"
