"""Joining nodes whose maps nearly coincide, as many do under symmetries and on lattices."""

import numpy as np

from ifsviewer.engine.clouds.leaves import MASS, OFFSET, OUTER, SLOPE, STATE
from ifsviewer.engine.raster import rounding
from ifsviewer.model.arrays import Floats

_MIXERS = np.random.SeedSequence(0).generate_state(8, np.uint64)[:, None] | np.uint64(1)


def joined(
    nodes: Floats, bounds: Floats, grain: float, most: float, *, by_map: bool, dyed: bool
) -> tuple[Floats, float]:
    """Nodes that place the attractor alike, to about `grain`, become the heaviest of them.

    None is joined if that would leave over `most`. Also gives the furthest that any mass is moved
    (Lemma 3).
    """
    columns = nodes.T
    places = np.empty((6, len(nodes)))
    np.multiply(columns[:4], bounds[2], out=places[:4])
    places[4:] = columns[0:4:2] * bounds[0] + columns[1:4:2] * bounds[1] + columns[4:6]
    keys = np.vstack([np.rint(places / grain), columns[STATE], columns[OUTER] * by_map]) + 0.0
    # Equal keys are brought together by a hash, since sorting by eight of them is slow.
    bits = keys.view(np.uint64)
    hashes = ((bits ^ bits >> np.uint64(32)) * _MIXERS).sum(axis=0)
    order = hashes.argsort()
    if not len(nodes) or 1 + np.count_nonzero(np.diff(hashes[order])) > most:
        return nodes, 0.0
    keys, places, masses = keys.take(order, 1), places.take(order, 1), columns[MASS][order]
    opens = np.append(True, (keys[:, 1:] != keys[:, :-1]).any(axis=0))
    starts = np.flatnonzero(opens)
    groups = opens.cumsum() - 1
    tops = np.flatnonzero(masses == np.maximum.reduceat(masses, starts)[groups])
    heaviest = tops[np.searchsorted(tops, starts)]
    result: Floats = nodes.take(order[heaviest], 0)
    result[:, MASS] = np.add.reduceat(masses, starts)
    for column in (OFFSET, SLOPE) if dyed else ():
        totals = np.add.reduceat(masses * columns[column][order], starts)
        result[:, column] = totals / result[:, MASS]
    squares = (places - places.take(heaviest[groups], 1)) ** 2
    moved = np.sqrt(squares[:4].sum(axis=0)) + np.sqrt(squares[4:].sum(axis=0))
    return result, float(rounding.upward(moved.max()))
