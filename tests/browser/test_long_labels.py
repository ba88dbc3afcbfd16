"""Long and odd labels are drawn whole, and a funnel names or counts all that lies outside."""

import json
import re
from dataclasses import replace
from urllib.parse import unquote
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

from core import fit_groups
from core.drawing import document
from core.drawing.figure import axis, dots, rows_axis
from core.groups.show.funnel import funnel
from core.groups.show.view import GroupView

from ..drawing.test_edits import wages
from .actions import label_faults, shown_alone

NAMES = [
    *(f"Women with {years} years of schooling, who live far from any town" for years in (10, 14)),
    "an_unbroken_name_" + "x" * 45,
    "R&D; &nbsp; &lt;i&gt; <b>bold</b> %{meta.title} $x$",
    "Not at all happy " + "😡" * 14,
]
IMAGE = """async ([text, width_mm]) => {
  const figure = dataenrich.edited(dataenrich.unpack(JSON.parse(text)), { width_mm });
  return (await dataenrich.image(figure)).svg;
}"""
# Each label's text, whether it has a leader, and the number of dots that it covers.
LABELS = """() => {
  const boxOf = (part) => part.getBoundingClientRect();
  const dots = [...document.querySelectorAll(".scatterlayer .point")].map(boxOf)
    .filter((dot) => dot.width < 20);
  const meet = (a, b) =>
    a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  return [...document.querySelectorAll(".annotation")].map((label) => [
    label.textContent,
    label.querySelector(".annotation-arrow-g path")?.getTotalLength() > 2,
    dots.filter((dot) => meet(dot, boxOf(label.querySelector("text")))).length,
  ]);
}"""


def squeezed(text):
    return "".join(text.split())


def shown_at(visit, figures, widths):
    """Each figure at each width, alone on a page."""
    page, alone = visit("/story"), visit("about:blank")
    for figure in figures:
        for width in widths:
            svg = page.evaluate(IMAGE, [json.dumps(figure.plotly()), width])
            alone.set_content(f"<figure><p class=plot style='width: fit-content'>{svg}")
            yield alone


def test_every_name_is_drawn_whole_wherever_it_stands(visit):
    at = range(len(NAMES))
    plain = replace(wages(), data=[dots(at, at, "Mean", "blue")], labels=[], height=110)
    columns = axis("Group", -0.5, len(NAMES) - 0.5, tickvals=list(at), ticktext=NAMES)
    titled_axes = {"x": axis(NAMES[4], 0, 4), "y": axis(NAMES[2], 0, 4)}
    figures = [
        replace(plain, y=rows_axis(NAMES)),
        replace(plain, x=columns),
        replace(plain, data=[dots([1], [1], name * 2, "blue", showlegend=True) for name in NAMES]),
        replace(plain, data=[dots([1], [1], name, "blue", showlegend=True) for name in NAMES]),
        replace(plain, title=" ".join(NAMES[:2]), subtitle=NAMES[3], **titled_axes),
    ]
    for page in shown_at(visit, figures, [60, 180]):
        written = squeezed(page.locator("svg").text_content())
        assert [name for name in NAMES if squeezed(name) not in written] == []
        assert label_faults(page) == []


def test_no_character_blanks_a_reports_figure(visit):
    names = [*NAMES, "bell\x07 nul\x00 \uffff half\ud83d"]
    figure = replace(wages(), y=rows_axis(names))
    page = shown_alone(visit, document.page("Odd", document.image(figure)))
    page.wait_for_function("() => document.images[0].naturalWidth > 0", timeout=20_000)
    svg = unquote(page.locator("img").get_attribute("src").partition(",")[2])
    written = squeezed("".join(ElementTree.fromstring(svg).itertext()))
    assert all(squeezed(name) in written for name in [*NAMES, "bell\ufffd nul\ufffd"])


@pytest.mark.parametrize(("groups", "name"), [(150, "G{}"), (25, "St Mary's General Hospital {}")])
def test_a_funnel_names_or_counts_each_point_outside_and_hides_none(visit, groups, name):
    rng = np.random.default_rng(groups)
    group = np.repeat(np.arange(groups), rng.integers(5, 80, groups))
    y = 0.4 * rng.normal(size=groups)[group] + rng.normal(size=len(group))
    result = fit_groups(pd.DataFrame({"g": map(name.format, group), "y": y}), "g", "y")
    sides = result.funnel()["outside"].str[:5]
    side_of = dict(zip(map(squeezed, sides.index), sides))
    for page in shown_at(visit, [funnel(result._model, GroupView())], [60, 85, 180]):
        (subtitle, *_), *others = page.evaluate(LABELS)
        labels = [label for label in others if squeezed(label[0]) in side_of]
        assert len(labels) >= 2 and all(led and not hidden for _, led, hidden in labels)
        for side in ("above", "below"):
            named = sum(side_of[squeezed(text)] == side for text, *_ in labels)
            counted = re.search(rf"(\d+)\s{side}", subtitle)
            assert named + int(counted[1] if counted else 0) == (sides == side).sum()
        assert label_faults(page) == []
