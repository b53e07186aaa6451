"""Starts for a shape of a few whole cells that its own turned copies tile, such as the chair."""

import itertools
from collections.abc import Iterator

import numpy as np

from ifsviewer.model.arrays import Floats, Integers

_MOST_ACROSS = 4
_DOUBT = 0.1
"""A cell may be this much short of full, or beyond empty."""
_SYMMETRIES = [
    np.array(matrix)
    for p, q in itertools.product((1, -1), repeat=2)
    for matrix in ([[p, 0], [0, q]], [[0, p], [q, 0]])
]

_Cells = frozenset[tuple[int, int]]


def rep_tiling(lit: Floats) -> Floats | None:
    """Four or nine maps whose copies tile the shape, given its pixels' centres."""
    low, size = lit.min(axis=0) - 0.5, np.ptp(lit, axis=0) + 1
    for across in itertools.product(range(2, _MOST_ACROSS + 1), repeat=2):
        cell = size / across
        counts = np.histogramdd((lit - low) / size, across, [(0, 1), (0, 1)])[0]
        filling = counts / cell.prod()
        if ((filling > _DOUBT) & (filling < 1 - _DOUBT)).any() or not (filling > 0.5).any():
            continue
        for side in (2, 3):
            if copies := _tiling(np.argwhere(filling > 0.5), side):
                matrices = np.array([turn for turn, _ in copies]) * cell[:, None] / cell / side
                shifts = low + np.array([shift for _, shift in copies]) * cell / side
                return np.hstack([matrices.reshape(-1, 4), shifts - matrices @ low])
    return None


def _tiling(cells: Integers, side: int) -> list[tuple[Integers, Integers]] | None:
    """The turn and the shift of each copy, in a tiling of the shape made `side` times as large."""
    # Doubled centres are whole numbers, and halving them gives the cells again.
    forms = [(turn, (2 * cells + 1) @ turn.T // 2) for turn in _SYMMETRIES]
    distinct = {_set_of(form - form.min(axis=0)): (turn, form) for turn, form in forms[::-1]}

    def tilings(bare: _Cells) -> Iterator[list[tuple[Integers, Integers]]]:
        if not bare:
            yield []
            return
        for turn, form in distinct.values():
            # The first bare cell can only be the first cell of the copy that covers it.
            shift = np.subtract(min(bare), min(form.tolist()))
            if (copy := _set_of(form + shift)) <= bare:
                yield from ([(turn, shift), *rest] for rest in tilings(bare - copy))

    parts = np.argwhere(np.ones((side, side)))
    return next(tilings(_set_of((side * cells[:, None] + parts).reshape(-1, 2))), None)


def _set_of(cells: Integers) -> _Cells:
    return frozenset((x, y) for x, y in cells.tolist())
