"""What the slopes of the maps tell, by sampling: the Lyapunov exponent, and fixed points."""

import numpy as np

from ifsviewer.engine.formulas.program import apply_map
from ifsviewer.engine.orbits.orbits import Orbits
from ifsviewer.engine.survey import slope_kernels
from ifsviewer.model.algebra import CONTRACTING
from ifsviewer.model.arrays import Array, Floats
from ifsviewer.model.system import System

Point = tuple[float, float]
_NEWTON_STEPS = 12


def jacobians(system: System, index: int, xs: Floats, ys: Floats, steps: Floats) -> Floats:
    """Rows of a b c d and then the image, by finite differences."""
    moved = np.concatenate([xs, xs + steps, xs]), np.concatenate([ys, ys, ys + steps])
    with np.errstate(all="ignore"):
        images = np.array(apply_map(system, index, *moved)).reshape(2, 3, -1)
        slopes = (images[:, 1:] - images[:, :1]) / [(xs + steps) - xs, (ys + steps) - ys]
    return np.vstack([slopes.reshape(4, -1), images[:, 0]]).T


def affine_exponent(system: System, steps: int) -> float:
    """The average logarithm of a step's stretching. `steps` is a power of two."""
    chosen = Orbits(system, (0.0, 0.0), seed=0, stream=1, lanes=1).take(steps)[2].ravel()
    return _exponent(system, system.coefficients[chosen], chosen)


def exponent_along(system: System, xs: Floats, ys: Floats, chosen: Array, size: float) -> float:
    """Along 1,024 steps of some orbits, on an attractor of about this size."""
    x, y, maps = (v[:, :16].T.ravel() for v in (xs[:64], ys[:64], chosen[1:65]))
    steps = np.maximum(1e-6 * size, 1e-10 * (np.abs(x) + np.abs(y))) + 1e-120
    words = np.zeros((len(maps), 6))
    for index in np.unique(maps).tolist():
        at = maps == index
        words[at] = jacobians(system, index, x[at], y[at], steps[at])
    words[~(np.abs(words[:, :4]) < 1e100).all(axis=1)] = 1, 0, 0, 1, 0, 0
    return _exponent(system, words, maps)


def _exponent(system: System, words: Floats, chosen: Array) -> float:
    """From the linear parts of the steps, which are used up. They number a power of two.

    Each map's own ratio is counted as often as it is due, and not as it happened to be drawn.
    That leaves no noise at all for similarities, or on a line.
    """
    length, logs = len(words), np.empty(2 * len(words) - 1)
    vanished = slope_kernels.multiply_out(words, logs)
    counts = np.bincount(chosen, minlength=len(system.maps))
    means = np.bincount(chosen, logs[:length], len(counts)) / np.maximum(counts, 1)
    exponent = float(system.probabilities @ means + logs[length:].sum() / length)
    # Orbits merge outright where a product vanishes, so they settle whatever the other maps do.
    return min(exponent, -0.05) if vanished else exponent


def fixed_point(system: System, shares: Floats, near: Point) -> Point | None:
    """An attracting fixed point of this blend of the maps, by Newton's method.

    Iterating would take millions of steps where the maps contract slowly.
    """
    point = np.array(near)
    for _ in range(_NEWTON_STEPS):
        step = np.array([1e-5 * np.abs(point).sum() + 1e-9])
        with np.errstate(all="ignore"):
            a, b, c, d, x, y = np.sum(
                [
                    shares[index] * jacobians(system, index, point[:1], point[1:], step)[0]
                    for index in np.flatnonzero(shares).tolist()
                ],
                axis=0,
            )
        matrix = np.array([[a, b], [c, d]])
        if not (np.abs([a, b, c, d, x, y]) < 1e120).all():
            return None
        if np.abs(np.linalg.eigvals(matrix)).max() >= CONTRACTING:
            return None
        move = np.linalg.lstsq(np.eye(2) - matrix, [x, y] - point, rcond=None)[0]
        point = point + move
        if np.abs(move).sum() <= 1e-7 * np.abs(point).sum() + 1e-100:
            return float(point[0]), float(point[1])
    return None


def resting_places(system: System) -> list[Point]:
    """Attracting fixed points of single maps, for when no usual start lies in a basin."""
    found: list[Point] = []
    for index in np.flatnonzero(system.probabilities)[:8].tolist():
        z = np.geomspace(0.3, 1e9, 64) * np.exp(2.39996j * np.arange(64))
        with np.errstate(all="ignore"):
            for _ in range(100):
                a, b, c, d, x, y = jacobians(system, index, z.real, z.imag, 1e-9 * abs(z) + 1e-9).T
                u, v = x - z.real, y - z.imag
                move = ((1 - d) * u + b * v + 1j * (c * u + (1 - a) * v)) / (
                    (1 - a) * (1 - d) - b * c
                )
                z = z + move
            determinant = a * d - b * c
            attracts = (abs(determinant) < 1) & (abs(a + d) < 1 + determinant)
            found += [(p.real, p.imag) for p in z[attracts & (abs(move) < 1e-7 * abs(z))][:1]]
    return found
