"""The zero of the pressure, from the transfer operator on polynomials. It is an estimate."""

from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from scipy.optimize import brentq

from ifsviewer.engine.formulas.intervals import enclose
from ifsviewer.engine.runtime.control import Control
from ifsviewer.model.algebra import is_conformal
from ifsviewer.model.arrays import Floats, Integers, Mask
from ifsviewer.model.formulas.derivatives import derivative
from ifsviewer.model.formulas.map_tapes import taped
from ifsviewer.model.formulas.tape import Op
from ifsviewer.model.system import System

_POINTS = 900
_MOST_MAPS = 24
_MOST_STATES = 6


class _Image(NamedTuple):
    points: Floats
    scale: Floats
    conformal: bool


class _Map:
    """A map with its Jacobian, at points."""

    def __init__(self, system: System, number: int, flat: bool) -> None:
        tape, *values = taped(system.resolved[number], system.values)
        slopes = [derivative(tape, value, by) for value in values for by in (tape.x, tape.y)]
        # A cut or a jump adds nothing to the slope at a point beside it.
        for slot, step in enumerate(tape.steps):
            if step.op in (Op.CUT, Op.JUMP):
                tape.steps[slot] = tape.steps[tape.zero]
        self._tape, self._outputs, self._flat = tape, [*values, *slopes], flat

    def __call__(self, points: Floats, slopes: bool = True) -> _Image:
        outputs = self._outputs if slopes else self._outputs[:2]
        values = enclose(self._tape, outputs, np.repeat(points, 2, axis=0)).mean(axis=1)
        if not slopes:
            return _Image(values, values[0], False)
        a, _, c, _ = jacobians = values[2:]
        return _Image(values[:2], np.hypot(a, c), self._flat or is_conformal(jacobians))


def pressure_zero(
    system: System, allowed: Mask, start: tuple[float, float], flat: bool, control: Control
) -> tuple[float, int] | None:
    """The zero and its settled decimals. None if the maps are not conformal, or none settle."""
    used = np.flatnonzero(allowed.any(axis=0))
    rows, state = np.unique(allowed[np.ix_(used, used)], axis=0, return_inverse=True)
    if system.pieces or len(used) > _MOST_MAPS or len(rows) > _MOST_STATES:
        return None
    maps, state = [_Map(system, int(number), flat) for number in used], state.ravel()
    with np.errstate(all="ignore"):
        samples = _samples(maps, rows, state, start, control)
        steps = [(int(r), int(state[i]), maps[i](samples[r])) for r, i in np.argwhere(rows)]
        if not all(
            s.conformal and np.isfinite(s.points + np.log(s.scale)).all() for *_, s in steps
        ):
            return None
        line = all(np.ptp(points[1]) <= 1e-12 * np.ptp(points[0]) for points in samples)
        degrees = (24, 32) if line else (16, 20) if len(rows) == 1 else (9, 12)
        rough, fine = (_zero(samples, steps, degree, line, control) for degree in degrees)
    if not abs(rough - fine) < 5e-4:
        return None
    return fine, min(12, int(-np.log10(2 * abs(rough - fine) + 1e-16)))


def _samples(
    maps: list[_Map], rows: Mask, state: Integers, start: tuple[float, float], control: Control
) -> list[Floats]:
    """Points of the attractor in each state, where a state is a set of maps that may follow."""
    random = np.random.default_rng(0)
    samples = [np.tile(np.array(start)[:, None], _POINTS) for _ in rows]
    for _ in range(60):
        control.check()
        pools: list[list[Floats]] = [[] for _ in rows]
        for i, item in enumerate(maps):
            sources = np.hstack([samples[r] for r in np.flatnonzero(rows[:, i])])
            pools[int(state[i])].append(item(sources, slopes=False).points)
        samples = [random.choice(np.hstack(p), _POINTS, replace=False, axis=1) for p in pools]
    return samples


def _zero(
    samples: list[Floats],
    steps: list[tuple[int, int, _Image]],
    degree: int,
    line: bool,
    control: Control,
) -> float:
    """Each state's eigenfunction is a polynomial, matched to its image by least squares."""
    across, up = np.nonzero(np.add.outer(*[np.arange(degree + 1)] * 2) <= degree)
    across, up = (across[up == 0], up[up == 0]) if line else (across, up)

    def basis(points: Floats, state: int) -> Floats:
        low, high = samples[state].min(axis=1), samples[state].max(axis=1)
        half = np.maximum(high - low, 1e-6 * (high - low).max() + 1e-300) / 2
        x, y = (points - (low + high)[:, None] / 2) / half[:, None]
        return np.asarray(chebvander(x, degree)[:, across] * chebvander(y, degree)[:, up])

    fits = [np.linalg.svd(basis(p, r), full_matrices=False) for r, p in enumerate(samples)]
    kept = [sizes > 1e-12 * sizes[0] for _, sizes, _ in fits]
    fits_kept = [(u[:, k], v[k].T / s[k]) for (u, s, v), k in zip(fits, kept, strict=True)]
    bases = [basis(image.points, after) for _, after, image in steps]

    def pressure(power: float) -> float:
        control.check()
        weights = [image.scale**power for *_, image in steps]
        values, growth = np.ones((len(samples), _POINTS)), 0.0
        for _ in range(120):
            terms = [back @ (row @ u) for (u, back), row in zip(fits_kept, values, strict=True)]
            image = np.zeros_like(values)
            for (before, after, _step), weight, matrix in zip(steps, weights, bases, strict=True):
                image[before] += weight * (matrix @ terms[after])
            growth = float(image.sum() / values.sum())
            change = 0.9 * (image / growth - values)
            values += change
            if np.abs(change).max() < 1e-13:
                return growth - 1
        return growth - 1 if np.abs(change).max() < 1e-4 or power in (0, 2) else np.nan

    try:
        return float(brentq(pressure, 0, 2, xtol=1e-14, maxiter=20, disp=False))
    except ValueError:  # no zero between 0 and 2, or no eigenfunction
        return np.nan
