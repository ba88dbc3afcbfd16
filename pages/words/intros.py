"""Each teaching page's opening lines, which explain its terms before they are used."""

# Those that head a section of the lesson too.
TITLES = {
    "flexibility": "How flexible should the curve be?",
    "folds": "Can one sample find the best setting?",
    "tradeoff": "How much should I borrow?",
    "rule": "Can you beat the small sample at every bias?",
    "stein": "When is ignoring the big sample always a mistake?",
}
FLEXIBILITY = (
    "A stiff curve misses the truth the same way in every sample: *bias*. A flexible one follows "
    "each sample's noise: *variance*. *Training error* is its squared miss on its own points, and "
    "*test error* on new ones."
)
METHODS = (
    "The curve is a level plus 12 ever wigglier polynomials, each times a *coefficient*. "
    "**Degree** keeps the first few coefficients, and drops the rest. **Ridge** keeps the share ω "
    "of every one. The **lasso** takes a *threshold* off each, and stops at zero; it is counted in "
    "*standard errors*, the size of a coefficient's own noise."
)
MISFITS = "A curve that is stiffer than the best is *underfit*, and a more flexible one *overfit*."
CENTRE = (
    "All three borrow from a sample that says “zero”. **Shrink toward** a big sample of 1,000 "
    "points, and they borrow from its curve instead. That sample may be off target: here its "
    "*relative bias* bends its curve, by that many times the usual miss of your own fit of degree "
    "12."
)
FOLDS = (
    "Real data come with no true curve to score against. *Cross-validation* splits the points into "
    "five *folds*, fits the curve to four, and scores it on the one held out. Each fold has a "
    "turn. The scores are noisy, and run high where a flexible curve must reach a held-out end."
)
PATHS = (
    "Ridge and the lasso are *penalties* of strength λ: ridge charges for the coefficients' "
    "squares, and the lasso for their sizes. Ridge then keeps the share ω = 1/(1+λ), and the "
    "lasso's threshold is λ."
)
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
FRONTIER = (
    "With one or two coefficients, every gain is paid for with a loss at some other bias. From "
    "three on, some rules gain everywhere: the frontier then starts below 1."
)
STEIN = (
    "The *blending rule* borrows less the wider the *gap* between the two fits. Can it lower the "
    "*risk* (expected squared error) at every *relative bias* (how far off the big sample is, in "
    "standard errors)? Two classic rules, *James–Stein* and *James–Stein+*, join in from d = 3."
)
# What each of the other pages has to do with the page on flexibility.
TIES = {
    "tradeoff": "The weight ω is flexibility: 0 is stiff, and 1 follows the small sample's noise",
    "penalties": "L2 is ridge and L1 is the lasso: here they shrink toward the big sample",
    "weights": "A rule picks the flexibility from the data, as cross-validation does for a curve",
    "rule": "A flat rule is ridge, and the soft threshold is the lasso",
    "stein": "James–Stein is ridge, with its strength picked from the data",
    "designs": "This is ridge again, but now each direction shrinks by a share of its own",
}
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
