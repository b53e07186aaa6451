"""flam3's density estimation and spatial filter, as one step from cells to pixels.

Both are linear once a cell's blur is chosen, so each blur is filtered ahead of time. A cell then
touches a few pixels in place of a whole disc of cells.
"""

import math
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from ifsviewer.engine.runtime.control import Control
from ifsviewer.engine.runtime.threads import share_out
from ifsviewer.model.arrays import Array, Floats, Singles
from ifsviewer.model.look import FlameTone

if TYPE_CHECKING:
    from ifsviewer.imaging.flame_kernels import Stamps

_WIDEST_BLUR, _WIDEST_FILTER = 32.0, 16.0
"""In pixels. Wider ones would take hours, and are narrowed to these."""
_BAND = 32
_CALL = 2**24
"""The most additions to pixels in one call of the kernel, between which a stop is heeded."""
_THREADED = 2**17
"""The fewest cells that are worth a thread."""


def margin(tone: FlameTone) -> int:
    """How many pixels away a cell can be and still add to a pixel."""
    return _reach(_radii(tone)[0], len(_filter(tone)), tone.supersample)


def filtered(
    mass: Floats,
    tint: Array,
    per_area: float,
    points: float,
    tone: FlameTone,
    workers: int,
    control: Control,
) -> Singles:
    """Shape (height, width, 4), in pixels: ln(1 + density), times the colour and alone."""
    from ifsviewer.engine.runtime.compiler import prepare  # numba is slow to import
    from ifsviewer.imaging import flame_kernels

    prepare(flame_kernels, control=control)
    k, border, stamps = tone.supersample, margin(tone), _stamps(tone)
    height, width = mass.shape[0] // k, mass.shape[1] // k
    mass = np.require(mass, np.float64, ["C", "W"])
    pixels = np.zeros((height + 2 * border, width + 2 * border, 4), dtype=np.float32)
    band = max(_BAND, 2 * border)
    rows = max(1, _CALL // (k * mass.shape[1] * (2 * border + 1) ** 2))

    def spread(_worker: int, top: int) -> None:
        bottom = min(top + band, height)
        for row in range(top, bottom, rows):
            control.check()
            flat, end = pixels[row:].ravel(), min(row + rows, bottom)
            hues = hues_of(tint[row * k : end * k], mass[row * k : end * k])
            cells = flame_kernels.Cells(mass, hues, float(points), per_area)
            flame_kernels.spread(cells, stamps, row * k, end * k, flat, pixels.shape[1], border)

    # Bands that are not neighbours touch no pixel in common.
    for first in (0, band):
        share_out(spread, range(first, height, 2 * band), min(workers, mass.size // _THREADED) or 1)
    return pixels[border : border + height, border : border + width]


def hues_of(tint: Array, mass: Floats) -> Singles:
    """Each cell's colour, from 0 to 255. At deep zoom the tint itself is too small for singles."""
    hues, shares = np.empty(tint.shape, dtype=np.float32), 1 / np.maximum(mass, 1e-300)
    for channel in range(3):
        np.multiply(tint[..., channel], shares, out=hues[..., channel])
    return hues


def _radii(tone: FlameTone) -> list[float]:
    """Of the blurs, in cells: one for each count to 100, and then for ever coarser counts."""
    k, curve = tone.supersample, tone.estimator_curve
    if tone.estimator_radius <= 0 or curve <= 0:
        return [0.5]
    widest = k * min(tone.estimator_radius, _WIDEST_BLUR) + 1
    least = min(k * max(tone.estimator_minimum, 0) + 1, widest)
    with np.errstate(over="ignore"):
        coarse = 101 + np.arange(math.ceil(widest) + 1.0) ** (1 / curve)
        radii = widest / np.concatenate([np.arange(1.0, 101), coarse]) ** curve
    return [*radii[radii > least].tolist(), least]


def _filter(tone: FlameTone) -> Floats:
    """Along one axis, for the cells about a pixel's centre."""
    radius = tone.supersample * min(max(tone.filter, 1e-3), _WIDEST_FILTER)
    count = int(3 * radius) + 1
    count += (count - tone.supersample) % 2
    squares = (np.arange(count) - (count - 1) / 2) ** 2
    weights = np.exp(-2 * (squares - squares.min()) / radius**2)
    return np.asarray(weights / weights.sum())


def _reach(radius: float, taps: int, k: int) -> int:
    return max(0, math.ceil((math.ceil(radius) - 1 + (taps - k) // 2) / k))


def _disc(radius: float, widest: float) -> Floats:
    """As in flam3, cells exactly a radius away count in the total but are given nothing."""
    counted, given = min(int(radius), math.ceil(widest) - 1), math.ceil(radius) - 1
    steps = np.arange(-counted, counted + 1) ** 2
    squares = np.add.outer(steps, steps) / radius**2
    weights = np.exp(-4.5 * squares) * (squares <= 1)
    inner = slice(counted - given, counted + given + 1)
    return np.asarray(weights[inner, inner] / weights.sum())


@lru_cache(maxsize=4)
def _stamps(tone: FlameTone) -> "Stamps":
    from ifsviewer.imaging.flame_kernels import Stamps

    k, taps, radii = tone.supersample, _filter(tone), _radii(tone)
    squares, places, start = [], [], 0
    for radius in radii:
        disc, reach = _disc(radius, radii[0]), _reach(radius, len(taps), k)
        side, half = 2 * reach + 1, len(disc) // 2
        place, pixel, step = np.ogrid[:k, -reach : reach + 1, -half : half + 1]
        tap = (place + step - k * pixel + (len(taps) - k) // 2).reshape(k * side, -1)
        shares = np.pad(taps, 1).take(tap + 1, mode="clip")
        square = (shares @ disc @ shares.T).reshape(k, side, k, side)
        squares.append(square.transpose(0, 2, 1, 3).ravel())
        places.append((start, reach))
        start += square.size
    weights = np.concatenate(squares).astype(np.float32)
    weights[weights < 1e-12] = 0
    return Stamps(
        weights.repeat(4), np.array(places, dtype=np.int64), k, float(tone.estimator_curve)
    )
