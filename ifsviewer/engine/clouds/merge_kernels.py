"""Merging weighted points that share a grid cell into their centroid."""

import numpy as np

from ifsviewer.engine.clouds.dealing import HAND, stride_for
from ifsviewer.engine.clouds.leaves import MASS, RUNG, STATE, RackArrays
from ifsviewer.engine.raster import rounding
from ifsviewer.engine.runtime.compiler import helper, kernel
from ifsviewer.engine.runtime.signatures import (
    Integer32Table,
    Row,
    SingleRow,
    Table,
)

_BLOCK = 512


@helper
def grid_line(position: float, side: int) -> np.int32:
    """The grid line of a coordinate. Beyond the unit, cells widen to cover the whole plane."""
    size = abs(position)
    warped = size if size <= 1 else 1.25 - 0.25 / size
    line = np.int32((np.copysign(warped, position) + 1.25) * (0.4 * side))  # 64 bits would be slow
    return min(line, np.int32(side - 1))


@kernel
def merge_leaves(
    leaves: Table, rack: RackArrays, grid: Integer32Table, cap: float, groups: Table, count: int
) -> int:
    """Add the leaves' clouds to `groups`, of which `count` are in use; return the new count.

    A group is mass, mass times x and y, a bounding box and its cell. `grid` holds the open group
    of each cell, or zero. A group closes at mass `cap`, so that dense places get more points.
    """
    spans, xs, ys, weights, disc, _ = rack
    side = len(grid)
    us, vs, cells = np.empty(_BLOCK), np.empty(_BLOCK), np.empty(_BLOCK, dtype=np.uint32)
    flat = grid.reshape(-1)
    for index in range(len(leaves)):
        leaf = leaves[index]
        state, rung, share = int(leaf[STATE]), int(leaf[RUNG]), leaf[MASS]
        a, b, c, d = leaf[0] * disc[2], leaf[1] * disc[2], leaf[2] * disc[2], leaf[3] * disc[2]
        e = leaf[0] * disc[0] + leaf[1] * disc[1] + leaf[4]
        f = leaf[2] * disc[0] + leaf[3] * disc[1] + leaf[5]
        for start in range(spans[state, rung, 0], spans[state, rung, 1], _BLOCK):
            end = min(start + _BLOCK, spans[state, rung, 1])
            block_x, block_y, block = xs[start:end], ys[start:end], weights[start:end]
            for j in range(len(block)):
                u, v = a * block_x[j] + b * block_y[j] + e, c * block_x[j] + d * block_y[j] + f
                u, v = u if abs(u) < 1e30 else 1e30, v if abs(v) < 1e30 else 1e30
                us[j], vs[j], cells[j] = u, v, grid_line(v, side) * side + grid_line(u, side)
            for j in range(len(block)):
                u, v, amount = us[j], vs[j], max(share * block[j], rounding.LEAST_MASS)
                at = np.uint32(flat[cells[j]])
                if (
                    at >= count
                    or groups[at, 7] != cells[j]
                    or (groups[at, 0] > cap and count + side * side < len(groups))
                ):
                    at = flat[cells[j]] = np.uint32(count)
                    count += 1
                    groups[at, 0], groups[at, 1], groups[at, 2] = amount, amount * u, amount * v
                    groups[at, 3] = groups[at, 4] = u
                    groups[at, 5] = groups[at, 6] = v
                    groups[at, 7] = cells[j]
                    continue
                groups[at, 0] += amount
                groups[at, 1] += amount * u
                groups[at, 2] += amount * v
                groups[at, 3], groups[at, 4] = min(groups[at, 3], u), max(groups[at, 4], u)
                groups[at, 5], groups[at, 6] = min(groups[at, 5], v), max(groups[at, 6], v)
    return count


@kernel
def close_groups(
    groups: Table, cosine: float, sine: float, xs: SingleRow, ys: SingleRow, weights: Row
) -> float:
    """Write out the centroids, turned back off the grid; return the furthest any point moved."""
    furthest = 0.0
    for start in range(0, len(groups), HAND):
        count = min(HAND, len(groups) - start)
        at, stride = start, stride_for(count)
        for j in range(start, start + count):
            u, v = groups[j, 1] / groups[j, 0], groups[j, 2] / groups[j, 0]
            across = max(u - groups[j, 3], groups[j, 4] - u)
            down = max(v - groups[j, 5], groups[j, 6] - v)
            furthest = max(furthest, across * across + down * down)
            xs[at], ys[at] = cosine * u + sine * v, cosine * v - sine * u
            weights[at] = groups[j, 0]
            at += stride - count * (at + stride >= start + count)
    return float(np.sqrt(furthest))


@kernel
def spread(xs: SingleRow, ys: SingleRow, weights: Row, cells: Table) -> None:
    """Share each point among four cells, so that a small move makes a small change."""
    side = len(cells) - 2
    for j in range(len(xs)):
        u = (xs[j] + 1.0) * 0.5 * side if abs(xs[j]) < 1 else side * (xs[j] > 0)
        v = (ys[j] + 1.0) * 0.5 * side if abs(ys[j]) < 1 else side * (ys[j] > 0)
        column, row = int(u), int(v)
        right, above = u - column, weights[j] * (v - row)
        cells[row, column] += (weights[j] - above) * (1 - right)
        cells[row, column + 1] += (weights[j] - above) * right
        cells[row + 1, column] += above * (1 - right)
        cells[row + 1, column + 1] += above * right
