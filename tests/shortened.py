"""Shorter simulations, for tests of anything but their accuracy. Each takes a `MonkeyPatch`."""

from core.pair.inference import cost, held_out
from core.teaching.show import simulations
from pages.parameters import SETTINGS, Setting


def shorten_checks(patch):
    """Those that a fit makes of itself."""
    patch.setattr(held_out, "REPEATS", 1)
    patch.setattr(cost, "REPLICATES", 60)
    patch.setattr(cost, "L1_REPLICATES", 2)


def shorten_pages(patch):
    shorten_checks(patch)
    patch.setattr(simulations, "TABLE_REPLICATES", 500)
    patch.setitem(SETTINGS, "replicates", Setting(500, SETTINGS["replicates"].parse))
