"""Stamping for estimates, whose points are blobs that may cover several pixels.

They gather on a *pad* of singles, with a plane for the mass and one for each channel of the tint.
A pixel there has a pair: for itself, and for the pixel below. So one vector addition covers four
columns of two rows.
"""

from typing import Any

import numpy as np

from ifsviewer.engine.clouds.leaves import MASS, OFFSET, OUTER, RUNG, SLOPE, STATE, RackArrays
from ifsviewer.engine.clouds.stamp_kernels import in_disc
from ifsviewer.engine.raster.dye import Dye
from ifsviewer.engine.raster.plot_kernels import leaf_rows
from ifsviewer.engine.raster.surfaces import MassSurface
from ifsviewer.engine.runtime.compiler import kernel, light_helper
from ifsviewer.engine.runtime.packs import (
    WIDTH,
    Pack,
    at_least,
    at_most,
    every,
    floor,
    load,
    sqrt,
    store,
    where,
)
from ifsviewer.engine.runtime.scattering import add_each, store_cells
from ifsviewer.engine.runtime.signatures import SingleRow, SingleTable, Table
from ifsviewer.model.arrays import Array, Floats, Singles

_BORDER = 3
"""The pixels that the pad has beyond each side, for blobs that straddle the picture's edge."""
_BOX = 11.0
"""A box's variance is its width squared over 12. Rough measures suit a slightly narrower one."""
_SLANTED = 0.7
"""The share of that variance which a leaf loses when it is flat along a diagonal."""
_NARROWEST, _WIDEST = 2.0**-10, 3.0
_HEAVIEST, _LIGHTEST = 1e22, 1e-22
"""On the pad, the mass of the heaviest leaf, and the least of a blob. This centres their range."""
_BLOCK = 256
_LEFT, _RIGHT, _TOP, _BOTTOM, _MASS, _INK, _SUMS = (k * (_BLOCK + WIDTH) for k in range(7))
"""Where the rows of a block's boxes start. Their sides are measured from their first pixel."""
_Pair = tuple[int, int]


def pad_for(surface: MassSurface) -> Singles:
    (width, height), planes = surface.grid[4:6], 1 + surface.tint.shape[1] * bool(len(surface.tint))
    cells = int(width + 2 * _BORDER) * int(height + 2 * _BORDER + 1)
    return np.zeros((planes, -(-2 * cells // _BLOCK) * _BLOCK), dtype=np.float32)


@light_helper
def _box_for(a: Any, b: Any, c: Any, d: Any) -> float:
    """A leaf that draws blobs out along a diagonal has smaller boxes, or its lines would blur."""
    a, b, c, d = np.float64(a), np.float64(b), np.float64(c), np.float64(d)
    slant = (a * c + b * d) ** 2 / ((a * a + b * b) * (c * c + d * d) + 1e-300)
    return float(_BOX * (1 - _SLANTED * slant * slant))


@light_helper
def _width(a: Any, b: Any, box: float, xx: Pack, xy: Pack, yy: Pack) -> Pack:
    square = box * a * a * xx + 2 * box * a * b * xy + box * b * b * yy
    return sqrt(at_most(at_least(square, _NARROWEST**2), _WIDEST**2))


@light_helper
def _box_up(
    factors: tuple[np.float32, ...],
    blobs: tuple[Singles, ...],
    part: _Pair,
    size: _Pair,
    boxes: Singles,
    cells: Array,
) -> None:
    """Two loops, since the processor cannot overlap the turns of one that is so long."""
    (a, b, c, d, e, f, share), (xs, ys, xx, xy, yy, weights) = factors, blobs
    (start, count), (width, height) = part, size
    box = _box_for(a, b, c, d)
    for j in range(0, count, WIDTH):
        shape = load(xx, start + j), load(xy, start + j), load(yy, start + j)
        store(boxes, _RIGHT + j, _width(a, b, box, *shape))
        store(boxes, _BOTTOM + j, _width(c, d, box, *shape))
    for j in range(0, count, WIDTH):
        x, y = load(xs, start + j), load(ys, start + j)
        across, down = load(boxes, _RIGHT + j), load(boxes, _BOTTOM + j)
        u = a * x + (b * y + (e + _BORDER)) - 0.5 * across
        v = c * x + (d * y + (f + _BORDER)) - 0.5 * down
        left = at_most(at_least(u, 0.0), float(width + _BORDER))
        top = at_most(at_least(v, 0.0), float(height + _BORDER))
        mass = where(
            (left == u) & (top == v), at_least(share * load(weights, start + j), _LIGHTEST), 0.0
        )
        column, row = floor(left), floor(top)
        store_cells(cells, j, column + column, row, 2 * (width + 2 * _BORDER))
        left, top = left - column, top - row
        store(boxes, _LEFT + j, left)
        store(boxes, _RIGHT + j, left + across)
        store(boxes, _TOP + j, top)
        store(boxes, _BOTTOM + j, top + down)
        store(boxes, _MASS + j, mass)
    store(boxes, _MASS + count, 0.0)  # the last pack runs on into another cloud


@light_helper
def _overlaps(first: Pack, last: Pack) -> tuple[Pack, ...]:
    """Of a box, with each of four pixels."""
    one, two, three = at_most(last, 1.0), at_most(last, 2.0), at_most(last, 3.0)
    return one - first, two - one, three - two, last - three


@light_helper
def _products(across: tuple[Pack, ...], upper: Pack, lower: Pack) -> tuple[Pack, ...]:
    a, b, c, d = across
    return a * upper, a * lower, b * upper, b * lower, c * upper, c * lower, d * upper, d * lower


@light_helper
def _add_boxes(
    plane: Singles, line: int, boxes: Singles, row: int, cells: Array, count: int
) -> None:
    """`row` is that of their amounts."""
    for j in range(0, count, WIDTH):
        left, right = load(boxes, _LEFT + j), load(boxes, _RIGHT + j)
        top, bottom = load(boxes, _TOP + j), load(boxes, _BOTTOM + j)
        across, (one, two, three, four) = _overlaps(left, right), _overlaps(top, bottom)
        density = load(boxes, row + j) / ((right - left) * (bottom - top))
        add_each(plane, 0, cells, j, _products(across, one * density, two * density))
        if not every(three == 0.0):
            add_each(plane, 2 * line, cells, j, _products(across, three * density, four * density))


@light_helper
def _sum(row: Singles, start: int, count: int, boxes: Singles) -> float:
    """Of whole packs."""
    sums, total = load(row, start), 0.0
    for j in range(start + WIDTH, start + count, WIDTH):
        sums = sums + load(row, j)
    store(boxes, _SUMS, sums)
    for lane in range(_SUMS, _SUMS + WIDTH):
        total += boxes[lane]
    return total


@light_helper
def _fold(plane: Singles, unit: float, grid: Floats, target: Floats, first: int, step: int) -> None:
    """Add a plane to every `step`th number of a surface."""
    width, height = int(grid[4]), int(grid[5])
    line, stride, one = np.uint64(2 * (width + 2 * _BORDER)), np.uint64(step), np.uint64(1)
    for row in range(height):
        here = np.uint64(row + _BORDER) * line + np.uint64(2 * _BORDER)
        there = np.uint64(row * int(grid[6]) * step + first)
        for j in range(np.uint64(width)):
            at = here + j + j
            target[there + j * stride] += unit * np.float64(plane[at] + plane[at - line + one])


@kernel
def spread_leaves(
    leaves: Table,
    rack: RackArrays,
    blobs: SingleTable,
    dye: Dye,
    shades: SingleRow,
    pad: SingleTable,
    surface: MassSurface,
) -> None:
    """Like `stamp_leaves`, but a blob covers a box of its own variance, up to three pixels wide.

    Where leaves overlap, this removes the noise of rounding each point to one pixel.
    """
    spans, xs, ys, _, disc, _ = rack
    grid, mass, tint, palette = surface
    size = int(grid[4]), int(grid[5])
    line, unit, given, kept = 2 * (size[0] + 2 * _BORDER), 0.0, 0.0, 0.0
    points, plane = (xs, ys, blobs[0], blobs[1], blobs[2], blobs[3]), pad[0]
    cells, rows = np.empty(_BLOCK, dtype=np.uint32), np.empty(_BLOCK, dtype=np.uint32)
    boxes = np.zeros(_SUMS + WIDTH, dtype=np.float32)
    for index in range(len(leaves)):
        unit = max(unit, leaves[index, MASS] / _HEAVIEST)
    for index in range(len(leaves)):
        leaf = leaves[index]
        state, rung = int(leaf[STATE]), int(leaf[RUNG])
        factors = (*in_disc(leaf, disc), np.float32(leaf[MASS] / unit))
        for start in range(spans[state, rung, 0], spans[state, rung, 1], _BLOCK):
            count = min(_BLOCK, spans[state, rung, 1] - start)
            _box_up(factors, points, (start, count), size, boxes, cells)
            _add_boxes(plane, line, boxes, _MASS, cells, count)
            given += _sum(boxes, _MASS, count, boxes)
            if len(pad) > 1:
                seen = shades[start : start + count]
                leaf_rows(int(leaf[OUTER]), leaf[OFFSET], leaf[SLOPE], dye, seen, rows[:count])
            for channel in range(len(pad) - 1):
                for j in range(np.uint64(count)):
                    boxes[np.uint64(_INK) + j] = (
                        boxes[np.uint64(_MASS) + j] * palette[rows[j], channel]
                    )
                store(boxes, _INK + count, 0.0)
                _add_boxes(pad[1 + channel], line, boxes, _INK, cells, count)
    # A single that has grown large rounds small gains down, so the total is put right.
    for start in range(0, len(plane), _BLOCK):
        kept += _sum(plane, start, _BLOCK, boxes)
    unit *= given / kept if kept else 1.0
    _fold(plane, unit, grid, mass, 0, 1)
    for channel in range(len(pad) - 1):
        _fold(pad[1 + channel], unit, grid, tint.reshape(-1), channel, len(pad) - 1)
