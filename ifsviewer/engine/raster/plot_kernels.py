"""Finding the pixels of points, and counting them."""

from typing import Any

import numpy as np

from ifsviewer.engine.raster.dye import ROWS, Dye
from ifsviewer.engine.runtime.compiler import helper
from ifsviewer.engine.runtime.scattering import prefetch
from ifsviewer.model.arrays import Array, Floats, Singles

_ONE, _TWO, _THREE = np.uint64(1), np.uint64(2), np.uint64(3)
"""Unsigned indices spare the test for negative ones."""


@helper
def locate(xs: Floats, ys: Floats, count: int, grid: Floats, cells: Array) -> None:
    """The pixel of each point. `grid` is a surface's.

    As in a histogram, a pixel holds its lower edges, and the last one its upper edge too.
    """
    left, top, across, down, width, height = (
        grid[0],
        grid[1],
        grid[2],
        grid[3],
        grid[4],
        grid[5],
    )
    spare = np.int32(grid[6] * height)
    columns, last_column, last_row = np.int32(grid[6]), np.int32(width - 1), np.int32(height - 1)
    for j in range(count):
        column, up = (xs[j] - left) * across, (ys[j] - top) * down + height
        inside = (column >= 0) & (column <= width) & (up >= 0) & (up <= height)
        row = last_row - min(np.int32(up), last_row)
        cell = row * columns + min(np.int32(column), last_column)
        cells[j] = cell if inside else spare + np.int32(j & 15)


@helper
def tally(
    cells: Array, chosen: Array, count: int, counts: Array, tint: Floats, palette: Floats
) -> None:
    for j in range(count):
        counts[cells[j]] += np.uint32(1)
    if len(tint) and tint.shape[1] == 3:
        flat, inks = tint.reshape(-1), palette.reshape(-1)
        for j in range(count):
            prefetch(flat, np.uint64(cells[np.uint64(min(j + 48, count - 1))]) * _THREE)
            at, row = np.uint64(cells[j]) * _THREE, np.uint64(chosen[j]) * _THREE
            red, green, blue = inks[row], inks[row + _ONE], inks[row + _TWO]
            flat[at] += red
            flat[at + _ONE] += green
            flat[at + _TWO] += blue
    elif len(tint):
        for j in range(count):
            tint[cells[j], 0] += palette[chosen[j], 0]


@helper
def row_at(place: float) -> Any:
    return np.uint32(min(place, ROWS - 1.0) if place > 0 else 0.0)


@helper
def follow_coordinates(chosen: Array, dye: Dye, coordinates: Floats, rows: Array) -> None:
    """Move each lane's colour coordinate by the maps that it chose, and note the colours."""
    pulls, low, scale, _ = dye
    for start in range(0, len(chosen), len(coordinates)):
        for lane in range(len(coordinates)):
            j = np.uint64(start + lane)
            coordinates[lane] = pulls[chosen[j], 0] + pulls[chosen[j], 1] * coordinates[lane]
            rows[j] = row_at((coordinates[lane] - low) * scale)


@helper
def leaf_rows(
    outer: int, offset: float, slope: float, dye: Dye, shades: Singles, rows: Array
) -> None:
    """The colours of a leaf's points, whose coordinates in their cloud are `shades`."""
    if not len(dye.pulls):
        rows[:] = outer
        return
    first, step = (offset - dye.low) * dye.scale, slope * dye.scale
    for j in range(len(shades)):
        rows[j] = row_at(first + step * shades[j])


@helper
def add_colours(
    tint: Floats, cells: Array, share: float, weights: Floats, palette: Floats, rows: Array
) -> None:
    if tint.shape[1] == 1:
        for j in range(len(weights)):
            tint[cells[j], 0] += share * weights[j] * palette[rows[j], 0]
        return
    flat, inks = tint.reshape(-1), palette.reshape(-1)
    for j in range(len(weights)):
        at, row = np.uint64(cells[j]) * _THREE, np.uint64(rows[j]) * _THREE
        amount = share * weights[j]
        red, green, blue = inks[row], inks[row + _ONE], inks[row + _TWO]
        flat[at] += amount * red
        flat[at + _ONE] += amount * green
        flat[at + _TWO] += amount * blue
