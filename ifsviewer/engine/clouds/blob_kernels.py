"""Merging for estimates, whose points are blobs: each has the covariance of what was merged.

A cell sums the moments of what falls in it, about its own corner. Cells come in square tiles, which
are given out as they are first touched, so that a thin set needs few.
"""

from typing import Any, NamedTuple

import numpy as np

from ifsviewer.engine.clouds.dealing import BLOB_HAND, stride_for
from ifsviewer.engine.clouds.leaves import MASS, RUNG, STATE, RackArrays
from ifsviewer.engine.clouds.stamp_kernels import in_disc
from ifsviewer.engine.runtime.compiler import kernel, light_helper
from ifsviewer.engine.runtime.packs import (
    WIDTH,
    Pack,
    at_least,
    at_most,
    every,
    floor,
    load,
    store,
    where,
)
from ifsviewer.engine.runtime.scattering import add_each, store_cells
from ifsviewer.engine.runtime.signatures import (
    Integer32Table,
    IntegerRow,
    Row,
    SingleRow,
    SingleTable,
    Table,
)
from ifsviewer.model.arrays import Array, Singles

TILE = 4
CELL = WIDTH
"""A cell is its mass times 1, x, y, xx, xy and yy, padded to a pack."""
_WHOLE, _LIGHTEST = 1e15, 1e-20
"""In cells, a mass of 1 and the least of a point. This makes use of the range of singles."""
_LIGHT_QUARTER, _LIGHT_TILE = 0.25, 0.15
_FAR, _OFF = 1e18, 1e3
"""In cells, the most that a place counts as in a mean, and in a variance."""
_BLOCK = 256
_COLUMN, _ROW, _U, _V, _MASS, _END = (k * (_BLOCK + WIDTH) for k in range(6))
"""Where the rows of a block's points start: their cells, their places from there, their masses."""
_Pair = tuple[int, int]


class BlobGrid(NamedTuple):
    tiles: Integer32Table
    """Where each tile is among the cells, or 0."""
    cells: SingleRow
    closed: Table
    """Finished blobs: mass, x, y, xx, xy and yy, in cells from the grid's centre."""
    counts: IntegerRow
    """Of the tiles and the closed blobs in use."""


@light_helper
def _line(u: Pack, middle: float) -> tuple[Pack, Pack]:
    """Along one axis: a point's cell, and where it is from there. Outer cells widen for ever."""
    inner, warped = 0.8 * middle, u
    if not every(abs(u) <= inner):
        u = where(abs(u) < _FAR, u, _FAR)
        rim = (middle * abs(u) - inner * (middle - inner)) / u
        warped = where(abs(u) <= inner, u, at_most(at_least(rim, -middle), middle - 1))
    line = floor(warped)
    return line + middle, u - line


@light_helper
def _place(
    factors: tuple[np.float32, ...],
    blobs: tuple[Singles, ...],
    part: _Pair,
    side: int,
    points: Singles,
    spots: tuple[Array, Array],
) -> None:
    """`spots` get each point's tile, and its place in that."""
    (a, b, c, d, e, f, share), (xs, ys, _, _, _, weights), (start, count) = factors, blobs, part
    for j in range(0, count, WIDTH):
        x, y = load(xs, start + j), load(ys, start + j)
        column, u = _line(a * x + (b * y + e), side / 2)
        row, v = _line(c * x + (d * y + f), side / 2)
        across, down = floor(column * (1 / TILE)), floor(row * (1 / TILE))
        store_cells(spots[0], j, across, down, side // TILE)
        inside = (column - float(TILE) * across) * float(CELL), row - float(TILE) * down
        store_cells(spots[1], j, inside[0], inside[1], TILE * CELL)
        store(points, _COLUMN + j, column)
        store(points, _ROW + j, row)
        store(points, _U + j, u)
        store(points, _V + j, v)
        store(points, _MASS + j, at_least(share * load(weights, start + j), _LIGHTEST))
    store(points, _MASS + count, 0.0)  # the last pack runs on into another cloud


@light_helper
def _close(grid: BlobGrid, at: Any, x: float, y: float) -> None:
    """Empty the cell whose corner is at (x, y)."""
    _, cells, closed, counts = grid
    share, count = 1 / np.float64(cells[at]), counts[1]
    counts[1] += 1
    u, v = cells[at + 1] * share, cells[at + 2] * share
    closed[count, 0], closed[count, 1], closed[count, 2] = cells[at] * (1 / _WHOLE), x + u, y + v
    closed[count, 3] = cells[at + 3] * share - u * u
    closed[count, 4] = cells[at + 4] * share - u * v
    closed[count, 5] = cells[at + 5] * share - v * v
    store(cells, at, 0.0)


@light_helper
def _find(
    grid: BlobGrid,
    tiles: Array,
    points: Singles,
    count: int,
    spots: tuple[Array, Array],
    cap: float,
) -> None:
    """Make each point's place in its tile one among all the cells, and close that if it is full."""
    (_, cells, closed, counts), (which, places) = grid, spots
    size, side = np.uint64(TILE * TILE * CELL), TILE * len(grid.tiles)
    room, full = len(closed) - side * side, np.float32(cap * _WHOLE)
    for j in range(np.uint64(count)):
        at = np.uint64(np.uint32(tiles[which[j]])) * size
        if at == 0:
            tiles[which[j]], at = counts[0], np.uint64(counts[0]) * size
            counts[0] += 1
            for k in range(0, TILE * TILE * CELL, WIDTH):
                store(cells, np.int64(at) + k, 0.0)
        at += places[j]
        places[j] = at
        if cells[at] > full and counts[1] < room:
            x, y = points[np.uint64(_COLUMN) + j], points[np.uint64(_ROW) + j]
            _close(grid, np.int64(at), x - side / 2, y - side / 2)


@light_helper
def _add_moments(
    factors: tuple[np.float32, ...],
    blobs: tuple[Singles, ...],
    part: _Pair,
    points: Singles,
    places: Array,
    cells: Singles,
) -> None:
    (a, b, c, d, _, _, _), (start, count) = factors, part
    for j in range(0, count, WIDTH):
        xx, xy, yy = load(blobs[2], start + j), load(blobs[3], start + j), load(blobs[4], start + j)
        u, v, mass = load(points, _U + j), load(points, _V + j), load(points, _MASS + j)
        x, y = at_most(at_least(u, -_OFF), _OFF), at_most(at_least(v, -_OFF), _OFF)
        p, q, r, s = a * xx + b * xy, a * xy + b * yy, c * xx + d * xy, c * xy + d * yy
        uu, uv, vv = x * x + a * p + b * q, x * y + a * r + b * s, y * y + c * r + d * s
        add_each(cells, 0, places, j, (mass, mass * u, mass * v, mass * uu, mass * uv, mass * vv))


@kernel
def merge_blobs(
    leaves: Table, rack: RackArrays, blobs: SingleTable, grid: BlobGrid, cap: float
) -> None:
    """The leaves lead to cells from the centre. A cell closes at mass `cap`, and starts afresh."""
    spans, xs, ys, _, disc, _ = rack
    side, tiles = TILE * len(grid.tiles), grid.tiles.reshape(-1)
    rows, points = (xs, ys, blobs[0], blobs[1], blobs[2], blobs[3]), np.empty(_END, np.float32)
    spots = np.empty(_BLOCK, dtype=np.uint32), np.empty(_BLOCK, dtype=np.uint32)
    for index in range(len(leaves)):
        leaf = leaves[index]
        state, rung = int(leaf[STATE]), int(leaf[RUNG])
        factors = (*in_disc(leaf, disc), np.float32(leaf[MASS] * _WHOLE))
        for start in range(spans[state, rung, 0], spans[state, rung, 1], _BLOCK):
            count = min(_BLOCK, spans[state, rung, 1] - start)
            _place(factors, rows, (start, count), side, points, spots)
            _find(grid, tiles, points, count, spots, cap)
            _add_moments(factors, rows, (start, count), points, spots[1], grid.cells)


@light_helper
def _pool(cells: Singles, corner: int, side: int, light: float) -> None:
    """A square of a tile's cells becomes its first one, if together they are light."""
    total = 0.0
    for k in range(side * side):
        total += cells[corner + (k // side * TILE + k % side) * CELL]
    if total == 0 or total >= light:
        return
    for k in range(1, side * side):
        x, y = k % side, k // side
        at = corner + (y * TILE + x) * CELL
        mass, u, v = cells[at], cells[at + 1], cells[at + 2]
        cells[corner] += mass
        cells[corner + 1] += u + x * mass
        cells[corner + 2] += v + y * mass
        cells[corner + 3] += cells[at + 3] + x * (2 * u + x * mass)
        cells[corner + 4] += cells[at + 4] + x * v + y * (u + x * mass)
        cells[corner + 5] += cells[at + 5] + y * (2 * v + y * mass)
        store(cells, at, 0.0)


@kernel
def close_cells(grid: BlobGrid, cap: float) -> None:
    """Where mass is thin, cells are pooled, which leaves more blobs for where it is dense."""
    tiles, cells, _, _ = grid
    middle = TILE * len(tiles) // 2
    for row in range(len(tiles)):
        for column in range(len(tiles)):
            corner = tiles[row, column] * TILE * TILE * CELL
            if corner == 0:
                continue
            for quarter in range(4):
                first = corner + 2 * (quarter // 2 * TILE + quarter % 2) * CELL
                _pool(cells, first, 2, _LIGHT_QUARTER * cap * _WHOLE)
            _pool(cells, corner, TILE, _LIGHT_TILE * cap * _WHOLE)
            for k in range(TILE * TILE):
                if cells[corner + k * CELL] > 0:
                    x, y = TILE * column + k % TILE - middle, TILE * row + k // TILE - middle
                    _close(grid, corner + k * CELL, x, y)


@kernel
def turn_back(closed: Table, cosine: float, sine: float, blobs: SingleTable, weights: Row) -> None:
    """The rows of `blobs` get x, y, xx, xy and yy, turned and scaled by (cosine, sine)."""
    for start in range(0, len(closed), BLOB_HAND):
        count = min(BLOB_HAND, len(closed) - start)
        at, stride = start, stride_for(count)
        for j in range(start, start + count):
            u, v, uu, uv, vv = closed[j, 1], closed[j, 2], closed[j, 3], closed[j, 4], closed[j, 5]
            # Far away, cells are wide and a variance is all rounding.
            if not (abs(uu) + abs(uv) + abs(vv) < 32):
                uu, uv, vv = 8.0, 0.0, 8.0
            p, q = cosine * uu + sine * uv, cosine * uv + sine * vv
            r, s = cosine * uv - sine * uu, cosine * vv - sine * uv
            blobs[0, at], blobs[1, at] = cosine * u + sine * v, cosine * v - sine * u
            blobs[2, at], blobs[3, at] = cosine * p + sine * q, cosine * q - sine * p
            blobs[4, at], weights[at] = cosine * s - sine * r, closed[j, 0]
            at += stride - count * (at + stride >= start + count)
