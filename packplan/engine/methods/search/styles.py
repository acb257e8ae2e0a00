"""The styles of a cooling: how hot, at what prices, and with which kinds of move."""

from dataclasses import dataclass, replace

from packplan.engine.model.arrays import NEVER


@dataclass(frozen=True)
class Style:
    """Pairs are the values at the start and at the end of a cooling."""

    heat: tuple[float, float]
    """In typical setups."""
    lateness: tuple[float, float]
    """The price of a second late, against 1 for a second of workload."""
    reinsertion: float = 0.0
    """The share of the work that goes to ruin and recreate."""
    give: float = NEVER
    """How far past its due time a lot may be pushed. This and the next two are in typical operations."""
    cushion: float = 0.0
    """How long before its due time a lot is meant to finish, to leave room for the late ones."""
    reach: float = NEVER
    """How much of a lot's lateness one sweep tries to win back."""
    overload: float = 30.0
    """The least price of a second of overload, against 1 for a second late."""
    focus: float = 0.0
    """The share of the swaps that begin at an operation which holds a late lot up."""
    lateness_first: bool = False
    """Heat is measured by what it costs to be one typical operation late."""
    keeps_margin: bool = False
    whole_lots: bool = False
    """It moves lots through all their stages at once, and makes no other kind of move."""
    hops: bool = False
    """With `whole_lots`: the heat is that at which hops are judged."""

    def heat_at(self, cooled: float) -> float:
        return _between(self.heat, cooled)

    def lateness_at(self, cooled: float) -> float:
        return _between(self.lateness, cooled)


def _between(ends: tuple[float, float], share: float) -> float:
    return ends[0] * (ends[1] / ends[0]) ** share


# Once a plan is on time: the least workload.
TIDY = Style(heat=(0.8, 0.03), lateness=(0.3, 10), give=0, keeps_margin=True)
TIDY_ONE_STAGE = Style(heat=(0.9, 0.02), lateness=(0.3, 10), reinsertion=0.55, keeps_margin=True)
TIDY_WHOLE_LOTS = Style(heat=(1.5, 0.05), lateness=(1, 30), whole_lots=True)
# A few lots are late. Less setup frees the time that they need.
RESCUE = Style(heat=(0.4, 0.05), lateness=(1, 10), give=0, cushion=0.5, reach=1)
# Many lots are late, so some must give way to others.
OVERBOOKED = Style(heat=(2, 0.1), lateness=(0.3, 2), reinsertion=0.5, give=0.7, reach=3, overload=300)
OVERBOOKED_ONE_STAGE = Style(heat=(1.3, 0.05), lateness=(30, 30), overload=300, lateness_first=True)
OVERBOOKED_WHOLE_LOTS = Style(heat=(2, 0.1), lateness=(30, 30), overload=300, lateness_first=True, whole_lots=True)
HOPS = replace(OVERBOOKED_WHOLE_LOTS, heat=(1, 0.4), hops=True)
UNLOAD = Style(heat=(1, 0.03), lateness=(0.003, 0.003), overload=3000)
POLISH = Style(heat=(0.4, 0.02), lateness=(1, 10), give=0, reach=1, overload=300, keeps_margin=True)
COLD_POLISH = replace(POLISH, heat=(0.1, 0.02))
# The plan is on the floor or under the planner's hand, and must change little.
# A move costs setups, so these begin with the moves that gain most, and warm up only if those are not enough.
MEND = Style(heat=(0.5, 2), lateness=(3, 1000), give=0, reach=1, overload=300, focus=1.0)
GIVE_WAY = replace(MEND, give=0.7, reach=3)
MAKE_ROOM = replace(GIVE_WAY, heat=(3, 0.3), lateness=(3, 30), reinsertion=0.4)
HOMEWARD = replace(MEND, heat=(0.5, 0.1), lateness=(1000, 1000))
LAST_FEW = replace(GIVE_WAY, heat=(0.2, 1), lateness=(3, 100))
HASTEN = Style(heat=(0.3, 0.05), lateness=(1, 10), give=0, reach=1, focus=0.5)
