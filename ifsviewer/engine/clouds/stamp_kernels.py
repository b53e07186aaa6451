"""Pushing clouds through the leaves of a cut, onto a picture."""

import numpy as np

from ifsviewer.engine.clouds.leaves import MASS, OFFSET, OUTER, RUNG, SLOPE, STATE, RackArrays
from ifsviewer.engine.raster import rounding
from ifsviewer.engine.raster.dye import Dye
from ifsviewer.engine.raster.plot_kernels import add_colours, leaf_rows
from ifsviewer.engine.raster.surfaces import MassSurface
from ifsviewer.engine.runtime.compiler import kernel, light_helper
from ifsviewer.engine.runtime.packs import WIDTH, at_most, load, where
from ifsviewer.engine.runtime.scattering import store_cells
from ifsviewer.engine.runtime.signatures import SingleRow, Table
from ifsviewer.model.arrays import Array, Floats, Singles

_BLOCK = 512
_SPARE = np.arange(WIDTH, dtype=np.float32)
_Pair = tuple[int, int]
_Size = tuple[int, int, int]
"""Width, height, and the cells from one row to the next."""


@light_helper
def in_disc(leaf: Floats, disc: Floats) -> tuple[np.float32, ...]:
    """The leaf's map, for points that are stored about a centre in units of a radius."""
    a, b = np.float32(leaf[0] * disc[2]), np.float32(leaf[1] * disc[2])
    c, d = np.float32(leaf[2] * disc[2]), np.float32(leaf[3] * disc[2])
    e = np.float32(leaf[0] * disc[0] + leaf[1] * disc[1] + leaf[4])
    return a, b, c, d, e, np.float32(leaf[2] * disc[0] + leaf[3] * disc[1] + leaf[5])


@light_helper
def _locate(
    factors: tuple[np.float32, ...],
    xs: Singles,
    ys: Singles,
    part: _Pair,
    size: _Size,
    cells: Array,
) -> None:
    (a, b, c, d, e, f), (start, count), (width, height, line) = factors, part, size
    # Mass that lies on the view's edge must not be rounded out of it.
    rim = np.float32(rounding.RIM)
    right, bottom = np.float32(width) + rim, np.float32(height) + rim
    for j in range(0, count, WIDTH):
        x, y = load(xs, start + j), load(ys, start + j)
        column, row = a * x + b * y + e, c * x + d * y + f
        inside = (column > -rim) & (column <= right) & (row > -rim) & (row <= bottom)
        column = where(inside, at_most(column, width - 1.0), load(_SPARE, 0))
        row = where(inside, at_most(row, height - 1.0), float(height))
        store_cells(cells, j, column, row, line)


@light_helper
def _lies_inside(factors: tuple[np.float32, ...], reach: float, size: _Size) -> bool:
    """With a pixel to spare, which is far more than rounding needs."""
    (a, b, c, d, e, f), (x, y) = factors, (size[0] / 2, size[1] / 2)
    across = abs(e - x) + (abs(a) + abs(b)) * reach
    return bool(across < x - 1 and abs(f - y) + (abs(c) + abs(d)) * reach < y - 1)


@light_helper
def _locate_inside(
    factors: tuple[np.float32, ...], xs: Singles, ys: Singles, part: _Pair, line: int, cells: Array
) -> None:
    (a, b, c, d, e, f), (start, count) = factors, part
    for j in range(0, count, WIDTH):
        x, y = load(xs, start + j), load(ys, start + j)
        store_cells(cells, j, a * x + b * y + e, c * x + d * y + f, line)


@kernel
def stamp_leaves(
    leaves: Table, rack: RackArrays, dye: Dye, shades: SingleRow, surface: MassSurface
) -> None:
    """Push each leaf's cloud through the leaf's map, which leads to columns and rows."""
    spans, xs, ys, weights, disc, reach = rack
    grid, mass, tint, palette = surface
    size = int(grid[4]), int(grid[5]), int(grid[6])
    cells = np.empty(_BLOCK, dtype=np.uint32)
    rows = np.empty(_BLOCK, dtype=np.uint32)
    for index in range(len(leaves)):
        leaf = leaves[index]
        state, rung, share = int(leaf[STATE]), int(leaf[RUNG]), leaf[MASS]
        factors = in_disc(leaf, disc)
        inside = _lies_inside(factors, reach, size)
        for start in range(spans[state, rung, 0], spans[state, rung, 1], _BLOCK):
            end = min(start + _BLOCK, spans[state, rung, 1])
            if inside:
                _locate_inside(factors, xs, ys, (start, end - start), size[2], cells)
            else:
                _locate(factors, xs, ys, (start, end - start), size, cells)
            for j in range(np.uint64(end - start)):
                mass[cells[j]] += share * weights[np.uint64(start) + j]
            if len(tint):
                outer, seen = int(leaf[OUTER]), rows[: end - start]
                leaf_rows(outer, leaf[OFFSET], leaf[SLOPE], dye, shades[start:end], seen)
                add_colours(tint, cells, share, weights[start:end], palette, rows)
