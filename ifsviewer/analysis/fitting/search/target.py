"""A mask made ready for the kernels: cropped, shrunk, centred and sampled."""

import math
from functools import cached_property

import numpy as np
from scipy import ndimage

from ifsviewer.analysis.fitting.search.attractor_kernels import Net, spread_out
from ifsviewer.analysis.fitting.search.field_kernels import Field
from ifsviewer.model.arrays import Array, Floats
from ifsviewer.model.errors import IFSError

_MARGIN = 16
_SAMPLES = 512


class Target:
    """Its plane has the shape's centroid as origin, and at most `side` pixels across the shape."""

    def __init__(self, mask: Array, side: int) -> None:
        rows, columns = np.nonzero(mask)
        if not len(rows):
            raise IFSError("the picture is blank, so there is no shape to fit")
        corner = np.array([columns.min(), rows.min()])
        self.scale = min(1.0, side / (max(np.ptp(rows), np.ptp(columns)) + 1.0))
        columns = ((columns - corner[0] + 0.5) * self.scale).astype(np.intp) + _MARGIN
        rows = ((rows - corner[1] + 0.5) * self.scale).astype(np.intp) + _MARGIN
        grid = np.zeros((rows.max() + 1 + _MARGIN, columns.max() + 1 + _MARGIN), bool)
        grid[rows, columns] = True
        centres = np.argwhere(grid)[:, ::-1] + 0.5
        centroid = centres.mean(axis=0)
        self.lit = np.ascontiguousarray(centres - centroid)
        self._outline = ~ndimage.binary_erosion(grid)[grid]
        self._origin = corner + (centroid - _MARGIN) / self.scale
        row, column = ndimage.distance_transform_edt(
            ~grid, return_distances=False, return_indices=True
        )
        nearest = (column + 65536 * row).astype(np.uint32).ravel()
        self.field = Field(nearest, grid.shape[1], grid.shape[0], *map(float, -centroid))

    @cached_property
    def samples(self) -> Floats:
        """Even in every prefix. Half are on the outline, which is all that a fat shape tells."""
        both = np.stack([_evenly(self.lit[self._outline]), _evenly(self.lit[::-1])], axis=1)
        return both.reshape(-1, 2)

    def net(self, cell: float) -> Net:
        columns, rows = math.ceil(self.field.width / cell), math.ceil(self.field.height / cell)
        room = 2 * columns * rows
        owners, parents, letters = (np.empty(n, np.uint32) for n in (columns * rows, room, room))
        return Net(cell, columns, rows, owners, np.empty((room, 2)), parents, letters)

    def from_pixels(self, maps: Floats) -> Floats:
        return _moved(maps, self._origin, self.scale)

    def to_pixels(self, maps: Floats) -> Floats:
        return _moved(maps, -self._origin * self.scale, 1 / self.scale)


def _moved(maps: Floats, origin: Floats, scale: float) -> Floats:
    """The same maps in the coordinates (p - origin) * scale."""
    moved = np.array(maps, dtype=float, order="C").reshape(-1, 6)
    moved[:, 4:] = (moved[:, :4].reshape(-1, 2, 2) @ origin + moved[:, 4:] - origin) * scale
    return moved


def _evenly(points: Floats) -> Floats:
    chosen = np.empty(_SAMPLES // 2, np.int64)
    spread_out(np.ascontiguousarray(points), np.full(len(points), np.inf), chosen)
    return points[chosen]
