"""Proved bounds on an integral, for a formula system on a space that it maps into itself."""

import math
from collections.abc import Iterator

import numpy as np

from ifsviewer.analysis.integrals.domains import Core
from ifsviewer.analysis.integrals.integrands import Formula, Integrand
from ifsviewer.analysis.integrals.proved.tree_sums import Sums
from ifsviewer.analysis.integrals.transfer import WORK, PointMeasure, cell_groups
from ifsviewer.engine.formulas.enclosures import cells_of, enclosures
from ifsviewer.engine.formulas.intervals import magnitude
from ifsviewer.engine.raster import rounding
from ifsviewer.engine.runtime.control import Control
from ifsviewer.engine.survey.invariant_box import InvariantBox
from ifsviewer.model.algebra import CONTRACTING
from ifsviewer.model.arrays import Floats
from ifsviewer.model.branching import Branching
from ifsviewer.model.system import System

_MAX_BOXES = 300_000
_MAX_LEVELS = 3000
"""The slack of Lemma 17 is derived for this many."""
_ROOT_TWO = 1.415
"""Rounded up. The mixed derivative comes twice in the curvature of Lemma 16."""


def smooth_sums(
    system: System, space: InvariantBox, formula: Formula, control: Control
) -> Iterator[Sums]:
    """The transfer operator on points, with the error of every merge bounded (Lemma 16).

    A merge moves mass to its centroid, so it changes the integral of T^n f by at most half that
    function's curvature times the variance. Slope and curvature both die away with n.
    """
    measure, cells = PointMeasure(system, space.box.centre, space.box), cells_of(space.box, 1024)
    shares, used = measure.branching.shares, measure.branching.used
    bends = [
        math.inf if system.pieces else part.curvature(cells, space.flat).max()
        for part in enclosures(system)
    ]
    shrink, squeeze, twist = (
        float((shares[:, used] @ np.minimum(factors, 1e100)[used]).max())
        for factors in (space.ratios, space.ratios**2, np.array(bends))
    )
    sizes = magnitude(formula.derivatives(cells))
    if space.flat:
        sizes[[1, 3, 4]] = 0
    slope = float(np.hypot(*sizes[:2]).max())
    curve = float(
        np.nan_to_num(
            np.hypot(np.hypot(sizes[2], sizes[4]), _ROOT_TWO * sizes[3]), nan=math.inf
        ).max()
    )
    if shrink >= CONTRACTING or not math.isfinite(slope):
        return
    reach, size = max(map(abs, space.box)), float(magnitude(formula.bounds(cells)).max())
    slopes, curves, merges, cell = (
        [slope],
        [curve],
        [(space.box.diagonal, math.inf)],
        space.box.diagonal / 8,
    )
    while measure.affordable and len(merges) < 2000 and cell > 1e-9 * space.box.diagonal:
        control.progress(measure.work / WORK)
        curves.append(squeeze * curves[-1] + twist * slopes[-1])
        slopes.append(shrink * slopes[-1])
        errors = [
            min(
                slopes[age] * moved,
                curves[age] * variance / 2 if 0 < variance < math.inf else math.inf,
            )
            for age, (moved, variance) in enumerate(reversed(merges), 1)
        ]
        value = measure.sums(formula.values).sum(axis=0)
        error = sum(errors) + rounding.transfer_sum(slope, reach, shrink, size, measure.crowd)
        yield Sums(measure.points, value - error, value + error)
        if errors[0] > 0.4 * (1 - shrink) * sum(errors):
            cell /= 1.6
        moved_squared = measure.step(cell)
        merges.append((math.sqrt(moved_squared), moved_squared))


def box_sums(
    system: System, space: InvariantBox, integrand: Integrand, control: Control
) -> Iterator[Sums]:
    """Edalat's sums: the space's images level by level, with boxes that nearly agree joined.

    See Lemma 17.
    """
    branching, parts = Branching.of_measure(system), enclosures(system)
    used, fence = np.flatnonzero(branching.used).tolist(), space.box
    boxes, cell, work = (
        [np.array([*fence, 1.0])[:, None]] * branching.states,
        fence.diagonal / 2**30,
        0.0,
    )
    core = Core(system, fence, control)
    for _ in range(_MAX_LEVELS):
        control.progress(work / (20 * _MAX_BOXES))
        images = {}
        for index in used:
            source = boxes[branching.after[index]]
            image = parts[index].image(source[:4])
            low, high = np.array([fence[::2], fence[1::2]])[..., None]
            image[::2], image[1::2] = (
                np.fmin(np.fmax(image[::2], low), high),
                np.fmax(np.fmin(image[1::2], high), low),
            )
            images[index] = np.vstack([image, source[4]])
        levels = [
            np.hstack([images[i] * [[1], [1], [1], [1], [row[i]]] for i in used if row[i]])
            for row in branching.shares
        ]
        whole = levels.pop()
        bounds = integrand.bounds(whole[:4])
        if isinstance(integrand, Formula):
            bounds[..., integrand.domain.doubtful(whole[:4], core)] = np.nan
        bounds = np.where(np.isfinite(bounds), bounds, [[-np.inf], [np.inf]])
        work += whole.shape[1] * branching.states + 2000
        masses = whole[4].clip(rounding.LEAST_MASS)
        sums, slack = bounds @ masses, rounding.box_sum(work) * magnitude(bounds) @ masses
        yield Sums(whole.shape[1], sums[:, 0] - slack, sums[:, 1] + slack)
        if work > 20 * _MAX_BOXES:
            return
        room = _MAX_BOXES / (len(used) * branching.states)
        boxes = [_joined(level, cell) for level in levels]
        while max(level.shape[1] for level in boxes) > room:
            control.check()
            cell *= 4
            boxes = [_joined(level, cell) for level in boxes]


def _joined(boxes: Floats, cell: float) -> Floats:
    """Boxes whose sides fall in the same cells give way to one that holds them all."""
    low, high = (cell_groups(boxes[k], boxes[k + 2], cell).astype(np.float64) for k in (0, 1))
    groups = cell_groups(low, high, 1)
    joined = np.tile([[np.inf], [-np.inf]], (2, groups.max() + 1))
    for side in range(4):
        (np.maximum if side % 2 else np.minimum).at(joined[side], groups, boxes[side])
    return np.vstack([joined, np.bincount(groups, boxes[4])])
