"""No label touches another, or a leader line, wherever a figure's sliders stand."""

import json
from urllib.parse import parse_qsl

from core import InputError
from core.arrays import evenly
from pages import catalog, scenes
from pages.widgets import settings

from .actions import PLOT_FAULTS, export, export_menu, figure, label_faults, shown_alone
from .test_teaching import EXTREMES

WIDTHS = [336, 500, 960]  # a column or a phone, one of a pair, and a whole laptop
# The sketch and Plotly are given the same places for their labels, and the sketch is far quicker.
SWEEP = f"""([text, widths]) => {{
  const holder = document.body.appendChild(document.createElement("figure"));
  holder.className = "dataenrich";
  holder.style.cssText = "position: fixed; inset: 0; margin: 0; contain: strict";
  holder.innerHTML = '<div class="plot"></div>';
  const [plot, faults] = [holder.firstChild, []];
  const figures = JSON.parse(text).map(([where, packed]) => [where, dataenrich.unpack(packed)]);
  // One width at a time, since neighbours then share their axes, which are drawn once.
  for (const width of widths) {{
    for (const [where, figure] of figures) {{
      const height = dataenrich.sketch.draw(plot, figure, width, "light");
      plot.style.cssText = `width: ${{width}}px; height: ${{height}}px`;
      holder.dataset.figure = `${{where}} at ${{width}}`;
      faults.push(...({PLOT_FAULTS})(plot));
      const lost = figure.layout.meta.labels.filter(
        (label) => !label.along && !plot.textContent.includes(label.text));
      faults.push(...lost.map((label) => `${{holder.dataset.figure}} leaves out ${{label.text}}`));
    }}
  }}
  holder.remove();
  return faults;
}}"""
STARTS = {
    "story": [{"step": step, "guesses": 0.3, "case": 2} for step in range(1, 7)],
    "flexibility": [{"reveal": 1}, {"method": "lasso", "toward": "big", "pin": "method:ridge"}],
    "tradeoff": [{}, {"bias": 0.5, "weight": 0.09, "pin": "bias:2,n:30"}],
    "weights": [{"pin": "d:4"}],
    "penalties": [{"reveal": 1}],
    "stein": [{"pin": "d:2"}],
    "designs": [{}],
}


def views(page):
    for extreme in EXTREMES:
        if page == "flexibility":
            extreme = extreme.replace("n=2&", "n=20&noise=1&") + "&method=ridge&toward=big&reveal=1"
        yield dict(parse_qsl(extreme))
    for start in STARTS[page]:
        own = catalog.PAGES[page].sliders_at(settings.parsed(page, settings.address(start)))
        for place, (name, slider) in enumerate(own.items()):
            for at in evenly(len(slider.steps), 11 if place < 2 else 3):
                yield settings.address(start | {name: slider.steps[at]})


def pictures(page):
    """Each different picture, by the address that gives it."""
    found = {}
    for query in views(page):
        values = settings.parsed(page, query)
        for slot in scenes.SCENES[page].keys() - {"map"}:  # the map has no labels
            try:
                row = scenes.content(page, slot, values, settings.pinned(page, values))
            except InputError:
                continue
            for one in [] if isinstance(row, str) else row:
                found[repr([one.data, one.labels])] = f"{one.name} {query}", one.plotly()
    return list(found.values())


def test_a_sweep_of_every_slider_at_three_sizes(visit):
    page = visit("/story")
    every = [picture for name in STARTS for picture in pictures(name)]
    assert len(every) > 400
    faults = page.evaluate(SWEEP, [json.dumps(every), WIDTHS])
    assert not faults, "\n".join(faults)


def test_crowded_labels_as_plotly_draws_and_exports_them(visit):
    page = visit("/?bias=0.5&weight=0.09")
    assert label_faults(page) == []
    crowded = figure(page, "tradeoff")
    for size in ("Full page", "One column"):
        export_menu(crowded).get_by_label("Size of the image").select_option(label=size)
        svg = export(crowded, "SVG").decode()
        alone = shown_alone(visit, f"<figure><p class=plot>{svg}")
        assert "Your risk: 0.3" in svg and label_faults(alone) == []


def test_the_check_sees_a_leader_line_through_a_label(visit):
    page = visit("/?bias=0.5&weight=0.09")
    figure(page, "tradeoff").locator(".plot").evaluate("""(plot) => {
      const label = plot.layout.annotations.find((one) => one.text.includes("Variance"));
      const through = { ...label, text: "Far", showarrow: true, ax: 0, ay: -90, standoff: 0 };
      Plotly.relayout(plot, { annotations: [{ ...label, showarrow: false }, through] });
    }""")
    assert "tradeoff cuts Variance with the leader of Far" in label_faults(page)
