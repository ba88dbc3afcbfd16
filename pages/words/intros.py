"""Each teaching page's opening lines, which explain its terms before they are used."""

TRADEOFF = (
    "You trust a small sample, but it is noisy. A big one is steady, but may be *biased*: off "
    "target. **dataenrich** blends the two. *Risk* is a blend's expected squared error, *pooling* "
    "treats all rows alike, and the *oracle* knows the bias."
)
WEIGHTS = (
    "*Risk* is expected squared error, and *relative bias* is how far off the big sample is, in "
    "the small one's standard errors. An *oracle* knows the bias. A *rule* has to guess from the "
    "*gap* between the two fits; each is explained under the figure."
)
PENALTIES = (
    "A *penalty* of strength λ pulls the two samples' means together: *L2* charges for their "
    "squared difference, and *L1* for its size. Find the λ with the least *risk*, or expected "
    "squared error. *Relative bias* is how far off the big sample is, in standard errors."
)
RULE = (
    "You see only the *gap* between the two fits. Drag the points to say how far to trust the big "
    "one. *Risk* is expected squared error; *relative bias* is in standard errors."
)
STEIN = (
    "The *blending rule* borrows less the wider the *gap* between the two fits. Can it lower the "
    "*risk* (expected squared error) at every *relative bias* (how far off the big sample is, in "
    "standard errors)? Two classic rules, *James–Stein* and *James–Stein+*, join in from d = 3."
)
_DESIGN = {
    "proportional": "in the *proportional* one, both samples are spread alike",
    "wishart": "in the *Wishart* one, each sample gets random spreads and correlations",
    "spiked": "in the *spiked* one, each sample is stretched along one random direction",
}
DESIGN_NAMES = {
    "proportional": "Alike (proportional)",
    "wishart": "Random (Wishart)",
    "spiked": "Stretched (spiked)",
}


def designs(design: str) -> str:
    return (
        f"A *design* is how the predictors are spread: {_DESIGN[design]}. *Risk* is expected "
        "squared error, and *relative bias* how far off the big sample is, in standard errors. "
        "*Oracles* know the bias. Each rule is explained under the figure."
    )
