"""Three measures of an attractor's dimension. Two of them are upper bounds (Lemma 20)."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ifsviewer.algorithms.registry import draw
from ifsviewer.analysis.scope import refuse_flames
from ifsviewer.engine.raster import rounding
from ifsviewer.engine.raster.request import Request
from ifsviewer.engine.runtime.control import Control
from ifsviewer.engine.survey.invariant_box import hyperbolic_box
from ifsviewer.engine.survey.survey import survey
from ifsviewer.model.algebra import CONTRACTING, compose, ratios
from ifsviewer.model.arrays import Floats, Integers, Mask
from ifsviewer.model.branching import Branching
from ifsviewer.model.errors import IFSError
from ifsviewer.model.system import System
from ifsviewer.model.view import View

_SIDE = 2048
_ACROSS = np.unique(np.geomspace(4, 1024, 25).round()).astype(np.int64)
_FITTED = 30, 330
"""Boxes across. Fewer show the outline rather than the detail, and more show the pixels."""
_MAX_WORDS = 20_000
_UNFINISHED = "The picture whose boxes were counted is not complete."


@dataclass(frozen=True, eq=False)
class Dimensions:
    similarity: float | None
    affinity: float | None
    similar: bool
    """Whether every map is a similarity."""
    across: Integers
    counts: Integers
    of_support: bool
    """The boxes were counted on the measure, as the attractor could not be drawn."""
    ceiling: int = 2
    """The dimension of the plane, or of the line that the attractor is on."""
    capped: bool = False
    """The similarity equation gave more than the ceiling."""
    notices: tuple[str, ...] = ()

    def fit(self, low: float = _FITTED[0], high: float = _FITTED[1]) -> tuple[float, float]:
        """Slope and intercept of log count against log boxes across."""
        used = (self.across >= low) & (self.across <= high)
        slope, intercept = np.polyfit(np.log(self.across[used]), np.log(self.counts[used]), 1)
        return float(slope), float(intercept)

    @property
    def slope(self) -> float:
        """Of the box counts over the fitted scales. It need not be near their limit."""
        return min(max(self.fit()[0], 0.0), float(self.ceiling))

    @property
    def fitted_line(self) -> tuple[list[float], list[float]]:
        slope, intercept = self.fit()
        return [*_FITTED], [float(np.exp(intercept) * count**slope) for count in _FITTED]

    @property
    def rows(self) -> list[tuple[str, str]]:
        def shown(value: float | None) -> str:
            if value is None:
                return "does not apply"
            if self.similar and not self.capped:
                return f"{value:.6f}"
            return f"≤ {math.ceil(value * 1e4 - 1e-6) / 1e4:.4f}"

        return [
            ("Similarity dimension", shown(self.similarity)),
            ("Affinity dimension", shown(self.affinity)),
            ("Box-counting slope", f"{self.slope:.2f}"),
            ("Over the scales", "{} to {} boxes across".format(*_FITTED)),
        ]

    @property
    def note(self) -> str:
        if self.similarity is None and self.affinity is None:
            note = "The first two need maps that contract."
        elif self.similar and self.capped:
            note = "The pieces must overlap, so the first two are only upper bounds."
        elif self.similar:
            note = (
                "The first two equal the true dimension if the pieces do not overlap, and else "
                "are upper bounds."
            )
        else:
            note = "The maps may not be similarities, so the first two are only upper bounds."
        note += " The slope is no dimension: it holds for these scales, and finer ones may differ."
        bounds = [bound for bound in (self.similarity, self.affinity) if bound is not None]
        if self.slope > min(bounds, default=2) + 0.005:
            note += " Here it is above the upper bound."
        if self.of_support:
            note += " Boxes are counted where the measure shows, which may miss faint parts."
        return " ".join((note, *self.notices))


@dataclass(frozen=True, eq=False)
class Ceilings:
    """What is known without a picture. The first five are as in `Dimensions`."""

    similarity: float | None
    affinity: float | None
    similar: bool
    ceiling: int
    capped: bool
    most: float
    """The dimension of a space that is proved to hold the attractor."""
    allowed: Mask
    """Whether the column's map may follow the row's."""
    box: View | None
    """Proved to hold the attractor, with every map contracting on it."""

    @property
    def upper(self) -> float | None:
        """With room for what `PRESSURE` may have taken off."""
        bounds = [bound for bound in (self.similarity, self.affinity) if bound is not None]
        return min(min(bounds) + 1e-5, self.most) if bounds else None


def ceilings(system: System, control: Control) -> Ceilings:
    found, used = survey(system, control), Branching.of_set(system).used
    count = len(system.maps)
    allowed = (
        (system.chain.forward > 0 if system.is_recurrent else np.ones((count, count)))
        * used
        * used[:, None]
    )
    space = None if system.is_affine else hyperbolic_box(system, found.box)
    sizes = (
        ratios(system.coefficients)
        if system.is_affine
        else np.ones(1)
        if space is None
        else space.ratios
    )
    similarity = affinity = None
    if sizes.max() < CONTRACTING:
        similarity = _root(lambda d: _radius(allowed * sizes**d, system.is_recurrent))
    if found.set_hull is not None:
        affinity = _affinity(system, allowed.astype(np.float64))
    shapes = [(m.ratio**2, m.c == 0 and found.on_a_line, m) for m in system.affine_maps]
    similar = system.is_affine and all(
        abs(abs(m.a**2 if flat else m.determinant) - square) <= 1e-9 * square
        for square, flat, m in shapes
    )
    if system.is_affine:
        flat = _collinear(system.coefficients[used])
    else:
        # The survey's orbits never take a map of weight zero, which may leave their line.
        sampled = found.on_a_line and bool(system.probabilities[used].all())
        flat = sampled or (space is not None and space.flat)
    ceiling = 1 if flat else 2
    # A sample that looks flat proves nothing, so it lowers no bound.
    most = float(ceiling if system.is_affine or (space and space.flat) else 2)
    region = space.box if space is not None and similarity is not None else None
    if system.is_affine and similarity is not None:
        region = _invariant_square(system.coefficients[used], found.box)
    return Ceilings(
        similarity and min(similarity, most),
        affinity and min(affinity, most),
        similar,
        ceiling,
        (similarity or 0) > most + 1e-5,
        most,
        allowed > 0,
        region,
    )


def dimensions(system: System, control: Control) -> Dimensions:
    refuse_flames(system, "dimensions", control)
    found, known = survey(system, control), ceilings(system, control)
    request = Request(system, (_SIDE, _SIDE))
    try:
        picture, of_support = draw("plotkin", request, control), False
    except IFSError:
        picture, of_support = draw("power-domain", request, control), True
    if not (lit := picture.mass > 0).any():
        raise IFSError("nothing was drawn, so there are no boxes to count")
    return Dimensions(
        known.similarity,
        known.affinity,
        known.similar,
        _ACROSS,
        _box_counts(lit),
        of_support,
        known.ceiling,
        known.capped,
        (*[_UNFINISHED] * (not picture.complete), *filter(None, [found.left_out]), *found.notices),
    )


def _invariant_square(maps: Floats, near: View) -> View:
    """Around a disc that the maps send into itself; a segment if they keep to the x axis."""
    flat = not maps[:, [2, 5]].any()
    x, y = near.centre[0], 0.0 if flat else near.centre[1]
    moves = maps[:, :4].reshape(-1, 2, 2) @ [x, y] + maps[:, 4:] - [x, y]
    slack = rounding.EVALUATION * max(abs(x), abs(y), 1e-200)
    side = 2.001 * float(((np.hypot(*moves.T) + slack) / (1 - ratios(maps))).max())
    return View.around(x, y, side, 0.0 if flat else side)


def _collinear(maps: Floats) -> bool:
    """Whether a point of the attractor, and its images under one or two maps, lie on a line."""
    linear, shifts = maps[:, :4].reshape(-1, 2, 2), maps[:, 4:]
    first = int(ratios(maps).argmin())
    points = np.linalg.lstsq(np.eye(2) - linear[first], shifts[first], rcond=None)[0][None]
    for _ in range(2):
        points = np.vstack([points, *(points @ linear.transpose(0, 2, 1) + shifts[:, None])])
    # Each axis in its own units, so that a squashed attractor is not taken for a line.
    points = (points - points[0]) / np.maximum(np.abs(points).max(axis=0), 1e-300)
    return bool(np.linalg.svd(points, compute_uv=False)[1] <= 1e-15 * math.sqrt(len(points)))


def _radius(matrix: Floats, recurrent: bool) -> float:
    """Without transitions the matrix has rank one, and its trace is its spectral radius."""
    return float(np.abs(np.linalg.eigvals(matrix)).max() if recurrent else np.trace(matrix))


def _root(pressure: Callable[[float], float]) -> float | None:
    """Where a falling function comes down to 1, from above."""
    low, high = 0.0, 1.0
    while pressure(high) > 1:
        low, high = high, 2 * high
        if high > 1e4:
            return None
    for _ in range(52):
        middle = (low + high) / 2
        low, high = (middle, high) if pressure(middle) > 1 + rounding.PRESSURE else (low, middle)
    return high


def _affinity(system: System, allowed: Floats) -> float | None:
    """Falconer's singular value function, over words of one length: a bound, for any length."""
    # Areas multiply, so no word's ad - bc is taken. Logarithms keep tiny words from underflowing.
    sizes = np.maximum(ratios(system.coefficients), 1e-300)
    maps = system.coefficients * [1, 1, 1, 1, 0, 0] / sizes[:, None]
    factors = np.array([np.log(sizes), [_log_area(*row[:4]) for row in system.coefficients]])
    words, logs, first = maps, factors, np.arange(len(maps))
    last, length = first, 1
    while length <= 40 and allowed[last].sum() <= _MAX_WORDS:
        parent, last = np.nonzero(allowed[last])
        words, first = compose(maps[last], words[parent]), first[parent]
        logs, length = logs[:, parent] + factors[:, last], length + 1
    long, area = logs[0] + np.log(ratios(words) + rounding.word_ratio(length)), logs[1]

    def pressure(s: float) -> float:
        power = s * long if s <= 1 else (2 - s) * long + (s - 1) * area if s <= 2 else area * s / 2
        values = np.exp(np.minimum(power, 200))
        if not system.is_recurrent:
            return float(values.sum())
        sums = np.bincount(first * len(allowed) + last, values.clip(0, 1e100), allowed.size)
        return _radius(sums.reshape(allowed.shape) @ allowed, True)

    return _root(pressure)


def _log_area(a: float, b: float, c: float, d: float) -> float:
    """In exact arithmetic, since ad - bc cancels for a thin map."""
    area = abs(Fraction(a) * Fraction(d) - Fraction(b) * Fraction(c))
    return math.log(max(float(area), 1e-307)) if area else -math.inf


def _box_counts(lit: Mask) -> Integers:
    """The boxes divide the square around the lit pixels evenly."""
    rows, columns = (np.flatnonzero(lit.any(axis=axis)) for axis in (1, 0))
    lit = lit[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
    side, counts = max(*lit.shape, 1024), []
    for across in _ACROSS:
        edges, boxes = np.arange(across) * side // across, lit
        for axis in (0, 1):
            boxes = np.logical_or.reduceat(boxes, edges[edges < lit.shape[axis]], axis)
        counts.append(boxes.sum())
    return np.array(counts)
