"""What happens to a flame's points in one step, by flam3's rules: a map, then the plotting."""

from typing import NamedTuple

import numpy as np

from ifsviewer.engine.flames.interpreter import BLOCK, ROW, Code, fill_random, run_map, uniform
from ifsviewer.engine.runtime.compiler import light_helper
from ifsviewer.engine.runtime.packs import WIDTH, Pack, every, floor, load, store, where
from ifsviewer.engine.runtime.scattering import prefetch
from ifsviewer.engine.runtime.signatures import IntegerRow, Row, Table, Unsigned32Row

FAILURE = 2**16
"""A point's tag is its last map, plus this for each bad value that it has just met."""
_TRIES = 5
_FAR = 1e10
MASS_UNIT, TINT_UNIT = 2.0**-20, 2.0**-12
"""Cells gain whole multiples of these, so their sums are exact in any order."""


class Points(NamedTuple):
    """Each row has a pack to spare."""

    xs: Row
    ys: Row
    shades: Row
    tags: Unsigned32Row


class Rules(NamedTuple):
    """Each has an entry for each map, and a last one for the final map."""

    shades: Row
    pulls: Row
    weights: Row
    """What a point that the map made adds to the picture; or the chance of the final map."""


class Canvas(NamedTuple):
    grid: Row
    """The map a b c d e f to pixels from the bottom left, then the width and height."""
    cells: Table
    """Mass alone, or mass, red, green and blue. Points out of view go to a pack of spare cells."""
    palette: Table
    """Red, green and blue, in units of TINT_UNIT."""
    lookup: Row
    """The factor and shift from a shade to the palette's row. Empty when the row is the map."""
    trail: Table
    """With any columns, it takes the points' x, y and weight, and the cells take nothing."""


@light_helper
def _good(x: Pack, y: Pack) -> Pack:
    return (abs(x) <= _FAR) & (abs(y) <= _FAR)


@light_helper
def _replace_bad(code: Code, xs: Row, ys: Row, at: int) -> bool:
    if abs(xs[at]) <= _FAR and abs(ys[at]) <= _FAR:
        return False
    xs[at], ys[at] = 2 * uniform(code.counter) - 1, 2 * uniform(code.counter) - 1
    return True


@light_helper
def advance(
    code: Code,
    rules: Rules,
    old: Points,
    parents: Unsigned32Row,
    ends: IntegerRow,
    new: Points,
    dimension: int,
) -> None:
    """New point k is the image of old point `parents[k]`. Those of map i end at `ends[i]`."""
    r, begin = code.registers, 0
    for index in range(len(ends)):
        keep, gain = 1 - rules.pulls[index], rules.pulls[index] * rules.shades[index]
        x_at, y_at = code.outputs[index, 0], code.outputs[index, 1]
        for start in range(begin, ends[index], BLOCK):
            count = min(BLOCK, ends[index] - start)
            for k in range(np.uint64(count)):
                at = np.uint64(start) + k
                parent = parents[at]
                r[k], r[np.uint64(ROW) + k] = old.xs[parent], old.ys[parent]
                new.shades[at], new.tags[at] = keep * old.shades[parent] + gain, index
            run_map(code, index, count, dimension)
            for j in range(0, count, WIDTH):
                x, y = load(r, x_at + j), load(r, y_at + j)
                store(new.xs, start + j, x)
                store(new.ys, start + j, y)
                if not every(_good(x, y)):
                    for bad in range(start + j, start + min(j + WIDTH, count)):
                        tag = old.tags[parents[bad]] + FAILURE
                        if _replace_bad(code, new.xs, new.ys, bad) and tag < _TRIES * FAILURE:
                            new.tags[bad] = tag
        begin = ends[index]


@light_helper
def _finish(code: Code, rules: Rules, count: int, block: Row) -> None:
    """Apply the final map to the rows x, y and shade of `block`."""
    r, final = code.registers, len(rules.weights) - 1
    chance, pull, shade = rules.weights[final], rules.pulls[final], rules.shades[final]
    for j in range(0, count, WIDTH):
        store(r, j, load(block, j))
        store(r, ROW + j, load(block, ROW + j))
    run_map(code, final, count, 12)
    if chance < 1:
        fill_random(code, block, 3 * ROW, count, 11)
    for j in range(0, count, WIDTH):
        taken = load(block, 3 * ROW + j) * (1.0 if chance < 1 else 0.0) < chance
        x = where(taken, load(r, code.outputs[final, 0] + j), load(block, j))
        y = where(taken, load(r, code.outputs[final, 1] + j), load(block, ROW + j))
        c = load(block, 2 * ROW + j)
        store(block, j, x)
        store(block, ROW + j, y)
        store(block, 2 * ROW + j, where(taken, c + pull * (shade - c), c))
        if not every(_good(x, y)):
            # Lanes past the end are left from earlier points, and must use up no random numbers.
            for bad in range(j, min(j + WIDTH, count)):
                _replace_bad(code, block, block[ROW:], bad)


@light_helper
def _locate(canvas: Canvas, count: int, block: Row) -> None:
    """Turn the row of x into cells, and the row of shades into rows of the palette."""
    grid, last = canvas.grid, len(canvas.palette) - 1.0
    a, b, c, d, e, f = grid[0], grid[1], grid[2], grid[3], grid[4], grid[5]
    width, height = grid[6], grid[7]
    spare = load(grid, 8)
    for j in range(0, count, WIDTH):
        x, y = load(block, j), load(block, ROW + j)
        across, up = a * x + b * y + e, c * x + d * y + f
        inside = (across >= 0.0) & (across < width) & (up >= 0.0) & (up < height)
        store(block, j, where(inside, (height - 1.0 - floor(up)) * width + floor(across), spare))
        if len(canvas.lookup):
            row = load(block, 2 * ROW + j) * canvas.lookup[0] + canvas.lookup[1]
            store(block, 2 * ROW + j, where(row > 0.0, where(row < last, row, last), 0.0))


@light_helper
def _tally(canvas: Canvas, weights: Row, tags: Unsigned32Row, block: Row) -> None:
    cells, palette = canvas.cells, canvas.palette
    by_shade, plain = len(canvas.lookup) > 0, cells.shape[1] == 1
    # Asked for all at once, the cells come from memory side by side.
    for k in range(0 if plain else np.uint64(len(tags))):
        prefetch(cells, 4 * np.int64(block[k]))
    for k in range(np.uint64(len(tags))):
        tag = tags[k]
        if tag >= FAILURE:
            continue
        cell, weight = np.uint32(block[k]), weights[tag]
        cells[cell, 0] += weight
        if not plain:
            row = np.uint32(block[np.uint64(2 * ROW) + k]) if by_shade else tag
            for channel in range(3):
                cells[cell, channel + 1] += np.rint(weight * palette[row, channel])


@light_helper
def plot(
    code: Code, rules: Rules, points: Points, total: int, canvas: Canvas, block: Row, done: int
) -> int:
    """The count of plotted points, which was `done`. Those that have just failed are left out."""
    for start in range(0, total, BLOCK):
        count = min(BLOCK, total - start)
        for j in range(0, count, WIDTH):
            store(block, j, load(points.xs, start + j))
            store(block, ROW + j, load(points.ys, start + j))
            store(block, 2 * ROW + j, load(points.shades, start + j))
        if rules.weights[-1] > 0:
            _finish(code, rules, count, block)
        tags = points.tags[start : start + count]
        if canvas.trail.shape[1]:
            for k in range(count):
                if tags[k] < FAILURE and done < canvas.trail.shape[1]:
                    canvas.trail[0, done], canvas.trail[1, done] = block[k], block[ROW + k]
                    canvas.trail[2, done] = rules.weights[tags[k]]
                    done += 1
        else:
            _locate(canvas, count, block)
            _tally(canvas, rules.weights, tags, block)
            for tag in tags:
                done += tag < FAILURE
    return done
