"""Each figure's title, and below it its caption."""

_TEXTS = {
    "finding": "{heading}\n"
    "The enriched estimate beside each sample's own, with 95% intervals. The first two allow for "
    "unequal noise, and the first is wide enough to hold whatever the big sample's bias.",
    "own level": "{heading}\n"
    "The level is the small sample's. Where a population is given, borrowed slopes carry it to "
    "its mix of rows. The big sample's own fit is shown for comparison, bias and all.",
    "coefficients": "Four fits, term by term\n"
    "Coefficients of the small, big, pooled and enriched fits, as the change in the response for "
    "one standard deviation of a predictor, or for a category against its baseline. Level is the "
    "prediction for the small sample's average row, less that sample's mean.",
    "verdict": "Which method predicts unseen rows best?\n"
    "Cross-validated {loss} on the small sample, relative to that sample's own fit, with all "
    "tuning redone in each fold. The 95% intervals allow for overlap between folds.",
    "tuning": "From pooling to the small sample alone\n"
    "The {rule} criterion along the penalty's path, against the degrees of freedom left to the "
    "small sample. {mark}",
    "differences": "Where the samples' coefficients differ\n"
    "The big sample's coefficient less the small sample's, per standard deviation or category, "
    "with 95% intervals that are not adjusted for the number of terms.",
    "sources": "Which big sample is closest to yours?\n"
    "Level is a source's prediction for the small sample's average row, less that sample's own. "
    "Slopes is how far their predictions typically differ beyond that; noise alone would pass the "
    "end of the grey bar one time in twenty.",
    "ranges": "Where the samples' rows lie\n"
    "The range and mean of each column in each sample, in their joint standard deviations.",
    "residuals": "Residuals from the enriched fit\n"
    "Residuals against predictions. A curve or a funnel means that a linear model suits the data "
    "badly; a shifted cloud for the big sample is its bias.",
    "calibration": "Do the predictions come true?\n"
    "The small sample's rows, in bins by each model's prediction when they are held out: what was "
    "observed, with a 95% interval, against what was predicted.",
    "cost": "What borrowing gains, and what it can cost\n"
    "Simulated squared error for this design, relative to the small sample alone, as the big "
    "sample's truth moves away along the observed gap, and for this fit also along the worst "
    "direction found. The band is a 95% range for the actual bias.",
    "sensitivity": "The tipping point: how much bias can this finding survive?\n"
    "The shortest 95% interval for one coefficient that is valid if the samples' true coefficients "
    "differ by no more than the amount on the horizontal axis. It runs from pooling's interval, "
    "at no bias, toward the small sample's own.",
    "data": "{outcome} against {predictor}\n"
    "Each line is a fit's mean prediction for the small sample's rows, with this predictor set to "
    "the value shown. Each point is its own sample's line plus its residual. Up to 400 rows of "
    "each sample are drawn; of a yes/no or count response, as means of neighbouring rows.",
}


def described(name: str, subtitle: str, **fields: str) -> tuple[str, str, str, str]:
    """A figure's name, title, subtitle and caption."""
    title, caption = (text.format(**fields) for text in _TEXTS[name].split("\n"))
    return name, title, subtitle, caption
