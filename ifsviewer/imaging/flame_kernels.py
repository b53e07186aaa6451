"""Spreading the cells of a flame over its pixels."""

import math
from typing import NamedTuple

import numpy as np

from ifsviewer.engine.runtime.compiler import kernel
from ifsviewer.engine.runtime.signatures import IntegerTable, SingleCube, SingleRow, Table


class Stamps(NamedTuple):
    weights: SingleRow
    """For each blur, a square of RGBA pixels for each place that a cell can have in its pixel."""
    places: IntegerTable
    """For each blur, where its squares start and how many pixels they reach from their middle."""
    supersample: int
    curve: float


class Cells(NamedTuple):
    mass: Table
    hues: SingleCube
    """The tint over the mass, of the rows that are to be spread only."""
    points: float
    per_area: float
    """Cells in a unit of the plane's area."""


@kernel
def spread(
    cells: Cells, stamps: Stamps, top: int, bottom: int, pixels: SingleRow, width: int, border: int
) -> None:
    """Add the log density of the rows of cells from `top` to `bottom`, as RGBA.

    `pixels` is `width` across. It starts `border` pixels above `top` and left of the first cell.
    """
    mass, hues, points, per_area = cells
    weights, places, k, curve = stamps
    rows, columns = mass.shape
    half, last = k // 2, len(places) - 1
    counted = points * (1.0 if k % 2 else (k / (k + 1)) ** 2)
    sums = np.zeros(columns + 2 * half)
    colour = np.zeros(4 * (2 * border + 1), dtype=np.float32)
    for row in range(top, bottom):
        sums[:] = 0
        for near in range(max(row - half, 0), min(row + half + 1, rows)):
            for column in range(columns):
                sums[column + half] += mass[near, column]
        down, phase = (row - top) // k + border, (row - top) % k * k
        across, place = border, -1
        for column in range(columns):
            place += 1
            if place == k:
                across, place = across + 1, 0
            share = mass[row, column]
            if not share > 0:
                continue
            count = 0.0
            for near in range(column, column + 2 * half + 1):
                count += sums[near]
            count = count * counted - 1e-6  # a whole count must not be rounded up
            rank = count if count <= 100 else 100 + (count - 100) ** curve
            blur = int(max(rank, 0.0)) if rank < last else last
            level = math.log(1 + share * per_area)
            if level < 1e-9:  # far too faint to see, and its products would be slow subnormals
                continue
            gain = level / 255
            red = np.float32(hues[row - top, column, 0] * gain)
            green = np.float32(hues[row - top, column, 1] * gain)
            blue = np.float32(hues[row - top, column, 2] * gain)
            alpha = np.float32(level)
            reach = places[blur, 1]
            side = 2 * reach + 1
            for step in range(0, 4 * side, 4):
                colour[step], colour[step + 1] = red, green
                colour[step + 2], colour[step + 3] = blue, alpha
            # Unsigned indices need no test for wrapping, so the innermost loop is vectorised.
            length = np.uint64(4 * side)
            source = np.uint64(4 * (places[blur, 0] + (phase + place) * side * side))
            for line in range(down - reach, down + reach + 1):
                target = np.uint64(4 * (line * width + across - reach))
                for index in range(length):
                    pixels[target + index] += weights[source + index] * colour[index]
                source += length
