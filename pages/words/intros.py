"""Each teaching page's opening lines, which explain its terms before they are used."""

TRADEOFF = (
    "You trust a small sample, but it is noisy. A big one is steady, but may be *biased*: off "
    "target. **dataenrich** blends the two. *Risk* is a blend's expected squared error, *pooling* "
    "treats all rows alike, and the *oracle* knows the bias."
)
WEIGHTS = (
    "*Risk* is expected squared error, and *relative bias* is how far off the big sample is, in "
    "the small one's standard errors. An *oracle* knows the bias. A *rule* has to guess how much "
    "to borrow from the *gap* between the two fits, and *pooling* treats all rows alike."
)
PENALTIES = (
    "A *penalty* of strength λ pulls the two samples' means together: *L2* charges for their "
    "squared difference, and *L1* for its size. The best λ has the least *risk*, or expected "
    "squared error, given the big sample's *relative bias*: how far off it is, in standard errors."
)
STEIN = (
    "With enough coefficients, d, borrowing lowers the *risk* (expected squared error) at any "
    "*relative bias* (how far off the big sample is, in standard errors). *Weighting* and "
    "*James–Stein* each blend the two fits by one weight, which they set from the *gap* between "
    "them."
)
DESIGNS = (
    "A *design* is how a sample's predictors are spread; here each sample gets a random one. "
    "*Risk* is expected squared error, and *relative bias* how far off the big sample is, in "
    "standard errors. *Oracles* know the bias: the L2 one picks one strength, the matrix one a "
    "weight for each direction."
)
