"""The settings of the paper's figures."""

_REGRESSION = {
    "n": 1000,
    "N": 10_000,
    "var_big": 2,
    "compare": ("pooled", "james_stein_plus", "weighting_bapi", "plugin_simple", "aicc"),
}
PRESETS: dict[str, tuple[str, dict[str, object]]] = {
    "Figure 1: one mean": (
        "weights.py",
        {"d": 1, "rules": ("pooled", "plugin", "cv5", "cv10", "loo", "aicc", "pretest")},
    ),
    **{
        f"Figure {figure}: {name}, d = {d}": (
            "designs.py",
            {**_REGRESSION, "design": name.lower(), "d": d},
        )
        for figure, name in ((2, "Wishart"), (3, "spiked"))
        for d in (2, 4, 5, 10)
    },
}
