"""The best plan that one worker has come across."""

from typing import NamedTuple

import numpy as np

from packplan.engine.core.jit import kernel
from packplan.engine.core.queues import Queues, copy_into
from packplan.engine.model.arrays import Ints
from packplan.engine.model.objective import Score


class Incumbent(NamedTuple):
    queues: Queues
    terms_of_score: Ints

    @property
    def score(self) -> Score:
        return Score(*self.terms_of_score.tolist())


def incumbent_of(queues: Queues, score: Score) -> Incumbent:
    return Incumbent(queues.copy(), np.array(score, np.int64))


@kernel
def keep_if_best(best: Incumbent, queues: Queues, score: Score) -> None:
    for term in range(len(score)):
        if score[term] > best.terms_of_score[term]:
            return
        if score[term] < best.terms_of_score[term]:
            copy_into(best.queues, queues)
            for each in range(len(score)):
                best.terms_of_score[each] = score[each]
            return
