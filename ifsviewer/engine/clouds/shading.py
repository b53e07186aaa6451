"""Colour coordinates for the points of clouds, which carry none.

A leaf knows the outer maps of its points' addresses. The inner ones follow from where a point lies
in its cloud, and are read off a sample of orbits. So no cloud, mass or bound depends on colour.
"""

from typing import NamedTuple

import numpy as np

from ifsviewer.engine.clouds.clouds import Rack
from ifsviewer.engine.raster.dye import dye_of
from ifsviewer.engine.raster.request import Plan
from ifsviewer.engine.runtime.once import once
from ifsviewer.engine.survey.survey import Survey
from ifsviewer.model.arrays import Array, Floats, Integers, Singles
from ifsviewer.model.branching import Branching
from ifsviewer.model.system import System
from ifsviewer.model.view import View

NO_SHADES = np.zeros(0, dtype=np.float32)
_LANES, _STEPS, _UNSETTLED = 512, 64, 24
_LONGEST_BURN_IN = 400


class Sample(NamedTuple):
    """Points of the measure, with their colour coordinates and outermost maps."""

    xs: Floats
    ys: Floats
    coordinates: Floats
    maps: Array


def _sample_of(system: System, survey: Survey) -> Sample:
    """Always the same one. It is empty if every orbit is lost."""
    orbits, dye = survey.orbits(system, 0, 0, _LANES), dye_of(system)
    orbits.skip(min(survey.burn_in(survey.view.diagonal / 1000), _LONGEST_BURN_IN))
    xs, ys, chosen = orbits.take(_UNSETTLED + _STEPS)
    coordinates, kept, before = dye.pulls[:, 0][chosen], dye.pulls[:, 1][chosen], dye.mean
    for row, keep in zip(coordinates, kept, strict=True):
        row += keep * before
        before = row
    good = np.isfinite(xs + ys + coordinates)
    good[:_UNSETTLED] = False
    return Sample(xs[good], ys[good], coordinates[good], chosen[good])


sample_of = once(_sample_of, size=2)


class Field:
    """The mean coordinate in each cell of a grid. An empty cell has that of a larger one."""

    def __init__(self, box: View, xs: Floats, ys: Floats, values: Floats, side: int = 256) -> None:
        """`side` is a power of two."""
        self._box, self._side = box, side
        cells = self._cells(xs, ys)
        grids = [np.empty((2, side, side))]
        for grid, weights in zip(grids[0], (values, None), strict=True):
            grid[:] = np.bincount(cells, weights, side**2).reshape(side, side)
        while grids[-1].shape[1] > 1:
            rows = grids[-1][:, ::2] + grids[-1][:, 1::2]
            grids.append(rows[..., ::2] + rows[..., 1::2])
        means = np.full((1, 1), 0.5)
        for totals, counts in reversed(grids):
            if len(totals) > 1:
                means = means.repeat(2, axis=0).repeat(2, axis=1)
            np.divide(totals, counts, out=means, where=counts > 0)
        self._means = means.ravel()

    def at(self, xs: Floats, ys: Floats) -> Floats:
        return self._means.take(self._cells(xs, ys))

    def _cells(self, xs: Floats, ys: Floats) -> Integers:
        with np.errstate(all="ignore"):
            places = self._box.to_pixels((self._side, self._side), xs, ys)
        column, row = (np.fmin(np.fmax(v, 0), self._side - 1).astype(np.int64) for v in places)
        return np.asarray(row * self._side + column)


class Shader:
    """Gives no coordinates, at no cost, unless the plan colours by address."""

    def __init__(self, plan: Plan, survey: Survey, branching: Branching) -> None:
        self._plan, self._survey, self._branching = plan, survey, branching
        self._fields: dict[int, Field] = {}

    def at(self, state: int, xs: Floats, ys: Floats) -> Singles:
        """For points of one state's part of the attractor."""
        if not self._plan.by_address:
            return NO_SHADES
        if state not in self._fields:
            *points, maps = sample_of(self._plan.system, self._survey)
            if self._branching.states > 1:
                own = np.flatnonzero(self._branching.after.take(maps) == state)
                points = [values.take(own) for values in points]
            across, up, coordinates = points
            side = 256 if 2 * len(across) > len(maps) else 128
            side //= 2 if self._plan.draft else 1  # which has half the resolution
            self._fields[state] = Field(self._survey.view, across, up, coordinates, side)
        return self._fields[state].at(xs, ys).astype(np.float32)

    def of_rack(self, rack: Rack) -> Singles:
        if not self._plan.by_address:
            return NO_SHADES
        spans, across, up, _, disc, _ = rack.arrays
        xs, ys = disc[0] + disc[2] * across, disc[1] + disc[2] * up
        parts = (slice(state[0, 0], state[-1, 1]) for state in spans)
        return np.concatenate([self.at(k, xs[part], ys[part]) for k, part in enumerate(parts)])
