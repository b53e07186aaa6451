"""Line weight and smooth edges. They are for the eye only, and never reach a saved mass."""

import math
from itertools import product

import numpy as np

from ifsviewer.model.arrays import Array, Floats, strips
from ifsviewer.model.view import Size

_SCREEN = 600
"""At weight 1, a line is one pixel wide in a square picture of this side."""
_LEAST_REACH = 0.25
_OWN = 0.4
"""The share of its mass that a pixel keeps, so that detail finer than a line still shows."""
_TILE = 256
"""Work goes by parts the size of this square, which stay in the cache and are often empty."""
_HALF = 128
"""The difference of codes that halves a mass."""


def reach_of(weight: float, whole: Size) -> float:
    """How many pixels a line grows on either side, in a picture of this size."""
    reach = (weight * math.sqrt(math.prod(whole)) / _SCREEN - 1) / 2
    return reach if reach >= _LEAST_REACH else 0.0


def thickened(picture: Floats, reach: float, unit: float, least: float = 0) -> Array:
    """Each pixel shared over a disc, in singles and divided by `unit`.

    Beforehand, a lit pixel is raised to `least`.
    """
    if not reach:
        return _singles(picture, unit, least)
    far, (height, width) = math.ceil(reach), picture.shape[:2]
    total, side = np.zeros(picture.shape, dtype=np.float32), max(_TILE, 8 * far)
    for top, left in product(range(0, height, side), range(0, width, side)):
        spans = [
            (at - far, min(at + side, end) + far, end) for at, end in ((top, height), (left, width))
        ]
        part = picture[tuple(slice(max(first, 0), last) for first, last, _ in spans)]
        if part.any():
            missing = [(max(-first, 0), max(last - end, 0)) for first, last, end in spans]
            padded = _singles(part, unit, least)
            if any(map(any, missing)):
                padded = np.pad(padded, [*missing, *[(0, 0)] * (picture.ndim - 2)], "symmetric")
            total[top : top + side, left : left + side] = _shared(padded, reach)
    return total


def _singles(picture: Floats, unit: float, least: float) -> Array:
    single = np.multiply(picture, 1 / unit, out=np.empty(picture.shape, dtype=np.float32))
    return np.maximum(single, (picture > 0) * np.float32(least), out=single) if least else single


def _shared(padded: Array, reach: float) -> Array:
    """Of all but the border that `reach` needs."""
    far = math.ceil(reach)
    single = padded[far:-far, far:-far]
    height, width = single.shape[:2]
    run, done = padded[:, far : far + width].copy(), 0
    total, area = np.zeros_like(single), 0.0
    # From the disc's top row to its middle, each row is the one before with longer ends.
    for row in range(far, -1, -1):
        height_share = min(reach + 1 - row, 1) ** 2
        half = math.sqrt(max((reach + 0.5) ** 2 - row**2, 0.25)) - 0.5
        while done < int(half):
            done += 1
            run += padded[:, far - done :][:, :width] + padded[:, far + done :][:, :width]
        line, ends = run, (half - done) ** 2
        if ends > 0.01:
            line = padded[:, far - done - 1 :][:, :width] + padded[:, far + done + 1 :][:, :width]
            line *= ends
            line += run
        for top in {far - row, far + row}:
            total += (
                line[top : top + height]
                if height_share == 1
                else (line[top : top + height] * height_share)
            )
            area += height_share * (2 * done + 1 + 2 * ends * (ends > 0.01))
    total *= (1 - _OWN) / area
    total += _OWN * single
    return total


def rim_of(codes: Array, is_set: bool) -> Array:
    """0 for a pixel that is covered; 1 or 2 for one beside the ground that is less and less so.

    A measure's edge pixel is covered as its mass is to its fullest neighbour's, so a lone dot or a
    thin line keeps its strength. A set has no such shares, and loses the corners of its steps.
    """
    wide, rim = np.pad(codes, 1, "edge"), np.empty(codes.shape, dtype=np.uint8)
    for rows in strips(codes):
        rim[rows] = _rim(wide[rows.start : rows.stop + 2], is_set)
    return rim


def _rim(wide: Array, is_set: bool) -> Array:
    up, down, left, right = wide[:-2, 1:-1], wide[2:, 1:-1], wide[1:-1, :-2], wide[1:-1, 2:]
    if is_set:
        return np.asarray(((up > 0) ^ (down > 0)) & ((left > 0) ^ (right > 0))).view(np.uint8)
    beside = np.minimum(np.minimum(up, down), np.minimum(left, right)) == 0
    fullest = np.maximum(np.maximum(up, down), np.maximum(left, right))
    short = fullest.view(np.int16) - wide[1:-1, 1:-1].view(np.int16)
    return np.asarray(((short > _HALF).view(np.uint8) + (short > 2 * _HALF)) * beside)


def widened(bars: Floats, weight: float) -> Array:
    """For each column of a plot, the tallest bar near enough to cover it."""
    far = max(round((weight * len(bars) / _SCREEN - 1) / 2), 0)
    near = np.lib.stride_tricks.sliding_window_view(np.pad(bars, far), 2 * far + 1)
    return np.asarray((near.argmax(axis=1) + np.arange(len(bars)) - far).clip(0, len(bars) - 1))
