"""A visitor with files of their own, who finds each control by its label."""

import html
import re

import pandas as pd
import pytest

from core import fit as fit_by_default
from tests.samples import csv

OWN, OTHER = "Small, trusted sample", "Big sample, or its summary"
QUESTION = "What do you want to know?"


def fit(*tables, **options):
    """With the rule that the page preselects."""
    rule = {} if "lam" in options else {"rule": "recalibrated"}
    return fit_by_default(*tables, **rule | options)


def lead(finding):
    return finding.sentence.partition(" Your ")[0]


def unescaped(markdown):
    return re.sub(r"\\(.)|\u2060", r"\1", markdown)


class Analyst:
    def __init__(self, visit, page="fit"):
        self.seen = visit(page, uploads="yes")  # so that no example is fitted first
        self.app = self.seen.app

    @classmethod
    def with_samples(cls, visit, small, big, asked="predictions"):
        analyst = cls(visit)
        analyst.upload(OWN, "small.csv", small)
        analyst.upload(OTHER, "big.csv", csv(big, sep=";", decimal=","))
        analyst.choose("Response", "y")
        analyst.choose(QUESTION, asked)
        return analyst

    def labelled(self, label, *kinds):
        widgets = [widget for kind in kinds for widget in getattr(self.app, kind)]
        return [widget for widget in widgets if unescaped(widget.label).startswith(label)]

    def upload(self, label, name, content):
        content = csv(content) if isinstance(content, pd.DataFrame) else content
        file = name, content.encode() if isinstance(content, str) else content, "text/plain"
        self.labelled(label, "file_uploader")[0].set_value(file)
        self.seen.run()

    def choose(self, label, option):
        menu = self.labelled(label, "selectbox", "radio", "multiselect")[0]
        assert menu.format_func(option) in menu.options
        menu.set_value([*menu.value, option] if menu.type == "multiselect" else option)
        self.seen.run()

    def tick(self, label):
        self.labelled(label, "checkbox", "toggle")[0].set_value(True)
        self.seen.run()

    def press(self, label, which=0):
        self.labelled(label, "button")[which].click()
        self.seen.run()

    @property
    def text(self):
        app = self.app
        parts = (app.markdown, app.info, app.success, app.warning, app.error)
        return unescaped(" ".join(one.value for part in parts for one in part)).replace("**", "")

    @property
    def lead(self):
        """The finding's first sentence, which is in bold."""
        (finding,) = self.app.container("finding").markdown
        return unescaped(finding.value.split("**")[1])

    def open_tab(self, name):
        self.app.session_state["tab"] = name
        self.seen.run()

    def fetch(self, label):
        return self.seen.downloads[label]()

    def table(self, label):
        bodies = [one.proto.body for one in self.app.get("html")]
        (table,) = (body for body in bodies if f'aria-label="{label}"' in body)
        return table

    def coefficients(self):
        self.open_tab("The model")
        rows = re.findall(
            r'scope="row">(.*?)</th><td[^>]* title="(.*?)"', self.table("Coefficients")
        )
        return {html.unescape(term.replace("<wbr>", "")): float(value) for term, value in rows}

    def shows(self, result):
        return self.coefficients() == pytest.approx(result.coef.to_dict(), rel=1e-4)
