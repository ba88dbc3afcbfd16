"""How often a blend comes closer to the truth than the small fit. Unlike its risk, this needs d."""

import numpy as np
from scipy.special import chdtri, ndtr, ndtri

from .scenario import Scenario, truth_of

ALONG, ACROSS = (np.arange(301) + 0.5) / 301, (np.arange(40) + 0.5) / 40


def win_rate(scenario: Scenario, relative_bias: float, weight: float) -> float:
    """In the proportional design, to about 0.01.

    The blend wins when 2·gap'e + (1 − ω)‖gap‖² < 0, for the small fit's error e. Given the gap,
    gap'e is Gaussian; that is averaged over the gap's parts along the bias and across it.
    """
    d, spread = scenario.d, truth_of(scenario, relative_bias).spread
    stretch, length = 1 + spread, relative_bias * np.sqrt(d)
    along = length + np.sqrt(stretch) * ndtri(ALONG)[:, None]
    size = along**2 + (stretch * chdtri(d - 1, ACROSS) if d > 1 else 0)
    margin = (size - along * length) / stretch - (1 - weight) * size / 2
    variance = np.maximum(size * spread / stretch, np.finfo(float).tiny)
    return float(ndtr(margin / np.sqrt(variance)).mean())
