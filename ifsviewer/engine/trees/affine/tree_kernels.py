"""Cutting the IFS tree of an affine system."""

from typing import NamedTuple

import numpy as np

from ifsviewer.engine.clouds.leaves import (
    COLUMNS,
    DEPTH,
    MASS,
    OFFSET,
    OUTER,
    RATIO,
    RUNG,
    SLOPE,
    STATE,
)
from ifsviewer.engine.raster import rounding
from ifsviewer.engine.runtime.compiler import helper, kernel
from ifsviewer.engine.runtime.signatures import (
    Cube,
    IntegerRow,
    Row,
    Table,
)
from ifsviewer.model.arrays import Floats

SIZE_CAP = 8.0
"""A cell this many pixels wide is simply in the wrong place; wider is no worse."""


class TreeArrays(NamedTuple):
    """The fields of an AffineTree, and of its forks."""

    roots: Table
    maps: Table
    shares: Table
    after: IntegerRow
    pulls: Table
    bounds: Row
    viewport: Row


class Stops(NamedTuple):
    """Where a branch ends."""

    tolerance: float
    load: float
    levels: int
    points: float
    """The most that the leaves may place."""
    squared: bool
    """Whether the load goes by the square of a cell's size, as the error of blobs does."""


@helper
def _misses(node: Floats, bounds: Floats, viewport: Floats) -> bool:
    """Whether the node's image of the bounding disc, or of the bounding box, misses the viewport.

    `bounds` is the centre, the radius and the box's half sides; `viewport` a centre and half sides.
    The axes tried are the viewport's two and the one across the node, which tells for thin nodes.
    See Lemma 3.
    """
    a, b, c, d = node[0], node[1], node[2], node[3]
    x = a * bounds[0] + b * bounds[1] + node[4] - viewport[0]
    y = c * bounds[0] + d * bounds[1] + node[5] - viewport[1]
    if abs(x) <= viewport[2] and abs(y) <= viewport[3]:
        return False
    across = (-c, a) if a * a + c * c > b * b + d * d else (-d, b)
    for ux, uy in ((1.0, 0.0), (0.0, 1.0), across):
        vx, vy = a * ux + c * uy, b * ux + d * uy
        reach = min(
            np.sqrt(vx * vx + vy * vy) * bounds[2], abs(vx) * bounds[3] + abs(vy) * bounds[4]
        )
        if abs(x * ux + y * uy) > reach + abs(ux) * viewport[2] + abs(uy) * viewport[3]:
            return True
    return False


@kernel
def cut_tree(tree: TreeArrays, facts: Cube, stops: Stops, stack: Table, leaves: Table) -> int:
    """Walk down from `roots` and list the leaves in view; -1 when they do not fit.

    `facts[state, k]` describes a cloud: its error, its cell and 1 / its points. A node becomes a
    leaf with the first cloud whose error it shrinks to `tolerance`, and whose mass a point times
    cell size it shrinks to `load`. After `levels` levels it is a leaf in any case.
    """
    roots, maps, shares, after, pulls, bounds, viewport = tree
    tolerance, load, levels, points, squared = stops
    count, visits, last = 0, 0, facts.shape[1] - 1
    node = np.empty(COLUMNS)
    for root in range(len(roots)):
        for column in range(COLUMNS):
            stack[0, column] = roots[root, column]
        top = 1
        while top:
            top -= 1
            visits += 1
            for column in range(COLUMNS):
                node[column] = stack[top, column]
            if _misses(node, bounds, viewport):
                continue
            a, b, c, d, state = node[0], node[1], node[2], node[3], int(node[STATE])
            ratio = (
                np.sqrt((a + d) ** 2 + (c - b) ** 2) + np.sqrt((a - d) ** 2 + (c + b) ** 2)
            ) / 2
            rung = last + 1
            while rung > 0 and node[DEPTH] > 0:
                error, cell = facts[state, rung - 1, 0], facts[state, rung - 1, 1]
                size = min(ratio * cell, SIZE_CAP)
                burden = node[MASS] * facts[state, rung - 1, 2] * (size * size if squared else size)
                if ratio * error > tolerance or burden > load:
                    break
                rung -= 1
            if rung <= last or node[DEPTH] - roots[root, DEPTH] >= levels or ratio > 1e100:
                points -= 1 / facts[state, min(rung, last), 2]
                if count == len(leaves) or points < 0:
                    return -1
                node[RUNG], node[RATIO] = min(rung, last), ratio
                for column in range(COLUMNS):
                    leaves[count, column] = node[column]
                count += 1
                continue
            if top + len(maps) > len(stack) or visits > 16 * len(leaves) + 8 * levels:
                return -1
            for i in range(len(maps)):
                if shares[state, i] > 0:
                    stack[top, 0] = a * maps[i, 0] + b * maps[i, 2]
                    stack[top, 1] = a * maps[i, 1] + b * maps[i, 3]
                    stack[top, 2] = c * maps[i, 0] + d * maps[i, 2]
                    stack[top, 3] = c * maps[i, 1] + d * maps[i, 3]
                    stack[top, 4] = a * maps[i, 4] + b * maps[i, 5] + node[4]
                    stack[top, 5] = c * maps[i, 4] + d * maps[i, 5] + node[5]
                    # Kept above zero, so that a part too light for float64 still lights its pixels.
                    stack[top, MASS] = max(node[MASS] * shares[state, i], rounding.LEAST_MASS)
                    stack[top, STATE], stack[top, DEPTH] = after[i], node[DEPTH] + 1
                    stack[top, OUTER] = node[OUTER] if node[DEPTH] > 0 else i
                    if len(pulls):
                        stack[top, OFFSET] = node[OFFSET] + node[SLOPE] * pulls[i, 0]
                        stack[top, SLOPE] = node[SLOPE] * pulls[i, 1]
                    top += 1
    return count
