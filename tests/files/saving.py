"""One table, saved in the many ways that people and programs save it."""

import csv
import gzip
import io

import numpy as np
import pandas as pd


def homes(rows, seed):
    rng = np.random.default_rng(seed)
    area, change = rng.uniform(600, 2400, rows).round(1), rng.normal(0, 2, rows).round(2)
    city = rng.permutation(np.resize(["Málaga", "São Paulo", "Zürich"], rows))
    garden = rng.permutation(np.resize(["None", "Shared", "Own"], rows))
    lift = rng.permutation(np.resize([True, False], rows))
    price = 300 + seed * 40 + 0.8 * area + 30 * change + 90 * lift + 150 * (city == "Zürich")
    price = (price + rng.normal(0, 60, rows)).round(2)
    columns = {"price": price, "floor area": area, "change": change, "city": city}
    return pd.DataFrame(columns | {"garden": garden, "lift": lift})


def text(frame, **options):
    return frame.to_csv(**{"index": False, "lineterminator": "\n"} | options)


def styled(frame, column, style, **options):
    return text(frame.assign(**{column: frame[column].map(style)}), **options)


def swap_marks(number):
    return number.translate(str.maketrans(",.", ".,"))


def german(frame):
    return styled(frame, "price", lambda x: swap_marks(f"{x:,.2f} €"), sep=";", decimal=",")


def workbook(*sheets, **options):
    stream = io.BytesIO()
    with pd.ExcelWriter(stream) as book:
        for name, frame in sheets:
            frame.to_excel(book, sheet_name=name, **{"index": False} | options)
    return stream.getvalue()


def lines(frame, change, **options):
    return "\n".join(change(text(frame, **options).splitlines())) + "\n"


def numbered(frame):
    return frame.set_axis([f"{row + 1}" for row in range(len(frame))])


def with_extra(frame, name, values):
    return text(frame.assign(**{name: [values(row) for row in range(len(frame))]}))


ABOUT = pd.DataFrame({"About": ["Asking prices", "Not for resale"]})
WAYS = {
    "semicolons": lambda f: text(f, sep=";"),
    "tabs": lambda f: text(f, sep="\t"),
    "bars": lambda f: text(f, sep="|"),
    "padded bars": lambda f: text(f, sep="|").replace("|", " | "),
    "space after comma": lambda f: text(f).replace(",", ", "),
    "space before quotes": lambda f: text(f, quoting=csv.QUOTE_ALL).replace('","', '", "'),
    "all quoted": lambda f: text(f, quoting=csv.QUOTE_ALL),
    "trailing separator": lambda f: text(f).replace("\n", ",\n"),
    "trailing separator below the header": lambda f: lines(
        f, lambda rows: [rows[0], *(row + "," for row in rows[1:])]
    ),
    "empty columns": lambda f: lines(f, lambda rows: [f",{row},,," for row in rows]),
    "decimal comma": lambda f: text(f, sep=";", decimal=","),
    "decimal comma in quotes": lambda f: text(f, decimal=","),
    "decimal comma with tabs": lambda f: text(f, sep="\t", decimal=","),
    "german money": german,
    "french spaces": lambda f: styled(
        f, "price", lambda x: f"{x:,.2f}".replace(",", "\u202f").replace(".", ","), sep=";"
    ),
    "swiss apostrophes": lambda f: styled(f, "price", lambda x: f"CHF {x:,.2f}".replace(",", "’")),
    "dollars": lambda f: styled(f, "price", "${:,.2f}".format),
    "accounting": lambda f: styled(
        f, "change", lambda x: f" $({-x:.2f})" if x < 0 else f" ${x:.2f} "
    ),
    "percent": lambda f: styled(f, "change", "{:+.2f} %".format),
    "true minus": lambda f: styled(f, "change", lambda x: str(x).replace("-", "−")),
    "trailing minus": lambda f: styled(f, "change", lambda x: f"{abs(x)}{'-' * (x < 0)}"),
    "no leading zero": lambda f: text(f).replace(",0.", ",.").replace(",-0.", ",-."),
    "exponents": lambda f: text(f, float_format="%.8E"),
    "typed units": lambda f: styled(f, "floor area", "{} m²".format),
    "excel text guard": lambda f: styled(f, "price", '="{}"'.format),
    "single quotes": lambda f: text(f, quoting=csv.QUOTE_ALL, quotechar="'"),
    "whole lines quoted": lambda f: text(pd.DataFrame(german(f).splitlines()), header=False),
    "utf-8 mark": lambda f: text(f).encode("utf-8-sig"),
    "utf-16": lambda f: text(f, sep="\t", lineterminator="\r\n").encode("utf-16"),
    "utf-16 unmarked": lambda f: text(f).encode("utf-16-be"),
    "utf-32": lambda f: text(f).encode("utf-32"),
    "windows": lambda f: german(f).encode("cp1252"),
    "old mac": lambda f: text(f, lineterminator="\r").encode("mac_roman"),
    "dos": lambda f: text(f, lineterminator="\r\n").encode("cp850") + b"\x1a",
    "mojibake": lambda f: text(f).encode().decode("cp1252"),
    "decomposed accents": lambda f: text(f).replace("ü", "u\u0308"),
    "doubled returns": lambda f: text(f, lineterminator="\r\r\n"),
    "no last line end": lambda f: text(f).rstrip(),
    "zero padding": lambda f: text(f) + "\0" * 300,
    "sep line": lambda f: "sep=;\r\n" + german(f),
    "marked sep line": lambda f: ("sep=|\n" + text(f, sep="|")).encode("utf-8-sig"),
    "title": lambda f: "Homes, spring survey\n\n" + text(f),
    "padded title": lambda f: "Homes;;;;;\nExported;2024-03-01;;;;\n;;;;;\n" + german(f),
    "comments": lambda f: "# homes, v2\n# a, b, c\n" + text(f),
    "group headings": lambda f: "Money,Size,,Place,,\n" + text(f),
    "row of units": lambda f: lines(f, lambda rows: [rows[0], "EUR,m2,%,,,", *rows[1:]]),
    "rows of questions": lambda f: lines(
        f,
        lambda rows: [rows[0], "What did you pay for it?,Size?,Rise?,,,", "Q1,Q2,Q3,,,", *rows[1:]],
    ),
    "numpy header": lambda f: "# " + text(f),
    "ruled header": lambda f: lines(f, lambda rows: [rows[0], "----+----", *rows[1:]], sep="|"),
    "empty rows": lambda f: lines(f, lambda rows: ["", *rows[:9], "", ",,,,,", " ", *rows[9:], ""]),
    "double spacing": lambda f: text(f, lineterminator="\n\n"),
    "notes": lambda f: text(f) + "\nSource: agents, 2024\nPrices in euros, rounded\n",
    "numbered notes": lambda f: text(f) + "\n1) Rounded\n2 Estimated, see annex\n2024-03-01\n",
    "padded notes": lambda f: text(f) + ",,,,,\nSource: agents,,,,,\n",
    "row count": lambda f: text(f) + f"({len(f)} rows)\n",
    "totals": lambda f: text(f) + f"Total,{f['floor area'].sum():.1f},,,,\n",
    "header repeated": lambda f: text(f[:20]) + text(f[20:]),
    "header repeated with a mark": lambda f: text(f[:20]) + "\ufeff" + text(f[20:]),
    "pandas index": lambda f: text(f, index=True),
    "pandas index twice": lambda f: text(f.rename_axis("Unnamed: 0").reset_index(), index=True),
    "r write.csv": lambda f: text(numbered(f), index=True, quoting=csv.QUOTE_NONNUMERIC),
    "r write.table": lambda f: text(
        numbered(f), index=True, index_label=False, sep=" ", quoting=csv.QUOTE_NONNUMERIC
    ),
    "r names": lambda f: text(f.rename(columns={"floor area": "floor.area"})),
    "shouted": lambda f: text(f).upper(),
    "padded names": lambda f: text(f.rename(columns=lambda name: f" {name.title()}\u00a0")),
    "name on two lines": lambda f: text(f.rename(columns={"floor area": "floor\narea"})),
    "columns reversed": lambda f: text(f[f.columns[::-1]]),
    "sloppy categories": lambda f: text(
        f.assign(city=[(c.lower(), f" {c} ", c)[row % 3] for row, c in enumerate(f.city)])
    ),
    "yes and no": lambda f: styled(f, "lift", {True: "Yes", False: "no"}.get),
    "ones and zeros": lambda f: styled(f, "lift", int),
    "identifier": lambda f: with_extra(f, "ID", lambda row: 1000 + 7 * row),
    "dates": lambda f: with_extra(f, "seen", lambda row: f"{row % 28 + 1}/{row % 12 + 1}/2024"),
    "free text": lambda f: with_extra(f, "remark", lambda row: f'Flat {row}, "cosy";\nsee plan'),
    "stray inch mark": lambda f: lines(
        f, lambda rows: [f"{rows[0]},tv", *(f'{row},{k}" wide' for k, row in enumerate(rows[1:]))]
    ),
    "gzip": lambda f: gzip.compress(german(f).encode("cp1252")),
    "parquet": lambda f: f.to_parquet(),
    "parquet with index": lambda f: numbered(f).astype({"city": "category"}).to_parquet(),
    "workbook": lambda f: workbook(("Data", f)),
    "workbook with cover": lambda f: workbook(("About", ABOUT), ("Data", f)),
    "workbook offset": lambda f: workbook(("Data", f), startrow=3, startcol=2, index=True),
    "workbook of text": lambda f: workbook(("Data", f.astype(str))),
}


def saved(way, frame):
    content = WAYS[way](frame)
    return content.encode() if isinstance(content, str) else content
