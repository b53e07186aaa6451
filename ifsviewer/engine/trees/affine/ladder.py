"""A ladder of ever finer clouds, each made by pushing the coarser ones through the tree."""

import math
from dataclasses import replace

import numpy as np

from ifsviewer.engine.clouds.clouds import Cloud, Rack, change_between
from ifsviewer.engine.clouds.leaves import MASS, RATIO
from ifsviewer.engine.clouds.merging import BlobMerger, Merger, turned_grid
from ifsviewer.engine.runtime.control import Control
from ifsviewer.engine.survey.hull import Hull, barycentres
from ifsviewer.engine.survey.survey import Survey
from ifsviewer.engine.trees.affine.tree import AffineTree
from ifsviewer.model.arrays import Floats
from ifsviewer.model.branching import Branching

_FINEST, _FINEST_BLOBS = 1024, 1600
_BLOB_EFFORT = 3
"""The points that are merged for each blob, and each map."""
_INHERITED = 0.6
"""The error, in cells, that a new cloud may take over from those it is made of."""
_SETTLED = 0.004
_SLOW, _SLOW_STEPS = 0.7, 16
_DRAFT = 0.35
"""The share of the usual effort for a cloud that is at once made again."""
_BATCH = 2_000_000


class AffineLadder:
    """With a hull, every cloud starts out with a proved error (Lemma 2); without one, none has."""

    def __init__(
        self,
        maps: Floats,
        branching: Branching,
        hull: Hull | None,
        survey: Survey,
        control: Control,
    ) -> None:
        box = survey.view if hull is None else hull.box
        radius = box.diagonal / 2 if hull is None else hull.radius
        self.disc = np.array([*box.centre, radius])
        bounds = np.array([*self.disc, box.width / 2, box.height / 2])
        self.tree = AffineTree.of(maps, branching, bounds)
        self.across = 4
        self.settled = True
        self.proved = hull is not None
        self._hull = hull
        self._in_vain = 0.0
        """The most effort that has failed to add a proved rung to the present ones."""
        self._control = control
        if hull is None:
            first = [Cloud.point(self.disc, *survey.start)] * branching.states
        else:
            means = barycentres(maps, branching).tolist()
            first = [Cloud.point(self.disc, x, y, hull.reach_from(x, y)) for x, y in means]
        self._set([first])

    @property
    def points(self) -> int:
        """The points of the finest clouds, over all states."""
        return int(self.rack.sizes[:, -1].sum())

    @property
    def can_grow(self) -> bool:
        return self.across < _FINEST and self.points < 400_000

    def grow_proved(self, effort: float, *, weighted: bool = True) -> bool:
        """Add a rung with a proved error, unless that takes over `effort` times its points."""
        across = self.across * (4 if self.across == 4 else 2)
        if effort <= self._in_vain or (cuts := self._proved_cuts(across, effort)) is None:
            self._in_vain = max(self._in_vain, effort)
            return False
        for leaves in () if weighted else cuts:
            leaves[:, MASS] = 1 / len(leaves)
        rung = [self._merge(leaves, across, state, weighted) for state, leaves in enumerate(cuts)]
        self.across = across
        self._set([*self.rungs, rung])
        return True

    def _proved_cuts(self, across: int, effort: float) -> list[Floats] | None:
        cuts, allowance = [], effort * (self.points * 4 + 4000)
        for state in range(self.tree.branching.states):
            tree = self._subtree(state, across)
            leaves = tree.cut(self.rack.facts, _INHERITED, limit=2**15, points=allowance + 1)
            if leaves is None:
                return None
            allowance -= self.rack.points(leaves).sum()
            if allowance < 0 or self.rack.worst_error(leaves) > _INHERITED:
                return None
            cuts.append(leaves)
        return cuts

    def grow_merged(self) -> None:
        """Add a rung by Markov iteration, repeated until the clouds stop changing."""
        first = self.across == 4
        self.across *= 4 if first else 2
        self.proved = False
        # The starting point is no approximation of anything, so it is dropped.
        self._iterate([] if first and self._hull is None else self.rungs, first=first)

    def _iterate(self, below: list[list[Cloud]], first: bool = False, blobs: bool = False) -> None:
        side, before, change = min(self.across // 2, 32), None, 0.0
        for step in range(200 if first else max(2, 512 // self.across)):
            rung = self._advance(below, blobs, _DRAFT if blobs and not step else 1)[0]
            change = math.inf if before is None else change_between(before, rung, side)
            if change < _SETTLED:
                break
            before = rung
        self.settled = change < 10 * _SETTLED
        if self._hull is None:
            self._widen_bounds()

    def grow_blobs(self, wanted: float, finest: float) -> None:
        """Add rungs of blobs, up to about `wanted` points, or `finest` cells across."""
        self.proved = False
        while (goal := min(self._across_for(wanted), finest, _FINEST_BLOBS)) > 1.25 * self.across:
            steps = math.ceil(math.log(goal / self.across, 2.3))
            self.across = round(self.across * (goal / self.across) ** (1 / steps))
            if self._hull is None:
                self._iterate(self.rungs, blobs=True)
            else:
                self._contract(self.rungs)

    def _contract(self, below: list[list[Cloud]]) -> None:
        """One step shrinks the errors of the rungs below, unless the maps are slow."""
        kept = self._advance(below, True)[1]
        for _ in range(_SLOW_STEPS if kept > _SLOW else 0):
            if (kept := kept * self._advance(below, True)[1]) < _SLOW / 2:
                break

    def _advance(
        self, below: list[list[Cloud]], blobs: bool, care: float = 1
    ) -> tuple[list[Cloud], float]:
        """Make the top rung anew. Also gives the share of the old errors that is left in it."""
        steps = [self._step(state, blobs, care) for state in range(self.tree.branching.states)]
        self._set([*below, [cloud for cloud, _ in steps]])
        return self.rungs[-1], max(kept for _, kept in steps)

    def _across_for(self, points: float) -> float:
        return float(self.across * (points / self.points) ** (1 / self._dimension))

    @property
    def _dimension(self) -> float:
        """As the last two rungs show it."""
        if len(self.rungs) < 3:
            return 2.0
        (coarse, fine), cells = self.rack.sizes[:, -2:].sum(axis=0), self.rack.facts[0, -2:, 1]
        return min(max(math.log(fine / coarse, cells[0] / cells[1]), 1), 2)

    def _step(self, state: int, blobs: bool, care: float) -> tuple[Cloud, float]:
        cell = 2 * self.disc[2] / self.across
        growth = (self.rungs[-1][state].cell / cell) ** (self._dimension if blobs else 2)
        effort = min(max(_BLOB_EFFORT * len(self.tree.maps), 10), 20) if blobs else 12
        points = care * effort * growth * int(self.rack.sizes[state, -1])
        # A leaf costs as much as dozens of points, which tells while the clouds are tiny.
        points += min(30_000 // len(self.rack.sizes), 600 * int(self.rack.sizes[state, -1]))
        tree = replace(self._subtree(state, self.across), for_blobs=blobs)
        leaves = (tree.cut_joining if blobs else tree.cut_to_points)(self.rack, points, 2**14)
        kept = float(leaves[:, MASS] @ leaves[:, RATIO]) * cell
        cloud = self._merge(leaves, self.across, state, True, blobs)
        return replace(cloud, error=math.inf), kept

    def _subtree(self, state: int, across: int) -> AffineTree:
        return self.tree.rooted(turned_grid(self.disc, across) * (across / 2), state)

    def _merge(
        self, leaves: Floats, across: int, state: int, weighted: bool, blobs: bool = False
    ) -> Cloud:
        """`leaves` lead to the cells of the new grid."""
        below = self.rungs[-1][state]
        expected = min(len(below.xs) * (below.cell * across / (2 * self.disc[2])) ** 1.5, across**2)
        kind, fullest = (BlobMerger, 5) if blobs else (Merger, 1.5)
        merger = kind(self.disc, across, fullest / expected if weighted else 2.0)
        inherited = self.rack.worst_error(leaves) * merger.cell
        for batch in self.rack.batches(leaves, _BATCH):
            self._control.check()
            merger.add_on_grid(batch, self.rack)
        return merger.cloud(inherited)

    def _set(self, rungs: list[list[Cloud]]) -> None:
        self.rungs = rungs
        self.rack = Rack(self.disc, rungs)
        self._in_vain = 0.0

    def _widen_bounds(self) -> None:
        """With no hull, nodes are dropped by where the clouds reach, less a negligible tail."""
        reach = 1.0
        for cloud in self.rungs[-1]:
            distances = np.hypot(cloud.xs, cloud.ys)
            while cloud.weights[distances > reach].sum() > 2e-4 and reach < 1e4:
                reach *= 1.5
        self.tree.bounds[2:] = reach * self.disc[2]
