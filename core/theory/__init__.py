"""From a scenario to exact or simulated risk."""
