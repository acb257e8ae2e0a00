"""What a search is after, and the best plan that it has so far."""

from collections.abc import Callable

import numpy as np

from packplan.engine.core.queues import Queues
from packplan.engine.core.score import scored
from packplan.engine.core.shop import Shop
from packplan.engine.core.terms import Terms
from packplan.engine.core.timing import timed
from packplan.engine.model.objective import Score


class Goal:
    """The search knows only lateness and cost. To ask for anything else, its caller changes the terms."""

    def __init__(
        self, shop: Shop, terms: Terms, start: Queues, report: Callable[[Score], None] = lambda _: None
    ) -> None:
        self.shop, self.terms, self.report = shop, terms, report
        self.best, self.queues, self.few_are_late = Score(1 << 62), start, False
        self.offer(start)

    def offer(self, queues: Queues) -> Score:
        times = timed(self.shop, self.terms, queues)
        score = scored(self.shop, self.terms, times)
        if score < self.best:
            late_by = self.shop.largest_by_order(times.finish(self.shop) - self.terms.due)
            self.best, self.queues = score, queues
            self.few_are_late = int(np.count_nonzero(late_by > 0)) <= max(3, len(late_by) // 10)
            self.report(score)
        return score
