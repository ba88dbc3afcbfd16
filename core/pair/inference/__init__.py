"""How far a fit can be trusted: intervals, gain, cost, sensitivity and the held-out check."""
