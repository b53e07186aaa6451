"""The IFS tree of an affine system, and the ways of cutting it."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from ifsviewer.engine.clouds.clouds import Rack
from ifsviewer.engine.clouds.leaves import COLUMNS, MASS, RATIO, root
from ifsviewer.engine.clouds.sampling import sample
from ifsviewer.engine.clouds.stamping import MAX_MARGIN
from ifsviewer.engine.raster.dye import NO_DYE, Dye
from ifsviewer.engine.runtime.control import Control
from ifsviewer.engine.trees.affine import tree_kernels
from ifsviewer.engine.trees.affine.joining import joined
from ifsviewer.engine.trees.affine.tree_kernels import Stops, TreeArrays
from ifsviewer.engine.trees.affine.twins import Forks, folded
from ifsviewer.model.algebra import ratios
from ifsviewer.model.arrays import Floats
from ifsviewer.model.branching import Branching
from ifsviewer.model.view import Size

MAX_LEAVES = 2**18
MAX_LEVELS = 4096
EVERYWHERE = np.array([0, 0, math.inf, math.inf])
_USUAL_LEAVES, _FRONTIER = 2**14, 6000
_TRIED, _LEEWAY = np.arange(1, 41) * 0.6180339887 % 1, 1.5


@dataclass(frozen=True, eq=False)
class AffineTree:
    """The part of the tree below `roots` that can reach `viewport`."""

    maps: Floats
    branching: Branching
    bounds: Floats
    """Around the attractor: a centre, a disc's radius and a box's half sides."""
    forks: Forks
    """Without pulls, the nodes' offsets and slopes mean nothing."""
    rigid: bool
    """Whether a map does not shrink."""
    roots: Floats = field(default_factory=lambda: np.empty((0, COLUMNS)))
    viewport: Floats = field(default_factory=lambda: EVERYWHERE)
    sampled: bool = False
    """True when the roots are a weighted sample of those that reach the viewport."""
    for_blobs: bool = False

    @classmethod
    def of(
        cls, maps: Floats, branching: Branching, bounds: Floats, dye: Dye = NO_DYE
    ) -> "AffineTree":
        forks = folded(Forks(maps, branching.shares, branching.after, dye.pulls))
        return cls(maps, branching, bounds, forks, bool((ratios(maps) > 0.999).any()))

    def dyed(self, dye: Dye) -> "AffineTree":
        return self.of(self.maps, self.branching, self.bounds, dye) if len(dye.pulls) else self

    def rooted(self, transform: Floats, state: int) -> "AffineTree":
        """The whole tree of a state, seen through an affine `transform`."""
        node = root(state)
        node[0, :6] = transform
        return replace(self, roots=node, viewport=EVERYWHERE)

    def on_screen(self, to_pixels: Floats, size: Size, margin: float) -> "AffineTree":
        x, y = size[0] / 2, size[1] / 2
        whole = self.rooted(to_pixels, self.branching.states)
        return replace(
            whole,
            viewport=np.array([x, y, x + min(margin, MAX_MARGIN), y + min(margin, MAX_MARGIN)]),
        )

    def cut(
        self,
        facts: Floats,
        tolerance: float = math.inf,
        load: float = math.inf,
        *,
        levels: int = MAX_LEVELS,
        limit: int = MAX_LEAVES,
        points: float = math.inf,
    ) -> Floats | None:
        """The leaves for clouds with these `facts`; None past `limit` of them, or `points`."""
        # Room for the most leaves is 30 MB, which few cuts need.
        if limit > 4 * _USUAL_LEAVES:
            usual = self.cut(
                facts, tolerance, load, levels=levels, limit=_USUAL_LEAVES, points=points
            )
            if usual is not None:
                return usual
        leaves = np.empty((limit, COLUMNS))
        arrays = TreeArrays(self.roots, *self.forks, self.bounds, self.viewport)
        stack = np.empty((min(len(arrays.maps) * levels + 1, limit + 1024), COLUMNS))
        stops = Stops(float(tolerance), float(load), levels, float(points), self.for_blobs)
        count = tree_kernels.cut_tree(arrays, facts, stops, stack, leaves)
        return None if count < 0 else leaves[:count]

    def is_hopeless(self, facts: Floats, tolerance: float, points: float) -> bool:
        """Whether a cut would be far past its limits, as a few of its branches show quickly."""
        few = MAX_LEAVES // 32 + 2 * len(self.roots)
        if (coarse := self.cut(facts, 8 * tolerance, limit=few)) is None:
            coarse = self.cut(facts, 32 * tolerance, limit=few)
        if coarse is None or (share := len(_TRIED) / max(len(coarse), 1)) > 1 / 8:
            return coarse is None
        tried = replace(self, roots=coarse[(_TRIED * len(coarse)).astype(np.intp)])
        limit = int(_LEEWAY * share * MAX_LEAVES)
        return tried.cut(facts, tolerance, limit=limit, points=_LEEWAY * share * points) is None

    def cut_to_size(
        self, radius: float, *, levels: int = MAX_LEVELS, limit: int = MAX_LEAVES
    ) -> Floats | None:
        """Stop where the bounding disc has shrunk to `radius`."""
        facts = np.zeros((self.branching.states, 1, 3))
        facts[..., 0], facts[..., 2] = self.bounds[2], 1
        return self.cut(facts, radius, levels=levels, limit=limit)

    def cut_to_points(self, rack: Rack, points: float, limit: int = MAX_LEAVES) -> Floats:
        """About `points` points, spent where mass times size is greatest."""
        load = max(self.roots[:, MASS].sum() * 0.5 / points, 1e-300)
        best, best_miss, floor = None, math.inf, 0.0
        for _ in range(400):
            leaves = self.cut(rack.facts, load=load, limit=limit)
            if leaves is None:
                if best is not None:
                    break
                floor, load = load, load * 4
                continue
            surplus = max(int(rack.points(leaves).sum()), 1) / points
            miss = abs(math.log(surplus))
            if miss >= best_miss - 0.01 and (surplus > 0.01 or not len(leaves) or load < 1e-250):
                break
            best, best_miss = leaves, miss
            load *= max(surplus, 1e-3) ** 1.25
            if miss < 0.3 or load <= floor:
                break
        if best is None:  # so many maps that one level is already past the limit
            best = self.cut(rack.facts, levels=1, limit=len(self.roots) * len(self.maps))
        assert best is not None
        return best

    def joined(
        self, nodes: Floats, grain: float, by_map: bool, share: float = 1
    ) -> tuple["AffineTree", float]:
        """The tree below these nodes once they are joined, and the furthest that any mass moved.

        They are joined only if less than this `share` of them is then left.
        """
        most, dyed = share * len(nodes) - 1, len(self.forks.pulls) > 0
        roots, moved = joined(nodes, self.bounds, grain, most, by_map=by_map, dyed=dyed)
        return replace(self, roots=roots), moved

    def cut_joining(
        self, rack: Rack, points: float, limit: int = MAX_LEAVES, *, by_map: bool = False
    ) -> Floats:
        """As `cut_to_points`, with leaves that coincide joined on the way down.

        Under rotations and reflections, most words are another word's map again.
        """
        tree = self
        for share in (1 / 16, 1 / 4, 1, 1, 1) if self.rigid else ():
            leaves = tree.cut_to_points(rack, share * points, limit)
            tree = tree.joined(leaves, 0.1, by_map)[0]
            if share == 1 and len(tree.roots) >= 0.8 * len(leaves):
                break
        return self.cut_to_points(rack, points, limit) if tree is self else tree.roots

    def localised(
        self, control: Control, *, may_sample: bool = True, seed: int = 0
    ) -> "AffineTree":
        """Descend until the nodes that reach the viewport are about its size.

        Where maps overlap, their number grows with every level. It is then held down by
        sampling, which keeps the expected mass of every pixel.
        """
        target = 2 * math.hypot(self.viewport[2], self.viewport[3])
        tree, levels = self, 16
        radius = self.bounds[2] * math.hypot(*self.roots[0, :2])
        for _ in range(600 if radius > 2 * target else 0):
            control.check()
            goal = max(radius / 3, target)
            nodes = tree.cut_to_size(goal, levels=levels)
            if nodes is None and levels > 1:
                levels //= 2
                continue
            if nodes is None or (len(nodes) > MAX_LEAVES // 8 and not may_sample):
                break
            radius, chances = goal, self._chances(nodes, target)
            lagging = chances[nodes[:, RATIO] * self.bounds[2] > target].sum()
            most = min(_FRONTIER, MAX_LEAVES // (2 * len(self.maps)))
            if len(nodes) > most and may_sample:
                picks, factors = sample(chances, most, seed)
                tree = replace(tree, roots=nodes[picks], sampled=True)
                tree.roots[:, MASS] *= factors
            else:
                tree = replace(tree, roots=nodes.copy())
                levels = min(2 * levels, 256)
            if lagging <= 1e-3 * chances.sum():
                break
        return tree

    def _chances(self, nodes: Floats, target: float) -> Floats:
        """A guess at each node's mass in the viewport, as if spread evenly over its ellipse."""
        long = np.maximum(nodes[:, RATIO], 1e-300)
        short = np.abs(nodes[:, 0] * nodes[:, 3] - nodes[:, 1] * nodes[:, 2]) / long
        reach = self.bounds[2] / target
        return np.asarray(
            nodes[:, MASS] / np.maximum(long * reach, 1) / np.maximum(short * reach, 1)
        )
