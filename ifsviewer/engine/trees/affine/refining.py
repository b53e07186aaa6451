"""Going beyond a cut that meets the tolerance, where the mass is dense. The proof still holds."""

from dataclasses import dataclass

import numpy as np

from ifsviewer.engine.clouds.clouds import Rack
from ifsviewer.engine.clouds.leaves import MASS, RATIO
from ifsviewer.engine.trees.affine.tree import MAX_LEAVES, AffineTree
from ifsviewer.engine.trees.affine.tree_kernels import SIZE_CAP
from ifsviewer.model.arrays import Floats

_HEAVY, _HEAVY_WHEN_CROWDED = 0.3, 0.8
"""No point may carry more than this times the average of mass times size."""
_CROWDED = 14
"""A cut with this many times the least points has heavy overlap, and more of them buy little."""
_JOININGS, _FEW_LEAVES = 4, 2**16


@dataclass(frozen=True)
class Refiner:
    rack: Rack
    tolerance: float
    least: float
    """The points that the picture is worth, however few would meet the tolerance."""
    most: float

    def refined(self, tree: AffineTree, leaves: Floats) -> tuple[Floats, float]:
        """Finer leaves, and how far mass was moved by joining some. Both fit in the tolerance."""
        moved = 0.0
        for _ in range(_JOININGS if self._crowding(leaves) > 1 else 0):
            # By map whatever the colours, so that they never change the mass.
            fewer, step = tree.joined(leaves, self.tolerance / 30, by_map=True, share=0.7)
            if len(fewer.roots) == len(leaves):
                break
            if (finer := self._finer(fewer, fewer.roots, moved + step)) is None:
                break
            tree, leaves, moved = fewer, finer, moved + step
            if self._crowding(leaves) > 1:
                return leaves, moved
        finer = self._finer(tree, leaves, moved)
        return leaves if finer is None else finer, moved

    def _crowding(self, leaves: Floats) -> float:
        return float(self.rack.points(leaves).sum()) / (_CROWDED * self.least)

    def _finer(self, tree: AffineTree, leaves: Floats, moved: float) -> Floats | None:
        rack, tolerance = self.rack, self.tolerance - moved
        cells = leaves[:, RATIO] * rack.facts[rack.places(leaves)][:, 1]
        points = max(int(rack.points(leaves).sum()), self.least)
        load = float(leaves[:, MASS] @ np.minimum(cells, SIZE_CAP)) / points
        load *= min(_HEAVY * max(self._crowding(leaves), 1), _HEAVY_WHEN_CROWDED)
        # A dust has tiny clouds, and would spend its time and memory on leaves.
        limit = min(max(_FEW_LEAVES, 10 * len(leaves)), MAX_LEAVES)
        for easing in (1, 3, 9, 81) if load > 0 else ():
            finer = tree.cut(rack.facts, tolerance, easing * load, limit=limit, points=self.most)
            if finer is not None:
                return finer if rack.worst_error(finer) <= tolerance else None
        return None
