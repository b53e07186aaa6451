"""Pushing clouds through the leaves of a cut, onto a picture."""

import numpy as np

from ifsviewer.algorithms.compiler import helper, kernel
from ifsviewer.algorithms.tree_kernels import MASS, OUTER, RUNG, STATE
from ifsviewer.model.arrays import Array, Floats, Integers, Singles

_BLOCK = 512


@helper
def _in_frame(leaf: Floats, frame: Floats) -> tuple[np.float32, ...]:
    """The leaf's map, for points that are stored about a centre in units of a radius."""
    a, b = np.float32(leaf[0] * frame[2]), np.float32(leaf[1] * frame[2])
    c, d = np.float32(leaf[2] * frame[2]), np.float32(leaf[3] * frame[2])
    e = np.float32(leaf[0] * frame[0] + leaf[1] * frame[1] + leaf[4])
    return a, b, c, d, e, np.float32(leaf[2] * frame[0] + leaf[3] * frame[1] + leaf[5])


@helper
def _locate(
    leaf: Floats, frame: Floats, xs: Singles, ys: Singles, width: int, height: int, cells: Array
) -> None:
    a, b, c, d, e, f = _in_frame(leaf, frame)
    right, bottom, zero = np.float32(width), np.float32(height), np.float32(0)
    for j in range(len(xs)):
        column, row = a * xs[j] + b * ys[j] + e, c * xs[j] + d * ys[j] + f
        inside = (column >= zero) & (column < right) & (row >= zero) & (row < bottom)
        cell = np.uint32(np.int32(row) * np.int32(width) + np.int32(column))
        cells[j] = cell if inside else np.uint32(width * height + (j & 15))


@kernel(
    "void(f8[:, ::1], i8[:, :, ::1], f4[::1], f4[::1], f8[::1], f8[::1], i8, i8, f8[::1],"
    " f8[:, ::1], f8[:, ::1])"
)
def stamp_leaves(
    leaves: Floats,
    spans: Integers,
    xs: Singles,
    ys: Singles,
    weights: Floats,
    frame: Floats,
    width: int,
    height: int,
    mass: Floats,
    tint: Floats,
    palette: Floats,
) -> None:
    """Push each leaf's cloud, `spans[state, rung]` of the points, through the leaf's map.

    Points are stored about the centre `frame[:2]`, in units of the radius `frame[2]`.
    """
    cells = np.empty(_BLOCK, dtype=np.uint32)
    for index in range(len(leaves)):
        leaf = leaves[index]
        state, rung, share = int(leaf[STATE]), int(leaf[RUNG]), leaf[MASS]
        for start in range(spans[state, rung, 0], spans[state, rung, 1], _BLOCK):
            end = min(start + _BLOCK, spans[state, rung, 1])
            _locate(leaf, frame, xs[start:end], ys[start:end], width, height, cells)
            block = weights[start:end]
            for j in range(len(block)):
                mass[cells[j]] += share * block[j]
            for channel in range(tint.shape[1] if len(tint) else 0):
                amount = share * palette[int(leaf[OUTER]), channel]
                for j in range(len(block) if amount else 0):
                    tint[cells[j], channel] += amount * block[j]


@kernel(
    "void(f8[:, ::1], i8[:, :, ::1], f4[::1], f4[::1], f8[::1], f8[::1], i8, i8, f8[::1],"
    " f8[:, ::1], f8[:, ::1], f8[:, :, ::1])"
)
def spread_leaves(
    leaves: Floats,
    spans: Integers,
    xs: Singles,
    ys: Singles,
    weights: Floats,
    frame: Floats,
    width: int,
    height: int,
    mass: Floats,
    tint: Floats,
    palette: Floats,
    rungs: Floats,
) -> None:
    """Like `stamp_leaves`, but a point covers its cell's image, up to a pixel wide.

    Where leaves overlap, this removes the noise of rounding each point to one pixel. The picture
    has a border of one pixel all round, which `width` and `height` count.
    """
    cells, parts = np.empty(_BLOCK, dtype=np.uint32), np.empty((2, _BLOCK), dtype=np.float32)
    one, right, bottom = np.float32(1), np.float32(width - 1), np.float32(height - 1)
    for index in range(len(leaves)):
        leaf = leaves[index]
        state, rung = int(leaf[STATE]), int(leaf[RUNG])
        a, b, c, d, e, f = _in_frame(leaf, frame)
        cell = rungs[state, rung, 1] / frame[2]
        across = np.float32(max(min(cell * np.sqrt(a * a + b * b), 1), 1e-3))
        down = np.float32(max(min(cell * np.sqrt(c * c + d * d), 1), 1e-3))
        e, f = np.float32(e + 1 - across / 2), np.float32(f + 1 - down / 2)
        for start in range(spans[state, rung, 0], spans[state, rung, 1], _BLOCK):
            end = min(start + _BLOCK, spans[state, rung, 1])
            block_x, block_y, block = xs[start:end], ys[start:end], weights[start:end]
            for j in range(len(block)):
                u, v = a * block_x[j] + b * block_y[j] + e, c * block_x[j] + d * block_y[j] + f
                inside = (u >= 0) & (u < right) & (v >= 0) & (v < bottom)
                parts[0, j] = min((np.floor(u) + one - u) / across, one) if inside else one
                parts[1, j] = min((np.floor(v) + one - v) / down, one) if inside else one
                pixel = np.int32(v) * np.int32(width) + np.int32(u)
                cells[j] = np.uint32(pixel if inside else min(j & 15, width - 2))
            for channel in range(-1, tint.shape[1] if len(tint) else 0):
                share = leaf[MASS] * (1.0 if channel < 0 else palette[int(leaf[OUTER]), channel])
                sheet = mass if channel < 0 else tint.reshape(-1)[channel:]
                step = np.uint64(1 if channel < 0 else tint.shape[1])
                below = step * np.uint64(width)
                for j in range(len(block) if share else 0):
                    at, upper = np.uint64(cells[j]) * step, share * block[j] * parts[1, j]
                    lower, left = share * block[j] * (one - parts[1, j]), parts[0, j]
                    sheet[at] += upper * left
                    sheet[at + step] += upper * (one - left)
                    sheet[at + below] += lower * left
                    sheet[at + below + step] += lower * (one - left)
