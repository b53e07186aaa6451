"""Looking for other attractors, by starting orbits far and near. It may miss some."""

import contextlib

import numpy as np

from ifsviewer.engine.orbits.orbits import Orbits
from ifsviewer.engine.survey.pilot_run import PilotRun, Runaway, from_start
from ifsviewer.model.arrays import Floats, Mask
from ifsviewer.model.system import System
from ifsviewer.model.view import View

_LANES = 128
_CELLS = 64
_TRIES = 4
_STEPS = 4000


def other_attractors(system: System, first: PilotRun) -> list[View]:
    """A box around each that was found."""
    orbits = Orbits(system, _starts(first.box, system.domain), 0, 3, _LANES)
    orbits.skip(min(64 + int(16 / max(-first.exponent, 0.05)), _STEPS))
    xs, ys, _ = orbits.take(32)
    found = [_Haunt(first)]
    away = ~np.isnan(xs[-1]) & ~found[0].holds(xs, ys).any(axis=0)
    for _ in range(_TRIES):
        if not away.any():
            break
        lane = int(away.argmax())
        away[lane] = False
        with contextlib.suppress(Runaway):
            run = from_start(system, (xs[-1, lane], ys[-1, lane]), _STEPS)
            if not found[0].meets(run):  # it may just not have arrived yet
                run = from_start(system, (run.xs[-1], run.ys[-1]), _STEPS)
            haunt = _Haunt(run)
            away &= ~haunt.holds(xs, ys).any(axis=0)
            apart = not any(known.meets(run) for known in found)
            # Orbits can land exactly on a point that repels, if only by underflow.
            repels = run.exponent > 0 and run.box.diagonal < 1e-6 * first.box.diagonal
            if (
                apart
                and not repels
                and run.settles
                and (2 * run.steps < _STEPS or not run.contracts)
            ):
                found.append(haunt)
    return [haunt.box for haunt in found[1:]]


def _starts(box: View, domain: View | None) -> tuple[Floats, Floats]:
    """Spirals about the attractor, the domain and the origin."""
    turn = np.exp(2.39996j * np.arange(1, 33))
    room = domain or View(-3, 3, -3, 3)
    even = turn * np.linspace(0.02, 1, 32)
    points = np.concatenate(
        [
            complex(*room.centre) + (even.real * room.width + 1j * even.imag * room.height) / 2,
            complex(*box.centre) + box.diagonal * turn * np.geomspace(0.1, 300, 32),
            turn * np.geomspace(1e-3, 1e4, 32),
            abs(complex(*box.centre)) * (0.5 + 1.5 * np.abs(even)) * turn,
        ]
    )
    return points.real + 1e-7 * (points.real == 0), points.imag


class _Haunt:
    """The cells that a run visited, and those beside them."""

    def __init__(self, run: PilotRun) -> None:
        self.box = box = run.box
        # A thin attractor may have another close beside it, so cells take the shape of its box.
        least = max(1e-4 * box.diagonal, 1e-9 * max(map(abs, box)), 1e-30)
        self._width, self._height = (max(s / _CELLS, least) for s in (box.width, box.height))
        own = np.unique(self._cells(run.xs, run.ys))
        beside = np.add.outer([-(2**22), 0, 2**22], [-1, 0, 1])
        self._known = np.sort(np.add.outer(beside, own), axis=None)

    def holds(self, xs: Floats, ys: Floats) -> Mask:
        cells = self._cells(xs, ys)
        return np.asarray(self._known.take(self._known.searchsorted(cells), mode="clip") == cells)

    def meets(self, run: PilotRun) -> bool:
        """Most runs that do are found out by their last few points."""
        parts = slice(-_LANES, None), slice(None)
        return any(self.holds(run.xs[part], run.ys[part]).any() for part in parts)

    def _cells(self, xs: Floats, ys: Floats) -> Floats:
        x, y = self.box.centre
        column, row = np.floor((xs - x) / self._width), np.floor((ys - y) / self._height)
        return np.asarray(column.clip(-1e6, 1e6) * 2**22 + row.clip(-1e6, 1e6))
