"""One step of the Markov operator on a cloud for each state, for maps of any kind."""

from collections.abc import Sequence

import numpy as np

from ifsviewer.algorithms.branching import Branching
from ifsviewer.algorithms.clouds import Cloud, Merger, Rack
from ifsviewer.algorithms.control import Control
from ifsviewer.algorithms.mapping import apply_map
from ifsviewer.algorithms.tree_kernels import COLUMNS, MASS, OUTER, STATE
from ifsviewer.model.arrays import Floats
from ifsviewer.model.system import System

IDENTITY = (1.0, 0.0, 0.0, 1.0, 0.0, 0.0)
_FAR = 1e20
"""In units of the frame. A point beyond this has escaped."""


class Images:
    """The image of the clouds under each map, as leaves that can be merged or stamped."""

    def __init__(
        self, system: System, branching: Branching, frame: Floats, clouds: Sequence[Cloud]
    ) -> None:
        self._branching, self._frame = branching, frame
        self._leaves = np.zeros((len(system.maps), COLUMNS))
        self._leaves[:, OUTER] = np.arange(len(system.maps))
        if system.is_affine:
            self._leaves[:, :6], self._leaves[:, STATE] = system.coefficients, branching.after
        else:
            self._leaves[:, :6], self._leaves[:, STATE] = IDENTITY, self._leaves[:, OUTER]
            sources = enumerate(clouds[state] for state in branching.after)
            clouds = [_pushed(system, index, cloud, frame) for index, cloud in sources]
        self.rack = Rack(frame, [clouds])

    def leaves(self, state: int) -> Floats:
        """Those that make up a state's measure, or the whole measure for the root's row."""
        self._leaves[:, MASS] = self._branching.shares[state]
        return np.asarray(self._leaves[self._leaves[:, MASS] > 0])

    def merged(self, across: int, cap: float, inherited: float, control: Control) -> list[Cloud]:
        """The next clouds. `inherited` is the error of the images."""
        clouds = []
        for state in range(self._branching.states):
            merger, leaves = Merger(self._frame, across, cap), self.leaves(state)
            for start in range(0, len(leaves), 16):
                control.check()
                merger.add(leaves[start : start + 16], self.rack)
            clouds.append(merger.cloud(inherited))
        return clouds


def _pushed(system: System, index: int, cloud: Cloud, frame: Floats) -> Cloud:
    """Points that meet a pole or escape are left out."""
    xs, ys = apply_map(system, index, *cloud.in_plane(frame))
    reach = _FAR * frame[2]
    kept = (np.abs(xs) < reach + abs(frame[0])) & (np.abs(ys) < reach + abs(frame[1]))
    if kept.all():
        return Cloud.of_points(frame, xs, ys, cloud.weights, cloud.cell)
    if not kept.any():
        return Cloud.of_points(frame, frame[:1], frame[1:2], np.zeros(1), cloud.cell)
    return Cloud.of_points(frame, xs[kept], ys[kept], cloud.weights[kept], cloud.cell)
