"""Reaching scattered cells of a picture from packs."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types

from ifsviewer.engine.runtime.emitting import INDEX, WIDTH, Place, emitted, repeated, shuffled
from ifsviewer.engine.runtime.packs import Pack
from ifsviewer.model.arrays import Array

_TRANSPOSING = (
    (1, [0, 8, 1, 9, 4, 12, 5, 13], 2),
    (2, [0, 1, 8, 9, 4, 5, 12, 13], 2),
    (4, [0, 1, 2, 3, 8, 9, 10, 11], 4),
)
"""Rounds of shuffles that processors have as single instructions: how far apart a pair of packs
is, which lanes make the first of them anew, and how much further on are those for the second."""
_TRANSPOSED = (0, 2, 1, 3, 4, 6, 5, 7)


def _cells(builder: Any, place: Place, columns: Any, rows: Any, width: Any) -> None:
    across, down = (builder.fptosi(v, ir.VectorType(INDEX, WIDTH)) for v in (columns, rows))
    widths = repeated(builder, builder.trunc(width, INDEX))
    place.write(builder.add(builder.mul(down, widths), across))


@emitted(_cells, types.none)
def store_cells(cells: Array, start: Any, columns: Pack, rows: Pack, width: int) -> None:
    """As 32-bit indices into a picture. Columns and rows are rounded towards zero."""
    cells[start : start + WIDTH] = rows.astype(np.int64) * width + columns.astype(np.int64)


def _add_each(builder: Any, target: Place, cells: Place, given: Any) -> None:
    packs = cgutils.unpack_tuple(builder, given)
    packs += [packs[0].type(None)] * (WIDTH - len(packs))
    for gap, lanes, further in _TRANSPOSING:
        for k in (k for k in range(WIDTH) if not k & gap):
            pair = packs[k], packs[k + gap]
            packs[k] = shuffled(builder, *pair, lanes)
            packs[k + gap] = shuffled(builder, *pair, [lane + further for lane in lanes])
    for lane, values in zip(_TRANSPOSED, packs, strict=True):
        cell = builder.extract_element(cells.beyond(cells.start.type(lane)).read(1), INDEX(0))
        place = target.beyond(builder.zext(cell, target.start.type))
        place.write(builder.fadd(place.read(), values))


@emitted(_add_each, types.none)
def add_each(target: Array, offset: Any, cells: Array, start: Any, packs: tuple[Pack, ...]) -> None:
    """Each lane adds its numbers to a run from its own cell on. Runs are padded to eight."""
    for cell, values in zip(cells[start : start + WIDTH], np.transpose(packs), strict=True):
        target[offset + int(cell) :][: len(values)] += values


def _prefetch(builder: Any, place: Place) -> None:
    address = place.address(ir.IntType(8))
    kind = ir.FunctionType(ir.VoidType(), [address.type, INDEX, INDEX, INDEX])
    function = builder.module.declare_intrinsic("llvm.prefetch", [address.type], kind)
    builder.call(function, [address, INDEX(0), INDEX(3), INDEX(1)])


@emitted(_prefetch, types.none)
def prefetch(array: Array, index: Any) -> None:
    """A hint that this place, counted along the rows, is soon to be used."""
