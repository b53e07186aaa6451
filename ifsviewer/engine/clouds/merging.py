"""Making a cloud by merging points that share a cell."""

import math
from abc import ABC, abstractmethod

import numpy as np

from ifsviewer.engine.clouds import blob_kernels, merge_kernels
from ifsviewer.engine.clouds.clouds import Cloud, Rack
from ifsviewer.engine.raster import rounding
from ifsviewer.engine.runtime.aligned import aligned
from ifsviewer.model.algebra import compose
from ifsviewer.model.arrays import Floats


def _turn(across: int) -> tuple[float, float]:
    angle = 0.5536 + 0.13 * math.sin(across)
    return math.cos(angle), math.sin(angle)


def turned_grid(disc: Floats, across: int) -> Floats:
    """The map that takes `disc` to the unit disc, turned by an angle that goes with the grid.

    A grid square to the pixels would beat against them, and show as moiré.
    """
    (cosine, sine), (x, y, radius) = _turn(across), disc
    turn = np.array([cosine, -sine, sine, cosine]) / radius
    return np.array([*turn, -turn[0] * x - turn[1] * y, -turn[2] * x - turn[3] * y])


class _Grid(ABC):
    """With `across` cells over the disc's diameter. A group of points closes at mass `cap`."""

    def __init__(self, disc: Floats, across: int, cap: float) -> None:
        self._radius = float(disc[2])
        self.cell = 2 * self._radius / across
        self._cosine, self._sine = _turn(across)
        self._across, self._to_grid = across, turned_grid(disc, across) * (across / 2)
        self._cap = cap
        self._depth = 0

    def add(self, leaves: Floats, rack: Rack) -> None:
        """Add the clouds of `leaves`, whose maps lead into the plane."""
        turned = leaves.copy()
        turned[:, :6] = compose(self._to_grid, leaves)
        self.add_on_grid(turned, rack)

    @abstractmethod
    def add_on_grid(self, leaves: Floats, rack: Rack) -> None:
        """The maps lead to cells from the centre of the `turned_grid`. They may be changed."""


class Merger(_Grid):
    """Gathers points into centroids, and measures how far that moves them."""

    def __init__(self, disc: Floats, across: int, cap: float) -> None:
        super().__init__(disc, across, cap)
        side = across + across // 4
        self._grid, self._count = np.zeros((side, side), dtype=np.int32), 0
        self._groups = np.empty((2 * self._grid.size + int(1 / cap) + 1, 8))

    def add_on_grid(self, leaves: Floats, rack: Rack) -> None:
        self._depth = max(self._depth, rack.depth(leaves))
        leaves[:, :6] *= 2 / self._across
        self._count = merge_kernels.merge_leaves(
            leaves, rack.arrays, self._grid, self._cap, self._groups, self._count
        )

    def cloud(self, inherited: float) -> Cloud:
        """`inherited` is the error of the points that were added (Lemma 2)."""
        xs, ys = np.empty((2, self._count), dtype=np.float32)
        weights = np.empty(self._count)
        groups = self._groups[: self._count]
        moved = merge_kernels.close_groups(groups, self._cosine, self._sine, xs, ys, weights)
        error = inherited + (moved + rounding.STORAGE) * self._radius
        return Cloud(xs, ys, weights, self.cell, error, self._depth)


class BlobMerger(_Grid):
    """For estimates. Each group keeps its covariance, and so can be spread out again.

    What is added must have a mass of 1.
    """

    def __init__(self, disc: Floats, across: int, cap: float) -> None:
        super().__init__(disc, across, cap)
        tiles = math.ceil(1.25 * across / blob_kernels.TILE)
        cells = (tiles * blob_kernels.TILE) ** 2
        room = aligned((cells + blob_kernels.TILE**2) * blob_kernels.CELL // 2, cleared=False)
        self._grid = blob_kernels.BlobGrid(
            np.zeros((tiles, tiles), dtype=np.int32),
            room.view(np.float32),
            np.empty((cells + int(1 / cap) + 1, 6)),
            np.array([1, 0], dtype=np.int64),
        )

    def add_on_grid(self, leaves: Floats, rack: Rack) -> None:
        self._depth = max(self._depth, rack.depth(leaves))
        blob_kernels.merge_blobs(leaves, rack.arrays, rack.blobs, self._grid, self._cap)

    def cloud(self, _inherited: float) -> Cloud:
        blob_kernels.close_cells(self._grid, self._cap)
        closed = self._grid.closed[: self._grid.counts[1]]
        blobs, weights = np.empty((5, len(closed)), dtype=np.float32), np.empty(len(closed))
        scale = self.cell / self._radius
        blob_kernels.turn_back(closed, scale * self._cosine, scale * self._sine, blobs, weights)
        weights /= weights.sum()  # which the rounding of singles has moved a little
        return Cloud(blobs[0], blobs[1], weights, self.cell, math.inf, self._depth, blobs[2:])
