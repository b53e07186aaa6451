"""Leaves and their clouds, as kernels see them.

A node of the tree is a row of floats: its map a b c d e f, then the columns named here.
"""

from typing import NamedTuple

import numpy as np

from ifsviewer.engine.runtime.signatures import IntegerCube, Row, SingleRow
from ifsviewer.model.arrays import Floats

MASS, STATE, DEPTH, OUTER, RUNG, RATIO = 6, 7, 8, 9, 10, 11
OFFSET, SLOPE = 12, 13
"""What the node's map does to a colour coordinate."""
COLUMNS = 14
IDENTITY = (1.0, 0.0, 0.0, 1.0, 0.0, 0.0)


class RackArrays(NamedTuple):
    """The cloud of a state and a rung is `spans[state, rung]` of the points."""

    spans: IntegerCube
    xs: SingleRow
    ys: SingleRow
    weights: Row
    disc: Row
    """The points are stored about its centre, in units of its radius."""
    reach: float
    """In those units, the largest coordinate of any point."""


def root(state: int = 0) -> Floats:
    """The one node that holds all of a state's mass."""
    node = np.zeros((1, COLUMNS))
    node[0, :6], node[0, MASS], node[0, STATE] = IDENTITY, 1, state
    node[0, SLOPE] = 1
    return node
