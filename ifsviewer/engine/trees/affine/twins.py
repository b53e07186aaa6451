"""A map that is listed several times, as Fractint's authors do to give it more colours."""

from typing import NamedTuple

import numpy as np

from ifsviewer.model.arrays import Floats, Integers


class Forks(NamedTuple):
    """How a node branches: the maps, their shares by state, their states and a dye's pulls."""

    maps: Floats
    shares: Floats
    after: Integers
    pulls: Floats


def folded(forks: Forks) -> Forks:
    """Below the root, equal maps into one state are one more map, with their shares and mean pull.

    The measure is the same. The root keeps them apart, since each has its own colour.
    """
    groups: dict[tuple[float, ...], list[int]] = {}
    for index, row in enumerate(np.column_stack([forks.maps, forks.after]).tolist()):
        groups.setdefault(tuple(row), []).append(index)
    if not (twins := [group for group in groups.values() if len(group) > 1]):
        return forks
    firsts, shares = [group[0] for group in twins], forks.shares.copy()
    sums = np.column_stack([shares[:, group].sum(axis=1) for group in twins])
    sums[-1], shares[:-1, np.concatenate(twins)] = 0, 0
    pulls = [
        np.average(forks.pulls[group], 0, shares[-1, group] + 1e-300)
        for group in (twins if len(forks.pulls) else ())
    ]
    return Forks(
        np.vstack([forks.maps, forks.maps[firsts]]),
        np.hstack([shares, sums]),
        np.append(forks.after, forks.after[firsts]),
        np.vstack([forks.pulls, *pulls]),
    )
