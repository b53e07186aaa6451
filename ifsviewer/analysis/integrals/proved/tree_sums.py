"""Lower and upper sums over the tree of an affine system (Edalat 5; Lemma 15).

Each piece's mean and covariance are known exactly, so by Taylor's theorem the gap between the
sums falls as the cube of the pieces' size wherever the formula is smooth.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ifsviewer.analysis.integrals.domains import Core
from ifsviewer.analysis.integrals.integrands import Formula, Integrand
from ifsviewer.analysis.integrals.proved.affine_moments import exact_moments
from ifsviewer.engine.formulas.intervals import magnitude
from ifsviewer.engine.raster import rounding
from ifsviewer.engine.runtime.control import Control
from ifsviewer.engine.survey.hull import Hull
from ifsviewer.engine.survey.survey import Survey
from ifsviewer.model.algebra import compose
from ifsviewer.model.arrays import Floats, Mask
from ifsviewer.model.branching import Branching
from ifsviewer.model.system import System

_MAX_LEAVES = 1_200_000
_MAX_DEPTH = 400
"""The slack of Lemma 15 is derived for this many levels."""
_MASS, _STATE, _SUMS = 6, 7, 8
_BATCH = 8192


class Sums(NamedTuple):
    pieces: int
    lower: Floats
    upper: Floats


def tree_sums(
    system: System, survey: Survey, integrand: Integrand, control: Control
) -> Iterator[Sums]:
    """Ever closer sums, until the budget ends. The pieces with the widest gaps are split."""
    assert survey.hull is not None
    branching = Branching.of_measure(system)
    pieces = _Pieces(system, survey, survey.hull, integrand, control)
    leaves = np.zeros((1, _SUMS + 2 * integrand.parts))
    leaves[0, :_SUMS] = 1, 0, 0, 1, 0, 0, 1, branching.states
    pieces.fill(leaves)
    budget, unbounded = _MAX_LEAVES / math.sqrt(integrand.effort), 0
    for _ in range(_MAX_DEPTH):
        # numpy adds pairwise only along a contiguous axis, and the slack counts on it.
        lower, upper = (np.ascontiguousarray(leaves[:, _SUMS + end :: 2].T) for end in (0, 1))
        gaps = (upper - lower).max(axis=0)
        slack = rounding.TREE_SUM * np.maximum(-lower, upper).sum(axis=1)
        yield Sums(len(leaves), lower.sum(axis=1) - slack, upper.sum(axis=1) + slack)
        unbounded += math.isinf(gaps.max())
        room = int(min(budget - len(leaves), budget / 4) / len(system.maps))
        if room < len(leaves) / (40 * len(system.maps)) + 1 or unbounded > 60 or not gaps.any():
            return
        chosen = _widest(gaps, room)
        parent, index = np.nonzero(branching.shares[leaves[chosen, _STATE].astype(int)] > 0)
        children = leaves[chosen][parent]
        children[:, :6] = compose(children, system.coefficients[index])
        children[:, _MASS] *= branching.shares[children[:, _STATE].astype(int), index]
        children[:, _MASS], children[:, _STATE] = (
            children[:, _MASS].clip(rounding.LEAST_MASS),
            branching.after[index],
        )
        for start in range(0, len(children), _BATCH):
            control.progress((len(leaves) + start) / budget)
            pieces.fill(children[start : start + _BATCH])
        leaves = np.concatenate([leaves[~chosen], children])


def _widest(gaps: Floats, most: int) -> Mask:
    chosen = gaps >= min(gaps.mean(), gaps.max()) * 0.8
    if chosen.sum() > most:
        chosen[:] = False
        chosen[np.argpartition(-gaps, most)[:most]] = True
    return np.asarray(chosen)


class _Pieces:
    def __init__(
        self, system: System, survey: Survey, hull: Hull, integrand: Integrand, control: Control
    ) -> None:
        self._core = Core(system, hull.box, control)
        self._hull, self._integrand = hull, integrand
        self._reach = hull.reach
        self._rounding = rounding.branch_in_plane(hull.reach, hull.growth, hull.norm_sum)
        self._moments = exact_moments(system, 2, survey) if isinstance(integrand, Formula) else None

    def fill(self, nodes: Floats) -> None:
        """Write each node's share of the two sums."""
        boxes = self._boxes(nodes)
        bounds = self._integrand.bounds(boxes)
        with np.errstate(all="ignore"):
            if isinstance(self._integrand, Formula):
                if self._moments is not None:
                    low, high = self._taylor(nodes, boxes, self._integrand)
                    bounds[:, 0], bounds[:, 1] = (
                        np.fmax(bounds[:, 0], low),
                        np.fmin(bounds[:, 1], high),
                    )
                bounds[..., self._integrand.domain.doubtful(boxes, self._core)] = np.nan
            bounds = np.where(np.isfinite(bounds), bounds, [[-np.inf], [np.inf]])
        nodes[:, _SUMS:] = bounds.reshape(-1, len(nodes)).T * nodes[:, _MASS, None]

    def _boxes(self, nodes: Floats) -> Floats:
        box, sides = self._hull.box, []
        for p, q, shift in (nodes.T[[0, 1, 4]], nodes.T[[2, 3, 5]]):
            centre = p * box.centre[0] + q * box.centre[1] + shift
            reach = np.minimum(
                (abs(p) * box.width + abs(q) * box.height) / 2, np.hypot(p, q) * self._hull.radius
            )
            sides += [centre - reach - self._rounding, centre + reach + self._rounding]
        return np.array(sides)

    def _taylor(self, nodes: Floats, boxes: Floats, formula: Formula) -> tuple[Floats, Floats]:
        """About the piece's mean, where the linear term averages to nothing."""
        assert self._moments is not None
        _, x, y, xx, xy, yy = self._moments.by_state[nodes[:, _STATE].astype(int)].T
        xx, xy, yy = xx - x * x, xy - x * y, yy - y * y
        a, b, c, d, e, f = nodes[:, :6].T
        uu, vv = (
            np.maximum(p * p * xx + 2 * p * q * xy + q * q * yy, 0) for p, q in ((a, b), (c, d))
        )
        uv = a * c * xx + (a * d + b * c) * xy + b * d * yy
        errors, size = self._moments.errors.max(axis=0), abs(a) + abs(b) + abs(c) + abs(d)
        drift = errors[1:3].max() * size + self._rounding
        blur = (
            errors[3:].max() + 3 * self._reach * errors[1:3].max()
        ) * size**2 + 4 * drift * size * self._reach
        u, v = a * x + b * y + e, c * x + d * y + f
        at_mean, slopes = formula.bounds(np.array([u, u, v, v])), formula.derivatives(boxes)
        middle, spread = slopes.mean(axis=2), (slopes[:, :, 1] - slopes[:, :, 0]) / 2
        su, sv = np.sqrt(uu + blur), np.sqrt(vv + blur)
        first = spread[0] * su + spread[1] * sv
        bend = (middle[2] * uu + 2 * middle[3] * uv + middle[4] * vv) / 2
        second = (spread[2] * su * su + 2 * spread[3] * su * sv + spread[4] * sv * sv) / 2
        second += blur * magnitude(slopes[2:]).sum(axis=0)
        slack = drift * magnitude(slopes[:2]).sum(axis=0)
        low = at_mean[:, 0] + np.fmax(-first, bend - second) - slack
        return low, at_mean[:, 1] + np.fmin(first, bend + second) + slack
