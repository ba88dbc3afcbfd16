"""Stata, SPSS and SAS store a date as a count from their own origin. Only its format says so."""

import datetime
import re

import numpy as np
import pandas as pd
import pyarrow as pa

from ..arrays import Array
from .cells import Cells, cell_text

_ORIGINS = {"Stata": "1960-01-01", "SAS": "1960-01-01", "SPSS": "1582-10-14"}
# How a format starts, what its numbers count, and what is shown. The first that fits holds.
_FORMATS = {
    "Stata": [
        (r"%-?t[cC](?!.*(DD|dd|YY|yy|NN|nn|[Mm]on))[Hh]", "millisecond", "duration"),
        (r"%-?t[cC]", "millisecond", "time"),
        (r"%-?t?d", "day", "date"),
        (r"%-?tw", "week", "date"),
        (r"%-?tm", "month", "date"),
        (r"%-?tq", "quarter", "date"),
        (r"%-?th", "half year", "date"),
    ],
    "SPSS": [
        (r"DATETIME|YMDHMS", "second", "time"),
        (r"[AEJS]?DATE|QYR|MOYR|WKYR", "second", "date"),
        (r"[DM]?TIME", "second", "duration"),
    ],
    "SAS": [
        (r"DATETIME|DATEAMPM|MDYAMPM|NLDATM|EURDFDT|(E|B|IS)8601D[TXZ]", "second", "time"),
        (r"DT(DATE|MONYY|WKDATX|YEAR|YYQC)|(E|B|IS)8601DN", "second", "date"),
        (r"(TIME|TIMEAMPM|HHMM|MMSS|TOD|(E|B|IS)8601TM)[\d.]*$", "second", "duration"),
        (
            r"(DATE|(DDMMYY|MMDDYY|YYMMDD|YYMM|MMYY|YYQR?)[BCDNPS]?|MONYY|YYMON|JULIAN|"
            r"YEAR|QTRR?|MONTH|MONNAME|DAY|JULDAY|WEEKDAY|DOWNAME|WEEK[UVW]|NENGO|MINGUO|"
            r"(WEEK|WORD)DAT[EX]|NLDATEW?|EURDF(DD|DE|MY|WDX|WKX)|(E|B|IS)8601DA)[\d.]*$",
            "day",
            "date",
        ),
    ],
}
_MILLISECONDS = {"millisecond": 1, "second": 1000, "day": 86_400_000}
_MONTHS = {"month": 1, "quarter": 3, "half year": 6}
_FARTHEST = 1e15  # milliseconds: 30,000 years, so that no absurd count overflows


def as_dates(values: Array, package: str, display: str) -> Cells | None:
    """The values as ISO text, or None if `display`, their format, is not one of dates or times."""
    display = display if package == "Stata" else display.upper()
    found = [(unit, shown) for start, unit, shown in _FORMATS[package] if re.match(start, display)]
    if not found:
        return None
    unit, shown = found[0]
    codes, counts = pd.factorize(values.astype(float))
    origin = np.datetime64(_ORIGINS[package], "ms")
    moments = _moments(counts, unit, origin)
    if shown == "duration":
        spans: list[datetime.timedelta] = (moments - origin).tolist()
        texts = [cell_text(span) for span in spans]
    else:
        written = np.datetime_as_string(moments, "D" if shown == "date" else "ms").tolist()
        texts = [text.removesuffix(".000") for text in written]
    return Cells(pa.array([*texts, None], pa.string()).take(codes % (len(texts) + 1)))


def _moments(counts: Array, unit: str, origin: np.datetime64) -> Array:
    """A week, month or longer period stands for its first day."""
    if unit in _MILLISECONDS:
        most = _FARTHEST / _MILLISECONDS[unit]
        return origin + np.round(counts.clip(-most, most) * _MILLISECONDS[unit]).astype("m8[ms]")
    periods = np.floor(counts.clip(-100_000, 100_000)).astype(int)
    if unit == "week":  # each of Stata's years has 52, and the first starts on 1 January
        years, weeks = np.divmod(periods, 52)
        return (origin.astype("M8[Y]") + years).astype("M8[D]") + 7 * weeks
    return origin.astype("M8[M]") + periods * _MONTHS[unit]
