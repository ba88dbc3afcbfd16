"""Telling a file's format by its first bytes."""

import json
import re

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
# A comment or a code fence above it is no JSON, but that is better said than read as text.
_JSON = re.compile(r'\s*((//|```).*\s+)?(\{\s*"|\[\s*[\[{])')
PACKAGES = {"dta": "Stata", "sav": "SPSS", "xport": "SAS", "sas7bdat": "SAS"}


def kind_of(head: bytes) -> str:
    """A key of `_MAGIC`, "json", or else "text"."""
    for kind, magic in _MAGIC.items():
        if re.match(magic, head, re.DOTALL):
            return kind
    start = head[:HEAD_BYTES].decode(json.detect_encoding(head), "ignore")
    return "json" if _JSON.match(start) else "text"
