"""The pictures that a flame's points add to, with mass and colour side by side in each cell."""

import numpy as np

from ifsviewer.engine.flames.steps import TINT_UNIT, Canvas
from ifsviewer.engine.flames.turning import turn_of
from ifsviewer.engine.raster.request import Plan
from ifsviewer.engine.runtime.aligned import aligned
from ifsviewer.engine.runtime.packs import WIDTH
from ifsviewer.engine.runtime.threads import share_out
from ifsviewer.model.arrays import Array, Floats
from ifsviewer.model.maps import AffineMap

_BLENDS = 16
"""A blended palette is tabulated at this many places in each of its steps."""
_RUN = 2**15
"""Cells that are added up at once, so that they stay in the cache."""


class Histogram:
    """Each thread gets a canvas of its own."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._canvases: dict[int, Canvas] = {}
        (width, height), view = plan.size, plan.view
        across, up = width / view.width, height / view.height
        to_pixels = AffineMap(across, 0, 0, up, -view.xmin * across, -view.ymin * up)
        if plan.turned:
            to_pixels @= turn_of(plan.system)
        spare = width * height + np.arange(WIDTH)
        self._grid = np.array([*to_pixels.coefficients, width, height, *spare], dtype=np.float64)
        self._palette, self._lookup = _palette(plan)

    def canvas(self, worker: int) -> Canvas:
        if worker not in self._canvases:
            (width, height), channels = self._plan.size, 4 if len(self._palette) else 1
            cells = aligned((width * height + WIDTH) * channels).reshape(-1, channels)
            trail = np.zeros((3, 0))
            self._canvases[worker] = Canvas(self._grid, cells, self._palette, self._lookup, trail)
        return self._canvases[worker]

    def picture(self, points: int) -> tuple[Floats, Array | None]:
        """Mass and tint, when this many points have been plotted."""
        first, channels = self.canvas(0).cells, self._plan.channels if len(self._palette) else 0
        others = [self._canvases.pop(worker).cells for worker in list(self._canvases) if worker]
        count, scale = len(first) - WIDTH, 1 / max(points, 1)
        mass = np.empty(count)
        tint: Array = np.empty((count, channels), self._plan.tint_kind)

        def add_up(_worker: int, start: int) -> None:
            part = slice(start, min(start + _RUN, count))
            for other in others:
                first[part] += other[part]
            np.multiply(first[part, 0], scale, out=mass[part])
            for channel in range(channels):
                np.multiply(first[part, 1 + channel], scale * TINT_UNIT, out=tint[part, channel])

        share_out(add_up, range(0, count, _RUN), 1 + len(others))
        shape = self._plan.size[::-1]
        return mass.reshape(shape), tint.reshape(*shape, -1) if channels else None


def trail_canvas(points: int) -> Canvas:
    """One that keeps the points themselves."""
    row, table = np.zeros(0), np.zeros((0, 1))
    return Canvas(row, table, table, row, np.zeros((3, points)))


def _palette(plan: Plan) -> tuple[Floats, Floats]:
    shading = plan.shading
    if plan.colours or shading is None:
        colours = [list(bytes.fromhex(colour[1:])) for colour in plan.colours or ()]
        return np.array(colours, dtype=np.float64).reshape(-1, 3) / TINT_UNIT, np.zeros(0)
    rows = np.frombuffer(shading.palette, dtype=np.uint8).reshape(-1, 3) / TINT_UNIT
    if shading.blend:
        places = (np.arange(_BLENDS * len(rows)) + 0.5) / _BLENDS
        rows = np.column_stack([np.interp(places, np.arange(len(rows)), part) for part in rows.T])
    low, high = shading.span
    factor = len(rows) / (high - low or 1.0)
    return rows, np.array([factor, -low * factor])
