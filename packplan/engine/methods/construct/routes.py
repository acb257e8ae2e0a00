"""Lets a method that plans stage by stage see a lot's whole way, past the point where it is split."""

import numpy as np

from packplan.engine.core.arrays import Shop


def with_whole_routes(shop: Shop) -> Shop:
    """For estimates only: each parent goes on as its most urgent sub-lot does, to that one's due time."""
    if not len(shop.forks):
        return shop
    _, parents, children = shop.forks.T
    urgent_last = np.argsort((shop.least_run.sum(axis=0) - shop.due)[children], kind="stable")
    heirs = np.arange(len(shop.due))
    heirs[parents[urgent_last]] = children[urgent_last]
    visits = shop.visits | shop.visits[:, heirs]
    least_run = np.where(shop.visits, shop.least_run, shop.least_run[:, heirs])
    return shop._replace(visits=visits, least_run=least_run, due=shop.due[heirs])
