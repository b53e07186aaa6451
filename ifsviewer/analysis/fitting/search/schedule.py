"""Which number of maps to try next, and from where."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ifsviewer.analysis.fitting.search import patterns
from ifsviewer.analysis.fitting.search.field_kernels import MOST_RATIO
from ifsviewer.analysis.fitting.search.rep_tiles import rep_tiling
from ifsviewer.model.arrays import Floats


@dataclass(frozen=True, eq=False)
class Run:
    """A short spell of annealing, from the maps `start` and guesses for the rest of `count`."""

    count: int
    start: Floats
    similar: bool
    seed: int
    most: float
    """The greatest ratio allowed."""
    moves: int = 100
    energy: float = math.inf
    """What the run that this one continues had reached."""


class Schedule:
    def __init__(
        self, lit: Floats, counts: Sequence[int], similar: bool, kept: Floats, seed: int
    ) -> None:
        self.counts = sorted(counts)
        self._similar, self._kept = similar, kept
        self._random = np.random.default_rng(seed)
        self._best: dict[int, tuple[float, Floats]] = {}
        self._waiting = [self._run(count, kept, False) for count in self.counts[:3]]
        if not len(kept):
            rings = [patterns.ring(lit, count) for count in (3, 5, 6, 8)]
            starts = [(len(maps), maps) for maps in patterns.grids(lit) + rings]
            self._waiting += [
                replace(self._run(count, maps, True), moves=12)
                for count, maps in starts + [(len(maps) + 1, maps) for maps in rings]
                if count in self.counts
            ]
            # It goes first, as the search ends at an exact fit, and overlapping copies give many.
            if (tiling := rep_tiling(lit)) is not None and len(tiling) in self.counts:
                self._waiting.insert(0, replace(self._run(len(tiling), tiling, True), moves=1))

    def energy(self, count: int) -> float:
        return self._best[count][0] if count in self._best else math.inf

    def record(self, run: Run, maps: Floats, energy: float) -> None:
        """A run that is still gaining goes on, unless it is far behind."""
        if energy < self.energy(run.count):
            self._best[run.count] = energy, maps
        leader = min(self.energy(count) for count in self._best if count <= run.count)
        if energy < 0.93 * run.energy and energy < 2.5 * leader:
            similar = run.similar and bool(self._random.random() < 0.5)
            self._waiting.append(self._run(run.count, maps, similar, energy))

    def stay_below(self, count: int) -> None:
        self.counts = [fewer for fewer in self.counts if fewer < count]
        self._waiting = [run for run in self._waiting if run.count < count]
        if self.counts and count in self._best:
            start = self._thinned(self._best[count][1], self.counts[-1])
            self._waiting.insert(0, self._run(self.counts[-1], start, False))

    def next_run(self) -> Run:
        if self._waiting:
            return self._waiting.pop(0)
        count, random = self._next_count(), self._random
        near = [other for other in self._best if abs(other - count) <= 2]
        if not near or random.random() < (0.55 if count <= 5 else 0.25):
            run = self._run(count, self._kept, random.random() < 0.5)
            if len(self._kept) or random.random() < 0.6:
                return run
            # Copies of like size, which one large copy would otherwise crowd out.
            return replace(run, most=min(random.uniform(1.05, 1.6) / count**0.5, MOST_RATIO))
        maps = self._best[near[random.integers(len(near))]][1]
        return self._run(count, self._thinned(maps, count), random.random() < 0.2)

    def _next_count(self) -> int:
        """More maps always fit better, and cost more, so they must earn their turns."""
        known = min((energy for energy, _ in self._best.values()), default=1.0)
        energies = [self._best.get(count, (1.3 * known,))[0] for count in self.counts]
        weights = 1 / (np.array(energies) * np.array(self.counts) ** 2.0)
        return int(self._random.choice(self.counts, p=weights / weights.sum()))

    def _thinned(self, maps: Floats, count: int) -> Floats:
        held = len(self._kept)
        order = np.r_[:held, held + self._random.permutation(len(maps) - held)]
        return np.asarray(maps[order[:count]])

    def _run(self, count: int, start: Floats, similar: bool, energy: float = math.inf) -> Run:
        seed = int(self._random.integers(2**31))
        return Run(count, start, self._similar or bool(similar), seed, MOST_RATIO, energy=energy)
