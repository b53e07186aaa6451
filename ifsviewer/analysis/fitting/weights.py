"""Probabilities from grey levels, which show the mass through an unknown tone curve."""

from collections.abc import Callable

import numpy as np
from scipy.ndimage import uniform_filter
from scipy.optimize import nnls

from ifsviewer.analysis.fitting.frame import images_of
from ifsviewer.analysis.fitting.grid import Grid
from ifsviewer.analysis.fitting.measuring import Measured, quick_mass, system_of
from ifsviewer.engine.raster.request import Request
from ifsviewer.engine.runtime.control import Control
from ifsviewer.model.arrays import Floats

_LEVELS = np.linspace(0, 1, 256)
_CURVES = (
    *(_LEVELS**gamma for gamma in (1, 2.2, 1.5, 3, 4)),
    *(np.expm1(steepness * _LEVELS) / np.expm1(steepness) for steepness in (5, 7, 3, 10)),
)
"""The mass at each grey level: for a linear, a gamma or a logarithmic display."""
_HANDICAPS = (1, 1, 1.4, 1.4, 1.4, 1, 1, 1.4, 1.4)
"""Neighbouring curves draw much alike, so an unusual one has to be clearly better."""
_BLOCKS = 24
_SAMPLES = 40_000
_SIDE = 256
_FLOOR = 0.002


def weights_from_greys(grid: Grid, answer: Measured, control: Control) -> Floats | None:
    """Each tone curve suggests weights, and those that draw the greys best win.

    None if there are no greys, or if the areas draw them as well.
    """
    if grid.greys is None or not grid.greys[grid.mask].any():
        return None
    greys = np.where(grid.mask, grid.greys / grid.greys[grid.mask].max(), 0)
    solve, system = _solver(grid, answer), system_of(answer.maps)
    step = max(round(grid.span / _SIDE), 1)
    width, height = (side // step for side in grid.size)
    small = greys[: height * step, : width * step].reshape(height, step, width, step).mean((1, 3))
    whole, cell = grid.view(answer.frame), step / answer.frame.unit
    view = whole._replace(xmax=whole.xmin + width * cell, ymin=whole.ymax - height * cell)

    def mass_for(weights: Floats) -> Floats:
        weighted = system_of(np.column_stack([answer.maps, weights]))
        request = Request(weighted, (width, height), view, threads=1)
        return quick_mass("power-domain", request, control)

    def error(mass: Floats, curve: Floats) -> float:
        shown = np.interp(mass * np.interp(small, _LEVELS, curve).sum(), curve, _LEVELS)
        # The histograms tell the curves apart, and the blur forgives a slight shift.
        levels = np.sort(shown, axis=None) - np.sort(small, axis=None)
        return float(np.abs(levels).sum() + np.abs(uniform_filter(shown - small, 9)).sum())

    by_area = mass_for(system.area_weights)
    best, least = None, 0.95 * min(error(by_area, curve) for curve in _CURVES)
    for curve, handicap in zip(_CURVES, _HANDICAPS, strict=True):
        weights = solve(np.interp(greys[grid.mask], _LEVELS, curve))
        if (found := handicap * error(mass_for(weights), curve)) < least:
            best, least = weights, found
    return best


def _solver(grid: Grid, answer: Measured) -> Callable[[Floats], Floats]:
    """Solves mass = Σ pᵢ wᵢ(mass) for p, on coarse blocks, given the mass of each lit cell."""
    maps, block = answer.frame.upright(answer.maps), max(grid.size) // _BLOCKS + 1
    chosen = np.random.default_rng(0).permutation(len(grid.points))[:_SAMPLES]
    points = grid.points[chosen]
    images = images_of(maps, points)
    rows, columns = grid.cells(np.concatenate([points[None], images]))
    blocks = rows // block * _BLOCKS + columns // block

    def solve(mass: Floats) -> Floats:
        sums = np.array([np.bincount(each, mass[chosen], _BLOCKS**2) for each in blocks], float)
        sums /= np.sqrt(sums[0] + sums[0].mean() + 1e-300)  # or the brightest block would decide
        weights = nnls(sums[1:].T, sums[0])[0] + 1e-12
        weights = np.maximum(weights / weights.sum(), _FLOOR)
        return np.asarray((weights / weights.sum()).round(3))

    return solve
