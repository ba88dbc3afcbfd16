"""The HTML of the lesson, of its key, and of one exported figure."""

import base64
import gzip
import json
import re
import threading
from functools import cache
from html import escape

from core.drawing.document import CITATION, standalone
from core.drawing.figure import Part
from pages.widgets import assets
from pages.widgets.figure_row import sentence_html

from .exercises import exercises
from .sections import CREDITS, OPENING, Section, sections

TITLE = "Bias, variance and borrowing"
KEY_TITLE = TITLE + ": the key for seed {}"
SCRIPTS = ("draw.js", "sketch.js", "pad.js", "film.js", "game.js", "moving.js")
POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'"
_BUILDING = threading.Lock()  # a class that asks at once waits for one build


def _marked_up(text: str) -> str:
    return re.sub(r"\*(.+?)\*", r"<em>\1</em>", sentence_html(text)).replace(" = ", "\u00a0=\u00a0")


def _paragraphs(texts: list[str]) -> str:
    return "".join(f"<p>{_marked_up(text)}</p>" for text in texts)


def _page(title: str, body: str, scripts: tuple[str, ...] = SCRIPTS) -> str:
    code = "".join(f"<script>{assets.text(name)}</script>" for name in scripts)
    return standalone(title, f"{body}\n{code}", assets.text("moving.css"), POLICY)


def _scene(reel: Part) -> str:
    data = json.dumps(reel).replace("<", "\\u003c")
    return (
        f'<div class="scene"><script type="application/json">{data}</script>'
        "<noscript>This figure needs JavaScript.</noscript></div>"
    )


def one_figure() -> str:
    """browser/portable.js puts in the title and the reel."""
    return _page("", f'<main class="alone">{_scene({})}</main>')


def _heading(name: str, number: int, title: str) -> str:
    return f'<section id="{name}"><h2><a href="#{name}">{number}. {escape(title)}</a></h2>'


def _section(number: int, own: Section) -> str:
    prompt, answer = own.question
    packed = base64.b64encode(gzip.compress(own.reel["film"].encode(), 6, mtime=0)).decode()
    return f"""{_heading(own.name, number, own.title)}
{_paragraphs(own.text)}<p class="predict"><b>Predict.</b> {_marked_up(prompt)}</p>
{_scene(own.reel | {"film": "", "packed": packed})}
<details><summary>The answer</summary>{_paragraphs([answer])}</details></section>"""


@cache
def _essay() -> tuple[str, dict[str, int]]:
    """And the number of each section. Only this is kept: the reels are far larger unpacked."""
    every = dict(enumerate(sections(), start=1))
    links = [(own.name, own.title) for own in every.values()] + [("exercises", "Exercises")]
    contents = "".join(f'<li><a href="#{name}">{escape(title)}</a></li>' for name, title in links)
    essay = f"""<h1>{TITLE}</h1>{_paragraphs(OPENING)}
<nav id="contents" aria-label="Contents"><ol>{contents}</ol></nav>
{"".join(_section(*numbered) for numbered in every.items())}"""
    return essay, {own.name: number for number, own in every.items()}


def lesson(seed: int) -> str:
    """It names neither the answers to its exercises, nor the seed that would give them."""
    with _BUILDING:
        essay, numbers = _essay()
    items = "".join(
        f'<li><p>{_marked_up(own.prompt)} (<a href="#{own.section}">Section '
        f"{numbers[own.section]}</a>)</p></li>"
        for own in exercises(seed)
    )
    return _page(
        TITLE,
        f"""<main>{essay}
{_heading("exercises", len(numbers) + 1, "Exercises")}
<p>The figures above have all that you need. Give your reasons as well as your numbers.</p>
<ol>{items}</ol></section>
<footer><p><a href="#contents">Back to the contents</a></p>
{_paragraphs([f"Made with dataenrich, after {CITATION}", *CREDITS])}</footer></main>""",
    )


def key(seed: int) -> str:
    items = "".join(
        f"<li>{_paragraphs([f'*{own.prompt}*', own.answer])}</li>" for own in exercises(seed)
    )
    title = KEY_TITLE.format(seed)
    return _page(title, f"<main><h1>{title}</h1><ol>{items}</ol></main>", ())


def plain_key(seed: int) -> str:
    items = (
        f"{at}. {own.prompt}\n\n{own.answer}" for at, own in enumerate(exercises(seed), start=1)
    )
    return "\n\n".join([KEY_TITLE.format(seed), *items]).replace("**", "") + "\n"


def files(seed: int) -> dict[str, str]:
    """For core/lesson_command.py."""
    return {"lesson": lesson(seed), "key": key(seed), "plain key": plain_key(seed)}
