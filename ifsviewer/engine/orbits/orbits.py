"""Random orbits of a system, as points or counted into a picture."""

from functools import lru_cache
from types import ModuleType

import numpy as np

from ifsviewer.engine.formulas.program import program_of
from ifsviewer.engine.orbits import formula_orbit_kernels, orbit_kernels
from ifsviewer.engine.orbits.orbit_kernels import Dyed, Lanes, Trail
from ifsviewer.engine.raster.dye import NO_DYE, Dye
from ifsviewer.engine.raster.sheets import Sheet
from ifsviewer.engine.raster.surfaces import CountSurface
from ifsviewer.model.arrays import Array, Floats
from ifsviewer.model.maps import Coordinate
from ifsviewer.model.system import System

_NOWHERE = CountSurface(np.zeros(7), np.zeros(0, dtype=np.uint32), *np.zeros((2, 0, 3)))


def kernels_for(system: System) -> ModuleType:
    return orbit_kernels if system.is_affine else formula_orbit_kernels


@lru_cache(maxsize=8)
def alias_table(system: System) -> Array:
    """One row for a plain system, or one for each state of a recurrent one, laid end to end."""
    rows = system.chain.forward if system.is_recurrent else [system.probabilities]
    return np.array([entry for row in rows for entry in _alias_row(row)], dtype=np.uint64)


def _alias_row(chances: Floats) -> list[int]:
    scaled = (chances * len(chances)).tolist()
    likeliest = int(chances.argmax())
    entries = [index if share > 0 else likeliest for index, share in enumerate(scaled)]
    small = [index for index, share in enumerate(scaled) if share < 1]
    large = [index for index, share in enumerate(scaled) if share >= 1]
    while small and large:
        light, heavy = small.pop(), large[-1]
        entries[light] = int(scaled[light] * 2**48) << 16 | heavy
        scaled[heavy] -= 1 - scaled[light]
        if scaled[heavy] < 1:
            small.append(large.pop())
    return entries


class Orbits:
    """Independent orbits that advance together. `stream` tells apart those of one seed."""

    def __init__(
        self,
        system: System,
        start: tuple[Coordinate, Coordinate],
        seed: int,
        stream: int,
        lanes: int,
        jitter: float = 0.0,
    ) -> None:
        """`start` is one point, or one for each lane. `jitter` spreads them along x."""
        self.system = system
        self.lanes = lanes
        self.lost = np.zeros(len(system.maps), dtype=np.int64)
        """For each formula map, how many of its points were undefined or escaped."""
        sequence = np.random.SeedSequence(seed, spawn_key=(stream,))
        self._counter = sequence.generate_state(1, np.uint64)
        self._alias = alias_table(system)
        self._here: Floats = np.zeros((2, lanes)) + np.reshape(start, (2, -1))
        self._last = np.zeros(lanes, dtype=np.int64)
        self.carry(NO_DYE)
        if jitter:
            self._here[0] += np.random.default_rng(sequence).uniform(-jitter, jitter, lanes)
        if system.is_recurrent:
            # Starting from the stationary vector makes periodic chains right from the first step.
            draws = np.random.default_rng(sequence).random(lanes) * (1 - 1e-12)
            self._last += np.searchsorted(system.probabilities.cumsum(), draws, side="right")

    def carry(self, dye: Dye) -> None:
        """From here on, each orbit has a colour coordinate, which starts at the mean."""
        self._dyed = Dyed(dye, np.full(self.lanes, dye.mean))

    def take(self, steps: int) -> tuple[Floats, Floats, Array]:
        """x, y and the map just applied, each of shape (steps, lanes)."""
        count = steps * self.lanes
        xs, ys, chosen = self._run(count, count, _NOWHERE)
        return xs.reshape(steps, -1), ys.reshape(steps, -1), chosen.reshape(steps, -1)

    def skip(self, steps: int) -> None:
        count = steps * self.lanes
        if count:
            block = min(count, orbit_kernels.BLOCK)
            self._run(count, block, _NOWHERE)

    def plot(self, points: int, sheet: Sheet) -> None:
        self._run(points, orbit_kernels.BLOCK, sheet.for_counts)

    def _run(self, points: int, block: int, surface: CountSurface) -> Trail:
        trail = Trail(np.empty(block), np.empty(block), np.empty(block, dtype=np.uint32))
        lanes = Lanes(self._alias, self._counter, self._here, self._last)
        if self.system.is_affine:
            orbit_kernels.run_orbits(
                self.system.coefficients, lanes, points, trail, self._dyed, surface
            )
        else:
            code = program_of(self.system).code()
            formula_orbit_kernels.run_orbits(
                code, self.lost, lanes, points, trail, self._dyed, surface
            )
        return trail
