"""Learns which kind of move pays on the plant at hand, by letting the kinds compete for the lanes."""

from collections.abc import Callable
from functools import partial

from packplan.engine.core.score import score_of
from packplan.engine.methods.search.rounds import Goal, Rounds
from packplan.engine.methods.search.starts import scrambled
from packplan.engine.methods.search.styles import HOPS, Style

_FIRST_SPAN, _GROWTH = 0.015, 1.8
_FIRST_STEPS = 30
_LEAST_SHARE, _MOST_SHARE = 0.2, 0.9


def race(
    rounds: Rounds, goal: Goal, by_stage: Style, whole_lots: Style, until: float, is_done: Callable[[], bool]
) -> None:
    """Ever longer rounds, for as long as moves of whole lots keep a share of the lanes.

    A late plan that they have improved is often a dead end. Every other lane of theirs therefore hops away from it,
    and the rest begin anew from other orders once it has stalled.
    """
    share, credit, has_won, stalls = 0.5, 0.25, False, 0
    span, steps, was_clean = _FIRST_SPAN, float(_FIRST_STEPS), goal.best.clean
    while share >= _LEAST_SHARE and rounds.has_time(until) and not is_done():
        styles = []
        for _ in range(rounds.lanes):
            credit += share
            styles.append(whole_lots if credit >= 1 else by_stage)
            credit %= 1
        before, end = goal.best, rounds.used() + span
        end = until if end + span * _GROWTH > until else end
        jobs = [goal.job(style) for style in styles]
        for lane, style in enumerate(styles):
            if style is whole_lots and has_won and not was_clean:
                if lane % 2 == 0:
                    jobs[lane] = goal.job(HOPS)
                elif stalls:
                    jobs[lane] = (
                        style,
                        partial(scrambled, goal.shop, goal.terms, goal.queues, rounds.new_seed(), rounds.control.halt),
                    )
        results = rounds.cool(goal, jobs, steps, end, until_clean=not was_clean)
        if rounds.control.halted:
            return
        stalls = stalls + 1 if has_won and not was_clean and goal.best.harm == before.harm else 0
        if goal.best < before:
            winners = [
                style
                for style, queues in zip(styles, results, strict=True)
                if score_of(goal.shop, goal.terms, queues) == goal.best
            ]
            if by_stage not in winners:
                share, has_won = min(_MOST_SHARE, share * 1.8), True
            elif whole_lots in styles:  # once they have won, the other kind's gain may be only a polish of theirs
                share *= 0.7 if has_won else 0.3
        elif not has_won:
            share *= 0.5
        if not stalls:
            span, steps = span * _GROWTH, steps * _GROWTH
