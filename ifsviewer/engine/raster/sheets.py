"""The pictures that kernels add to: one for each thread."""

from collections.abc import Sequence

import numpy as np

from ifsviewer.engine.raster.dye import colour_rows
from ifsviewer.engine.raster.request import Plan
from ifsviewer.engine.raster.surfaces import CountSurface, MassSurface
from ifsviewer.model.arrays import Array, Floats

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


def gather(sheets: Sequence[Sheet], scale: float | None = None) -> tuple[Floats, Floats | None]:
    """Mass and tint summed over sheets. Without `scale`, the first sheet is used up."""
    height, width, line = sheets[0].height, sheets[0].width, sheets[0].line

    def total(parts: list[Array]) -> Floats:
        if scale is not None and len(parts) == 1:
            return parts[0][:-SPARE_CELLS] * scale
        result = parts[0][:-SPARE_CELLS].astype(np.float64, copy=scale is not None)
        for part in parts[1:]:
            result += part[:-SPARE_CELLS]
        if scale is not None:
            result *= scale
        return result

    def picture(parts: list[Array]) -> Floats:
        cells = total(parts)
        rows = cells.reshape(height, line, *cells.shape[1:])
        tight = cells[: height * width].reshape(height, width, *cells.shape[1:])
        for top in range(0, height, 32) if line > width else ():  # in place, a strip at a time
            tight[top : top + 32] = rows[top : top + 32, :width]
        return tight

    mass = picture([sheet.cells for sheet in sheets])
    return mass, picture([sheet.tint for sheet in sheets]) if sheets[0].tint.size else None
