"""The numbers behind each teaching figure. Each function returns a DataFrame.

As in `risk`, a risk of 1 is the small sample's own, and a relative bias is in standard errors of
that sample's fit. The gap is the difference that is seen between the two samples' fits. A scenario
must have the proportional design, except in `eigenvalues` and `one_design`.

Examples
--------
>>> curves.worth(Scenario(n=100, N=1000), 1.0).extra.round(1).tolist()
[90.9]
>>> curves.standings(Scenario(), 2.0, ["pooled"]).risk.round(2).tolist()
[3.4]
"""

from .teaching.curves import *  # noqa: F403
from .teaching.curves import __all__ as __all__
