"""The lesson as one file, made by its command and read with no network."""

import re
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from benchmarks.firefox import find_firefox, firefox
from benchmarks.serving import ROOT, settle
from core.teaching.show import drawn_rule, story_sentences
from pages import scenes
from pages.lesson import document
from pages.lesson.exercises import exercises
from pages.widgets import settings

from ..pages.test_exercises import numbers, results
from .actions import PHONE, PLOT_FAULTS, fetch, label_faults, table
from .conftest import lacking

SEED = 7
# Every control at both of its ends, in turn. A frame that is missing throws an error.
EVERY_END = f"""async () => {{
  while (!document.querySelector("#many-schools .sketch")) await new Promise(requestAnimationFrame);
  const faults = [];
  // Firefox would count a label's halo as part of its text.
  document.styleSheets[0].insertRule(".label text {{ stroke: none }}");
  addEventListener("error", ({{ message }}) => faults.push(message));
  for (const scene of document.querySelectorAll(".scene")) {{
    const seen = new Set();
    for (const choice of [null, ...scene.querySelectorAll("[type=radio]")]) {{
      choice?.click();
      for (const slider of scene.querySelectorAll("label:not([hidden]) > [type=range]")) {{
        for (const end of [0, slider.max]) {{
          slider.value = end;
          slider.dispatchEvent(new Event("input"));
          seen.add(scene.querySelector(".sketch").innerHTML);
          faults.push(...[...scene.querySelectorAll(".plot")].flatMap({PLOT_FAULTS}));
        }}
      }}
    }}
    if (seen.size < 2) faults.push(`${{scene.parentElement.id}} does not move`);
  }}
  return document.documentElement.scrollWidth > innerWidth ? ["too wide"] : faults;
}}"""


@pytest.fixture(scope="module")
def lesson(tmp_path_factory):
    file = tmp_path_factory.mktemp("lesson") / "lesson.html"
    flags = ["--output", file, "--seed", str(SEED), "--answers", file.with_name("key.html")]
    subprocess.run([sys.executable, "-m", "core", "lesson", *flags], cwd=ROOT, check=True)
    return file


@pytest.fixture
def opened(visit, lesson):
    def opened(place="", theme="light"):
        page = visit(lesson.as_uri() + place, PHONE, theme)
        page.wait_for_selector("#many-schools .sketch")
        return page

    return opened


def read(section, **steps):
    """Moves sliders to these steps by the keyboard, and gives the sentence."""
    for name, step in steps.items():
        slider = section.get_by_role("slider", name=name)
        slider.press("Home")
        for _ in range(int(slider.get_attribute("max"))):
            if slider.get_attribute("aria-valuetext") == f"{step:g}":
                break
            slider.press("ArrowRight")
    return section.locator(".sentence").inner_text()


def test_the_students_file_is_small_and_does_not_hold_the_key(lesson):
    text, key = (file.read_text("utf-8") for file in (lesson, lesson.with_name("key.html")))
    assert lesson.stat().st_size < 10e6 and key == document.key(SEED)
    paragraphs = re.findall(r"<p>(.*?)</p>", key)
    assert len(paragraphs) == 20
    assert all(prompt[4:-5] in text for prompt in paragraphs[::2])
    assert not any(answer[:40] in text for answer in paragraphs[1::2])


def test_it_says_what_the_pages_say_and_its_figures_answer_the_exercises(opened):
    page, key = opened("#stein-effect", "dark"), exercises(SEED)
    expect(page.locator("#stein-effect h2")).to_be_in_viewport()
    assert page.evaluate("[...document.links].every((a) => document.querySelector(a.hash))")
    values = settings.parsed("stein", {"d": "3", "bias": "1.5"})
    said = read(page.locator("#stein-effect"), coefficients=3, bias=1.5)
    assert said == scenes.SCENES["stein"]["reading"](values).replace("**", "")
    expect(page.get_by_role("status")).to_have_text(said)

    weight, times = numbers(key[0].prompt)
    variance, bias2 = numbers(read(page.locator("#blend"), Weight=weight))[1:3]
    assert results(key[0]) == [pytest.approx(variance + times**2 * bias2, abs=0.09)]
    times, *degrees = numbers(key[2].prompt)
    parts = [numbers(read(page.locator("#flexibility"), degree=at))[1:4] for at in degrees]
    errors = [bias2 + times**2 * (variance + noise) for bias2, variance, noise in parts]
    assert results(key[2])[:2] == pytest.approx(errors, abs=0.012)
    folds = page.locator("#cross-validation")
    read(folds, degree=numbers(key[3].prompt)[0])
    scores = [numbers(read(folds, fold=fold))[2] for fold in range(1, 6)]
    assert results(key[3]) == pytest.approx([min(scores), max(scores)], rel=0.005)


def test_the_game_and_the_drawn_rule(opened):
    page = opened()
    game = page.locator("#your-turn")
    for place in range(5):
        game.get_by_role("slider").press("End" if place % 2 else "Home")
        game.get_by_role("button", name="Reveal the truth").press("Enter")
        if place < 4:
            page.keyboard.press("Enter")
    scored = table(page, "Score")
    page.locator("footer").evaluate(
        "(place, html) => (place.innerHTML = html)", story_sentences.score_html([0, 1, 0, 1, 0], 0)
    )
    game.get_by_role("button", name="Play again").click()
    assert table(page, "Score") == scored and "Case 1 of 5" in read(game)

    rule, blank = page.locator("#draw-a-rule"), drawn_rule.Drawing(5, 10, ())
    rule.get_by_role("button", name="Test first").click()
    tested = drawn_rule.Drawing(5, 10, tuple(drawn_rule.starts(blank)["Test first"]))
    assert read(rule, coefficients=5) == drawn_rule.sentence(tested).replace("**", "")
    rule.get_by_role("slider", name="Move at a gap of 3", exact=True).press("PageUp")
    expect(rule.locator(".sentence")).not_to_contain_text("Test first")
    rule.get_by_label("Show").check()
    rule.get_by_role("button", name="Best up to 1", exact=True).click()
    assert "you beat it everywhere" in read(rule) and label_faults(page) == []


def test_every_control_on_a_phone_and_the_whole_on_paper(opened, tmp_path, pdftotext):
    page = opened(theme="dark")
    assert page.evaluate(EVERY_END) == []
    page.pdf(path=tmp_path / "lesson.pdf", format="A4")
    done = subprocess.run([pdftotext, "-raw", tmp_path / "lesson.pdf", "-"], capture_output=True)
    sheets = [" ".join(sheet.split()) for sheet in done.stdout.decode().split("\f")]
    assert "Reveal the truth" not in " ".join(sheets) and "almost free" in " ".join(sheets)
    assert ["Hours of study" in own for own in sheets if "The same study, done 100" in own] == [
        True
    ]
    assert page.locator("details[open]").count() == 0


def test_every_control_in_firefox(lesson):
    if not find_firefox():
        lacking("No Firefox found: install it.")
    with firefox() as tab:
        tab.goto(lesson.as_uri(), *PHONE)
        assert tab.evaluate(EVERY_END) == []


def test_the_page_offers_the_key_for_a_seed(visit):
    page = visit("/story")
    expect(page.get_by_role("button", name="Download the lesson")).to_be_in_viewport()
    page.get_by_text("Set the lesson as homework").click()
    page.get_by_label("Seed").fill(str(SEED))
    page.keyboard.press("Enter")
    settle(page)
    assert fetch(page, "Download the key").decode() == document.key(SEED)
