"""Clouds: small weighted point sets that stand for a state's whole measure."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ifsviewer.engine.clouds import merge_kernels
from ifsviewer.engine.clouds.leaves import DEPTH, RATIO, RUNG, STATE, RackArrays
from ifsviewer.engine.raster import rounding
from ifsviewer.engine.runtime.packs import WIDTH
from ifsviewer.model.arrays import Floats, Integers, Singles
from ifsviewer.model.view import View

_SPARE = np.zeros(WIDTH, dtype=np.float32)
"""Kernels read whole packs, and so past the last point."""
_LIGHTEST = 1e-35


@dataclass(frozen=True, eq=False)
class Cloud:
    """Points about a disc's centre, in units of its radius."""

    xs: Singles
    ys: Singles
    weights: Floats
    cell: float
    """The spacing of the points, in the plane's units."""
    error: float = math.inf
    """A proved bound on how far any of the measure's mass was moved to make the cloud."""
    depth: int = 0
    """The most maps that were composed to place one of its points."""
    shapes: Singles | None = None
    """For estimates: rows xx, xy and yy of the covariance of what each point stands for."""

    @classmethod
    def of_points(
        cls, disc: Floats, xs: Floats, ys: Floats, weights: Floats, cell: float
    ) -> "Cloud":
        across, up = (xs - disc[0]) / disc[2], (ys - disc[1]) / disc[2]
        with np.errstate(over="ignore"):  # a point that far out is in no picture
            return cls(across.astype(np.float32), up.astype(np.float32), weights, cell)

    @classmethod
    def point(cls, disc: Floats, x: float, y: float, reach: float = math.inf) -> "Cloud":
        cloud = cls.of_points(disc, np.array([x]), np.array([y]), np.ones(1), 2 * disc[2])
        return replace(cloud, error=reach + rounding.STORAGE * disc[2])

    def in_plane(self, disc: Floats, fence: View | None = None) -> tuple[Floats, Floats]:
        """Points that rounding put outside `fence` are moved back onto it."""
        xs = disc[0] + disc[2] * self.xs.astype(np.float64)
        ys = disc[1] + disc[2] * self.ys.astype(np.float64)
        return (xs, ys) if fence is None else (xs.clip(*fence[:2]), ys.clip(*fence[2:]))

    def histogram(self, side: int) -> Floats:
        cells = np.zeros((side + 2, side + 2))
        merge_kernels.spread(self.xs, self.ys, self.weights, cells)
        return cells


def change_between(before: Sequence[Cloud], after: Sequence[Cloud], side: int) -> float:
    """The total variation on a coarse grid, averaged over the states."""
    pairs = zip(before, after, strict=True)
    changes = [np.abs(old.histogram(side) - new.histogram(side)).sum() for old, new in pairs]
    return float(sum(changes)) / (2 * len(changes))


class Rack:
    """Clouds laid end to end for the kernels. `rungs[k][state]` runs from coarse to fine."""

    def __init__(self, disc: Floats, rungs: Sequence[Sequence[Cloud]]) -> None:
        clouds = [cloud for state in zip(*rungs, strict=True) for cloud in state]
        self._clouds = clouds
        sizes = np.array([len(cloud.xs) for cloud in clouds], dtype=np.int64)
        ends = sizes.cumsum()
        self.sizes: Integers = sizes.reshape(-1, len(rungs))
        self._depths = np.array([cloud.depth for cloud in clouds]).reshape(-1, len(rungs))
        facts = [(cloud.error, cloud.cell, 1 / len(cloud.xs)) for cloud in clouds]
        self.facts: Floats = np.array(facts).reshape(-1, len(rungs), 3)
        xs = np.concatenate([*(cloud.xs for cloud in clouds), _SPARE])
        ys = np.concatenate([*(cloud.ys for cloud in clouds), _SPARE])
        self.arrays = RackArrays(
            np.array([ends - sizes, ends]).T.copy().reshape(-1, len(rungs), 2),
            xs,
            ys,
            np.concatenate([cloud.weights for cloud in clouds]),
            disc,
            float(np.max([xs.max(), ys.max(), -xs.min(), -ys.min()])),
        )

    @cached_property
    def blobs(self) -> Singles:
        """Rows xx, xy, yy and weight. A point with no shape is taken to fill its cell."""
        table = np.zeros((4, len(self.arrays.xs)), dtype=np.float32)
        for cloud, (start, end) in zip(self._clouds, self.arrays.spans.reshape(-1, 2), strict=True):
            if cloud.shapes is None:
                table[0:3:2, start:end] = (cloud.cell / self.arrays.disc[2]) ** 2 / 12
            else:
                table[:3, start:end] = cloud.shapes
        np.maximum(self.arrays.weights, _LIGHTEST, out=table[3, :-WIDTH])
        return table

    @staticmethod
    def places(leaves: Floats) -> tuple[Integers, Integers]:
        return leaves[:, STATE].astype(np.int64), leaves[:, RUNG].astype(np.int64)

    def points(self, leaves: Floats) -> Integers:
        """How many points each leaf places."""
        return self.sizes[self.places(leaves)]

    def depth(self, leaves: Floats) -> int:
        """The most maps composed to place any of the leaves' points, its cloud's included."""
        return int(np.max(leaves[:, DEPTH] + self._depths[self.places(leaves)], initial=0))

    def worst_error(self, leaves: Floats) -> float:
        """The furthest that any mass lies from its place, in the units that leaves map into.

        See Lemma 3.
        """
        errors = self.facts[..., 0][self.places(leaves)]
        if np.isinf(errors).any():
            return math.inf
        return float((leaves[:, RATIO] * errors).max(initial=0))

    def batches(self, leaves: Floats, points: float) -> list[Floats]:
        """Runs of leaves with about `points` points each."""
        totals = self.points(leaves).cumsum()
        if not len(leaves) or totals[-1] <= points:
            return [leaves]
        ends = np.searchsorted(totals, np.arange(points, totals[-1], points)) + 1
        return [batch for batch in np.split(leaves, ends) if len(batch)]
