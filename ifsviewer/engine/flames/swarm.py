"""Points of a flame that step together: random orbits, or the members of a cloud."""

import numpy as np

from ifsviewer.engine.flames import flame_kernels
from ifsviewer.engine.flames.flame_kernels import Scratch
from ifsviewer.engine.flames.histogram import trail_canvas
from ifsviewer.engine.flames.interpreter import ROW
from ifsviewer.engine.flames.program import flame_program
from ifsviewer.engine.flames.steps import Canvas, Points
from ifsviewer.engine.runtime.aligned import aligned
from ifsviewer.engine.runtime.packs import WIDTH
from ifsviewer.model.arrays import Array, Floats
from ifsviewer.model.system import System

DROPPED = 15
"""flam3 plots none of an orbit's first points..."""
LIFE = 10_000
"""...and starts a fresh orbit after this many."""
_NOWHERE = trail_canvas(0)
_ENDLESS = 2**62
_LATTICE = 1.2207440846057596 ** -np.arange(1.0, 4.0)[:, None]
"""Multiples of these, modulo 1, fill a cube evenly (Roberts's sequence)."""


class Swarm:
    """It has room for `room` points. `stream` tells apart the swarms of one seed."""

    def __init__(
        self, system: System, room: int, seed: int, stream: int, *, stratified: bool = False
    ) -> None:
        self.program = flame_program(system)
        self.count = self.steps = 0
        self._code = self.program.code(seed, stream, stratified=stratified)
        self._origin = int(self._code.counter[0])
        self._points = _blank(room)
        self._scratch = Scratch(
            _blank(room),
            np.zeros(room + 1, dtype=np.uint32),
            np.zeros(room, dtype=np.uint32),
            aligned(room + WIDTH),
            np.zeros(len(system.maps), dtype=np.int64),
            aligned(4 * ROW),
        )

    @classmethod
    def of_orbits(
        cls, system: System, lanes: int, seed: int, stream: int, *, stratified: bool = False
    ) -> "Swarm":
        """Fresh orbits, past the points that are dropped."""
        swarm = cls(system, lanes, seed, stream, stratified=stratified)
        if stratified:
            swarm.start_evenly(lanes)
        else:
            swarm.start(np.random.default_rng(swarm._origin).random((3, lanes)))
        swarm.step(DROPPED)
        return swarm

    @property
    def points(self) -> Points:
        return Points(*(row[: self.count] for row in self._points))

    def start(self, draws: Floats) -> None:
        """From three rows of numbers in [0, 1), to the square of side 2 and any shade."""
        fresh = np.full(draws.shape[1], len(self._scratch.ends), dtype=np.uint32)
        self.place(Points(2 * draws[0] - 1, 2 * draws[1] - 1, draws[2], fresh))

    def start_evenly(self, count: int) -> None:
        shift = np.random.default_rng(self._origin).random((3, 1))
        self.start((shift + _LATTICE * np.arange(count)) % 1)

    def use_part(self, part: int) -> None:
        """Go to numbers that are this part's own, whatever was drawn before."""
        self._code.counter[0] = (self._origin + (part << 32)) % 2**64

    def place(self, points: Points, which: slice | Array = slice(None)) -> None:
        for row, source in zip(self._points, points, strict=True):
            values = source[which]
            self.count = len(values)
            row[: self.count] = values

    def step(self, steps: int, growth: float = 1.0, canvas: Canvas | None = None) -> int:
        """With a canvas, every step is plotted; the result is the number of points that were."""
        return self._run(steps, growth, _ENDLESS if canvas else 0, canvas or _NOWHERE)

    def plot(self, wanted: int, canvas: Canvas) -> int:
        """Step until this many points are plotted."""
        return self._run(_ENDLESS, 1.0, wanted, canvas) if wanted else 0

    def take(self, wanted: int) -> Floats:
        """Rows of x, y and weight, of the next points as they would be plotted."""
        self.plot(wanted, canvas := trail_canvas(wanted))
        return canvas.trail

    def _run(self, steps: int, growth: float, wanted: int, canvas: Canvas) -> int:
        program, tallies = self.program, np.zeros(3, dtype=np.int64)
        flame = self._code, program.rules, program.choices
        flame_kernels.run_steps(
            *flame, self._points, self.count, steps, growth, wanted, canvas, self._scratch, tallies
        )
        self.count, taken, plotted = tallies.tolist()
        self.steps += taken
        if taken % 2:
            spare, self._points = self._points, self._scratch.spare
            self._scratch = self._scratch._replace(spare=spare)
        return int(plotted)


def _blank(room: int) -> Points:
    xs, ys, shades = (aligned(room + WIDTH) for _ in range(3))
    return Points(xs, ys, shades, np.zeros(room + WIDTH, dtype=np.uint32))
