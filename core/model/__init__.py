"""From two samples to a fit, its tuning, verdict and intervals."""
