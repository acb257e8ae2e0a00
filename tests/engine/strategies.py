"""Plants for property tests of the engine."""

from tests.plants import plants


def any_plants(least_lots=0):
    """Plain ones, and ones with sub-lots, models, tools and the other rules of a packaging floor."""
    return plants(least_lots) | plants(least_lots, 8, floor=True)
