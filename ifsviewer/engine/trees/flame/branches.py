"""A cloud of members of a flame's measure, and the last levels of the tree over it.

Every level is the whole measure again, so all of them are plotted. In each, a map takes its exact
share of the level before, at even strides along the Z curve.
"""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from ifsviewer.engine.flames.histogram import Histogram
from ifsviewer.engine.flames.program import flame_program
from ifsviewer.engine.flames.steps import FAILURE, Points
from ifsviewer.engine.flames.swarm import Swarm
from ifsviewer.engine.raster.request import Plan
from ifsviewer.engine.runtime.control import Control
from ifsviewer.engine.runtime.threads import share_freely
from ifsviewer.engine.survey.flame_pilot import SETTLING
from ifsviewer.model.arrays import Array
from ifsviewer.model.system import System

_Name = tuple[int, int]
_SEEDLINGS, _SLACK = 2048, 8192
_LEAVES = 64
"""About how many points are plotted for each member of the cloud."""
_MOST_POINTS = 2**24
"""From one cloud, which keeps it small."""
_WIDEST = 2**15
"""The last level of one batch, which should stay in the cache."""
_BITS, _INDEX_BITS = 12, 24
_SPREAD = (np.arange(2**_BITS)[:, None] >> np.arange(_BITS) & 1) @ 4 ** np.arange(
    _BITS, dtype=np.int64
)


class _Cloud(NamedTuple):
    members: Points
    """In order along the Z curve."""
    steps: int


class Branches:
    """The passes of one picture, each of about so many points."""

    def __init__(self, plan: Plan, passes: list[float], control: Control) -> None:
        self._plan, self._control, self._growth = plan, control, _growth(plan.system)
        growth = self._growth
        self._levels = max(1, round(math.log(1 + _LEAVES * (1 - 1 / growth), growth)))
        leaves = sum(growth**level for level in range(1, self._levels + 1))
        self._parts = [math.ceil(wanted / _MOST_POINTS) for wanted in passes]
        self._sizes = {
            (seed, k): math.ceil(wanted / parts / leaves)
            for seed, (wanted, parts) in enumerate(zip(passes, self._parts, strict=True))
            for k in range(parts)
        }
        self._ready: dict[_Name, _Cloud] = {}

    def plot(self, seed: int, histogram: Histogram, control: Control) -> tuple[int, int]:
        """Plot a pass. Returns how many points that took, and the depth."""
        parts, points, depth = self._parts[seed], 0, 0
        for k in range(parts):
            if (seed, k) not in self._ready:
                self._make((seed, k))
            cloud, part = self._ready.pop((seed, k)), control.within(k / parts, (k + 1) / parts)
            points += self._plot_cloud(cloud.members, (seed, k), histogram, part)
            depth = depth or cloud.steps + self._levels
        return points, depth

    def _make(self, name: _Name, _worker: int = 0) -> None:
        system, size = self._plan.system, self._sizes[name]
        self._ready[name] = _cloud(system, size, self._growth, name, self._control)

    def _plot_cloud(
        self, members: Points, name: _Name, histogram: Histogram, control: Control
    ) -> int:
        system, count = self._plan.system, len(members.xs)
        width = math.ceil(_WIDEST / flame_program(system).effort / self._growth**self._levels)
        swarms: dict[int, Swarm] = {}
        plotted: list[int] = []

        def branch(start: int, worker: int) -> None:
            control.progress(start / count)
            if worker not in swarms:
                swarms[worker] = Swarm(system, _room_for(_WIDEST), *name, stratified=True)
            swarm = swarms[worker]
            swarm.use_part(1 + start)
            swarm.place(members, slice(start, start + width))
            plotted.append(swarm.step(self._levels, self._growth, histogram.canvas(worker)))

        tasks = [partial(branch, start) for start in range(0, count, width)]
        workers = min(self._plan.workers, 1 + len(tasks) // 8)
        # A cloud is made on one thread, so the next are made meanwhile. A first look must not wait.
        ahead = 0 if name == (0, 0) else workers - 1
        later = [other for other in self._sizes if other > name][:ahead]
        chores = [partial(self._make, other) for other in later if other not in self._ready]
        share_freely(chores + tasks, workers)
        return sum(plotted)


def _growth(system: System) -> float:
    """From one level to the next: as much as can be, before a map takes the same point twice."""
    program, count = flame_program(system), len(system.maps)
    shares = program.choices.shares[:count] / (1 + np.array(program.has_chance[:count]))
    weights = system.probabilities if system.is_recurrent else None
    return float(np.clip(1 / np.average(shares.max(axis=1), weights=weights), 1.1, 4))


def _cloud(
    system: System, size: int, growth: float, name: tuple[int, int], control: Control
) -> _Cloud:
    """Of about `size` members."""
    cloud = Swarm(system, _room_for(size), *name, stratified=True)
    levels = max(0, math.ceil(math.log(size / _SEEDLINGS, growth)))
    cloud.start_evenly(math.ceil(size / growth**levels))
    for _ in range(SETTLING // 8):
        control.check()
        cloud.step(8)
    for _ in range(levels):
        control.check()
        cloud.step(1, growth)
    members, steps = cloud.points, cloud.steps
    del cloud  # its scratch is most of its memory
    order = _z_order(members, system.is_recurrent)
    return _Cloud(Points(*(row.take(order) for row in members)), steps)


def _room_for(points: int) -> int:
    """Branching overshoots a little, by rounding; and a full swarm drops the last maps' points."""
    return points + points // 8 + _SLACK


def _z_order(points: Points, by_state: bool) -> Array:
    keys: Array = (points.tags % FAILURE).astype(np.int64) * by_state << 2 * _BITS
    for shift, values in enumerate((points.xs, points.ys)):
        sample = np.sort(values[:: 1 + len(values) // 512])
        low, middle, high = sample[np.arange(1, 4) * len(sample) // 4]
        # This squeezes the whole line into the grid, and leaves the bulk most of the room.
        offsets = values - middle
        squeezed = offsets / (np.abs(offsets) + (high - low + 1e-100))
        keys = keys | (_SPREAD << shift)[((squeezed + 1) * (2**_BITS - 1) / 2).astype(np.intp)]
    keys = np.sort(keys << _INDEX_BITS | np.arange(len(points.xs)))
    return np.asarray(keys & (2**_INDEX_BITS - 1))
