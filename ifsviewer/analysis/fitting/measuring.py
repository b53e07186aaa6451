"""How near an attractor is to the shape: measured, and by the collage theorem (Lemma 18)."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import binary_dilation

from ifsviewer.algorithms.registry import draw
from ifsviewer.analysis.comparison.pictures import distance_to, hausdorff
from ifsviewer.analysis.fitting.fit import SLACK
from ifsviewer.analysis.fitting.frame import Frame, images_of
from ifsviewer.analysis.fitting.grid import Grid, centres
from ifsviewer.engine.raster import rounding
from ifsviewer.engine.raster.request import Request
from ifsviewer.engine.runtime.control import Control
from ifsviewer.model.algebra import CONTRACTING, ratios
from ifsviewer.model.arrays import Floats, Mask
from ifsviewer.model.maps import AffineMap
from ifsviewer.model.system import System

_GOOD_SCORE = 0.99
_MOST_LEAVES = 5e6
_NEIGHBOURS = np.hypot(*np.ogrid[-1:2, -1:2]) <= SLACK


@dataclass(frozen=True, eq=False)
class Measured:
    """Maps in their own frame, and their attractor on the grid. Lengths are in cells."""

    maps: Floats
    frame: Frame
    drawn: Mask
    missed: Mask
    extra: Mask
    score: float
    distance: float
    matches: bool

    @property
    def rank(self) -> tuple[int, float]:
        """Lower is better. Of matches the fewest maps win; elsewhere a map must earn its place."""
        if self.matches:
            return 0, len(self.maps) + self.distance / 100
        return 1 if self.score >= _GOOD_SCORE else 2, 0.001 * len(self.maps) - self.score

    def no_worse_than(self, other: "Measured") -> bool:
        """Up to what moving a picture by a fraction of a pixel does."""
        close = self.distance <= max(other.distance + 0.6, 1.05 * other.distance, SLACK)
        return close and self.score >= other.score - 0.002 and self.rank[0] <= other.rank[0]


def system_of(maps: Floats) -> System:
    """From rows a b c d e f [p]."""
    rows = (maps + 0.0).tolist()  # clears -0.0
    return System(
        tuple(
            AffineMap(a, b, c, d, e, f, weight=p[0] if p else None) for a, b, c, d, e, f, *p in rows
        )
    )


def warm_up(control: Control) -> None:
    """Load the kernels that measuring draws with, before any clock starts."""
    pair = system_of(np.array([[0.5, 0, 0, 0.5, 0, 0], [0.5, 0, 0, 0.5, 1, 1]]))
    for algorithm in ("plotkin", "power-domain", "random"):
        draw(algorithm, Request(pair, (16, 16), points=1000, threads=1), control)


def quick_mass(algorithm: str, request: Request, control: Control) -> Floats:
    """By a tree algorithm, unless the maps shrink so slowly that it would take seconds."""
    # A tree has about side^d leaves, where the ratios to the power d sum to 1.
    affordable = np.log(_MOST_LEAVES) / np.log(max(request.size))
    if (ratios(request.system.coefficients) ** affordable).sum() > 1:
        algorithm, request = "random", replace(request, points=int(_MOST_LEAVES))
    return draw(algorithm, request, control).mass


def _evenly_weighted(maps: Floats) -> System:
    """With weights that make all pieces of one size equally likely, for random points to find."""
    shares = np.maximum(ratios(maps), 0.01) ** np.linspace(0, 20, 201)[:, None]
    weights = shares[np.abs(shares.sum(axis=1) - 1).argmin()]
    return system_of(np.column_stack([maps, weights]))


def measured(grid: Grid, maps: Floats, frame: Frame, control: Control) -> Measured:
    request = Request(_evenly_weighted(maps), grid.size, grid.view(frame), threads=1)
    drawn = quick_mass("plotkin", request, control) > 0
    missed = grid.mask & ~binary_dilation(drawn, _NEIGHBOURS)
    points = np.vstack([centres(drawn), _beyond(grid, frame.upright(maps), drawn)])
    gaps = np.hypot(*(grid.nearest(points) - points).T)
    extra = drawn.copy()
    extra[drawn] = gaps[: drawn.sum()] > SLACK
    if not drawn.any():
        return Measured(maps, frame, drawn, missed, extra, 0.0, np.inf, False)
    found, right = 1 - missed.sum() / grid.mask.sum(), (gaps <= SLACK).mean()
    score = float(2 * found * right / max(found + right, 1e-9))
    distance = float(max(gaps.max(), distance_to(drawn)[grid.mask].max()))
    matches = score >= _GOOD_SCORE and distance <= max(3, 3 * grid.span / 256)
    return Measured(maps, frame, drawn, missed, extra, score, distance, matches)


def _beyond(grid: Grid, maps: Floats, drawn: Mask) -> Floats:
    """Cells of the attractor that are off the grid, found by following the drawn ones out."""
    points, found = centres(drawn), []
    for _ in range(8):
        images = images_of(maps, points).reshape(-1, 2) * [1, -1]
        outside = images[((images < 0) | (images >= grid.size)).any(axis=1)]
        points = (np.unique(np.floor(outside), axis=0)[:: 1 + len(outside) // 5000] + 0.5) * [1, -1]
        found.append(points)
    return np.unique(np.vstack(found), axis=0)


def collage_bound(grid: Grid, answer: Measured) -> float | None:
    """In pixels, above the distance from the lit pixels' centres to the true attractor."""
    ratio = float(ratios(answer.maps).max())
    if ratio >= CONTRACTING:
        return None
    collage, moved = np.zeros_like(grid.mask), 0.0
    for row in answer.frame.upright(answer.maps):
        images = images_of(row[None], grid.points)[0]
        rows, columns = grid.cells(images)
        collage[rows, columns] = True
        # This covers an image that is off the grid, too.
        shifts = np.hypot(images[:, 0] - columns - 0.5, images[:, 1] + rows + 0.5)
        moved = max(moved, float(shifts.max()))
    gap = hausdorff(grid.mask, collage) + moved + 1e-6  # far above the arithmetic's rounding
    return rounding.geometric(gap, ratio) * grid.cell + rounding.GRID_ERROR * (grid.cell - 1)
