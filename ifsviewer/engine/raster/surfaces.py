"""What kernels draw on.

Each has a `grid`: xmin, ymax, pixels a unit across and down, width, height, and the cells from one
row to the next.
"""

from typing import NamedTuple

from ifsviewer.engine.runtime.signatures import Row, Table, Unsigned32Row


class MassSurface(NamedTuple):
    grid: Row
    mass: Row
    tint: Table
    """It has no rows when there is no colour."""
    palette: Table


class CountSurface(NamedTuple):
    grid: Row
    counts: Unsigned32Row
    """It is empty when points are not to be counted."""
    tint: Table
    palette: Table
