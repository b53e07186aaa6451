"""The attractor itself against the shape: maps near the identity make a good collage too."""

import math
from typing import NamedTuple

from ifsviewer.analysis.fitting.search.field_kernels import (
    Field,
    clamp,
    nearest_lit,
    penalty,
)
from ifsviewer.engine.runtime.compiler import kernel, light_helper
from ifsviewer.engine.runtime.signatures import IntegerRow, Row, Table, Unsigned32Row

_REACH = 6
"""How many cells away a point of the attractor is looked for."""


class Net(NamedTuple):
    """Points of an attractor, about one to each cell of a grid laid over the field."""

    cell: float
    columns: int
    rows: int
    owners: Unsigned32Row
    """For each cell, one more than the index of its point, or 0."""
    points: Table
    parents: Unsigned32Row
    """Each point is the image of its parent, under the map that `letters` names."""
    letters: Unsigned32Row


@light_helper
def _cell_of(field: Field, net: Net, x: float, y: float) -> tuple[int, int]:
    scale = 1 / net.cell
    return (
        int(clamp((x - field.left) * scale, 0.0, net.columns - 1.0)),
        int(clamp((y - field.top) * scale, 0.0, net.rows - 1.0)),
    )


@kernel
def weave(field: Field, net: Net, maps: Table) -> int:
    """Close the fixed points under the maps, so thin parts need no luck. Returns the count."""
    return _weave(field, net, maps)


@light_helper
def _weave(field: Field, net: Net, maps: Table) -> int:
    owners, points, parents, letters = net.owners, net.points, net.parents, net.letters
    for k in range(len(owners)):
        owners[k] = 0
    for i in range(len(maps)):
        m = maps[i]
        det = (1 - m[0]) * (1 - m[3]) - m[1] * m[2]
        points[i, 0] = ((1 - m[3]) * m[4] + m[1] * m[5]) / det
        points[i, 1] = (m[2] * m[4] + (1 - m[0]) * m[5]) / det
        parents[i], letters[i] = i, i
        column, row = _cell_of(field, net, points[i, 0], points[i, 1])
        owners[row * net.columns + column] = i + 1
    count, done = len(maps), 0
    while done < count <= len(points) - len(maps):
        u, v = points[done, 0], points[done, 1]
        column, row = _cell_of(field, net, u, v)
        home = row * net.columns + column
        owning = owners[home] == done + 1 or done < len(maps)
        for i in range(len(maps)):
            if not (owning or letters[done] == i):
                continue
            x = maps[i, 0] * u + maps[i, 1] * v + maps[i, 4]
            y = maps[i, 2] * u + maps[i, 3] * v + maps[i, 5]
            column, row = _cell_of(field, net, x, y)
            cell = row * net.columns + column
            if owners[cell] == 0:
                owners[cell] = count + 1
            # A slow map takes several steps to leave a cell, and is followed until it does.
            elif cell != home or not 0.05 * net.cell < abs(x - u) + abs(y - v) < 2 * net.cell:
                continue
            points[count, 0], points[count, 1] = x, y
            parents[count], letters[count] = done, i
            count += 1
        done += 1
    return count


@light_helper
def _closest(field: Field, net: Net, x: float, y: float) -> tuple[int, float]:
    """The index of a nearest point and its distance; -1 if none is within reach."""
    column, row = _cell_of(field, net, x, y)
    found, least = -1, (_REACH * 2 * net.cell) ** 2
    for reach in (0, 1, 3, _REACH):
        for j in range(max(row - reach, 0), min(row + reach + 1, net.rows)):
            for i in range(max(column - reach, 0), min(column + reach + 1, net.columns)):
                k = int(net.owners[j * net.columns + i]) - 1
                if k >= 0:
                    square = (net.points[k, 0] - x) ** 2 + (net.points[k, 1] - y) ** 2
                    if square < least:
                        found, least = k, square
        if found >= 0:
            break
    return found, math.sqrt(least)


@light_helper
def attractor_loss(field: Field, net: Net, samples: Table, maps: Table) -> float:
    count = _weave(field, net, maps)
    extra, missed, stride = 0.0, 0.0, count // 400 + 1
    for k in range(0, count, stride):
        x, y = net.points[k, 0], net.points[k, 1]
        p, q = nearest_lit(field, x, y)
        extra += penalty(math.sqrt((p - x) ** 2 + (q - y) ** 2))
    for k in range(len(samples)):
        distance = _closest(field, net, samples[k, 0], samples[k, 1])[1]
        missed += penalty(max(distance - net.cell, 0.0))
    return extra * stride / count + missed / len(samples)


@kernel
def pair_up(field: Field, net: Net, lit: Table, members: IntegerRow, pulls: Table) -> None:
    """Pair each of `lit` with a point of the net, then each point of the net with the shape.

    A row of `pulls` is the way from that member of the net to its partner, and its length.
    """
    for k in range(len(members)):
        if k < len(lit):
            x, y = lit[k, 0], lit[k, 1]
            member, distance = _closest(field, net, x, y)
            u, v = (x, y) if member < 0 else (net.points[member, 0], net.points[member, 1])
        else:
            member = k - len(lit)
            u, v = net.points[member, 0], net.points[member, 1]
            x, y = nearest_lit(field, u, v)
            distance = math.sqrt((x - u) ** 2 + (y - v) ** 2)
        members[k] = member
        pulls[k, 0], pulls[k, 1], pulls[k, 2] = x - u, y - v, distance


@kernel
def slopes(net: Net, maps: Table, members: IntegerRow, ways: Table, out: Table) -> None:
    """Add to `out` how far each member moves along its way, per unit of each coefficient."""
    for k in range(len(members)):
        member, x, y = members[k], ways[k, 0], ways[k, 1]
        while abs(x) + abs(y) > 0.02:
            i, member = int(net.letters[member]), int(net.parents[member])
            u, v = net.points[member, 0], net.points[member, 1]
            terms = (x * u, x * v, y * u, y * v, x, y)
            for j in range(6):
                out[k, 6 * i + j] += terms[j]
            x, y = x * maps[i, 0] + y * maps[i, 2], x * maps[i, 1] + y * maps[i, 3]


@kernel
def spread_out(points: Table, gaps: Row, chosen: IntegerRow) -> None:
    """Farthest-point sampling, so every prefix of `chosen` is even. `gaps` starts infinite."""
    best = 0
    for k in range(len(chosen)):
        chosen[k] = best
        x, y = points[best, 0], points[best, 1]
        for i in range(len(points)):
            gaps[i] = min(gaps[i], (points[i, 0] - x) ** 2 + (points[i, 1] - y) ** 2)
        for i in range(len(points)):
            if gaps[i] > gaps[best]:
                best = i
