"""The numbers behind each teaching figure. Risks are relative, as in `risk`.

Parameters
----------
scenario : a `Scenario`; only `eigenvalues` and `one_design` take a design that is not proportional
relative_bias : one bias, in standard errors of the small sample's fit
rules : names of rules
weight : on the small sample, from 0 to 1
h : the Stein theorem's extra caution, as a multiple of its plug-in value
seed : for whatever is drawn at random

Returns
-------
Each function returns a DataFrame, which its own docstring describes.

Examples
--------
>>> curves.worth(Scenario(n=100, N=1000), 1.0).extra.round(1).tolist()
[90.9]
>>> curves.standings(Scenario(), 2.0, ["pooled"]).risk.round(2).tolist()
[3.4]
"""

from .teaching.curves import *  # noqa: F403
from .teaching.curves import __all__ as __all__
