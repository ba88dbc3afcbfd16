"""An earlier figure's curves, kept in grey behind a later one's."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from ...drawing.figure import Figure, Part, along, settings
from ...drawing.numbers import Numbers

GREY = "grey/0.6"
PLACES = (0.45, 0.7, 0.25, 0.85, 0.55, 0.15)  # along successive lines, so that labels spread out


def _grey(trace: Part) -> Part:
    grey = trace | {"name": f"{trace['name']}, pinned", "showlegend": False}
    if "line" in trace:
        grey |= {"mode": "lines", "line": trace["line"] | {"color": GREY, "width": 2}}
    if "marker" in trace:
        grey["marker"] = trace["marker"] | {"color": GREY}
    return grey


def _both(now: Numbers, then: Numbers) -> Numbers:
    parts = [now.table.assign(view="now"), then.table.assign(view="pinned")]
    code = (
        f'import pandas as pd\n{then.code}\npinned = table.assign(view="pinned")\n\n{now.code}\n'
        'table = pd.concat([table.assign(view="now"), pinned], ignore_index=True)'
    )
    return Numbers(pd.concat(parts, ignore_index=True), code)


def with_pin(now: Figure, then: Figure, differences: Mapping[str, str]) -> Figure:
    """`differences` has the settings of `then` that are not those of `now`."""
    if not now.pinnable:
        return now
    drawn = [(trace["x"], trace["y"]) for trace in now.data]
    moved = [
        trace
        for trace in then.data
        if trace.get("hoverinfo") != "skip"  # a band or a fan
        and ((trace["x"], trace["y"]) not in drawn or trace.get("meta") == "drawn")
        and (trace["mode"] != "markers" or trace.get("uid", "").startswith("chosen"))
    ]
    if differences and not moved:
        return now
    where = settings(differences) or "these settings"
    short = where if len(differences) == 1 else "pinned"
    data, labels = [], []
    for place, trace in enumerate(moved):
        data.append(_grey(trace) | {"uid": f"pinned{place}"})
        text = "Pinned" if trace.get("meta") == "current" else f"{trace['name']}, {short}"
        label = along(f"pinned{place}", text, "grey", PLACES[place % len(PLACES)])
        labels.append(label | {"minor": True})
    return replace(
        now,
        subtitle=f"{now.subtitle}; {'grey: ' if moved else ''}pinned at {where}",
        numbers=_both(now.numbers, then.numbers),
        data=[*data, *now.data],
        labels=[*now.labels, *labels],
    )
