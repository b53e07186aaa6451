"""The pictures that kernels add to: one for each thread."""

from collections.abc import Sequence

import numpy as np

from ifsviewer.engine.raster.dye import colour_rows
from ifsviewer.engine.raster.request import Plan
from ifsviewer.engine.raster.surfaces import CountSurface, MassSurface
from ifsviewer.model.arrays import Array, Floats, strips

SPARE_CELLS = 16
"""Points outside the view land in cells past the picture's end, which spares a branch."""


class Sheet:
    """One thread's picture, as the flat arrays that kernels add to."""

    def __init__(self, plan: Plan, kind: type = np.float64, *, padded: bool = False) -> None:
        """Rows whose length is a multiple of a large power of two compete for the same places in
        the cache. With `padded`, they lie a little further apart.
        """
        self.width, self.height = plan.size
        self.line = self.width + 8 * (padded and self.width % 64 == 0)
        cells = self.line * self.height + SPARE_CELLS
        self.cells: Array = np.zeros(cells, dtype=kind)
        self.tint: Floats = np.zeros((cells if plan.tinted else 0, plan.channels))
        self._grid, self._palette = np.append(plan.grid, self.line), plan.palette
        if plan.shading and plan.by_address:
            self._palette = colour_rows(plan.shading.palette, plan.shading.blend)

    @property
    def for_mass(self) -> MassSurface:
        return MassSurface(self._grid, self.cells, self.tint, self._palette)

    @property
    def for_counts(self) -> CountSurface:
        return CountSurface(self._grid, self.cells, self.tint, self._palette)


def gather(
    sheets: Sequence[Sheet], scale: float | None = None, tint_kind: type = np.float64
) -> tuple[Floats, Array | None]:
    """Mass and tint summed over sheets, the tint as `tint_kind`.

    Without `scale`, the first sheet is used up.
    """
    height, width, line = sheets[0].height, sheets[0].width, sheets[0].line

    def picture(parts: list[Array], kind: type) -> Array:
        shape = parts[0].shape[1:]
        first, *others = (part[:-SPARE_CELLS].reshape(height, line, *shape) for part in parts)
        reused = scale is None and first.dtype == kind
        flat = parts[0][: height * width] if reused else np.empty((height * width, *shape), kind)
        total = flat.reshape(height, width, *shape)
        if reused and line == width and not others:
            return total
        for rows in strips(total):
            strip = first[rows, :width]
            for other in others:
                strip = np.add(strip, other[rows, :width], dtype=np.float64)
            np.multiply(strip, 1.0 if scale is None else scale, out=total[rows])
        return total

    mass = picture([sheet.cells for sheet in sheets], np.float64)
    tinted = sheets[0].tint.size
    return mass, picture([sheet.tint for sheet in sheets], tint_kind) if tinted else None
