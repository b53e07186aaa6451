"""Integrals with no proof: by the transfer operator, and checked against random orbits."""

import math
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ifsviewer.analysis.integrals.estimated.averages import CHECK_SEED, Function, Sample, samples
from ifsviewer.analysis.integrals.transfer import WORK, PointMeasure
from ifsviewer.engine.clouds import member_kernels
from ifsviewer.engine.runtime.compiler import prepare
from ifsviewer.engine.runtime.control import Control
from ifsviewer.engine.survey.survey import Survey
from ifsviewer.model.arrays import Floats, Mask
from ifsviewer.model.system import System

_CHECK_POINTS = 2**19
_MOST_MEMBERS = 2**18


@dataclass(frozen=True, eq=False)
class Estimate:
    points: int
    sums: Floats
    """Shape (maps, parts)."""
    changes: Floats
    """For each part, how much the last refinements differ."""
    check: Sample

    @property
    def refuted(self) -> Mask:
        return self.check.refutes(self.sums.sum(axis=0), self.changes)


def estimates(
    system: System, found: Survey, function: Function, control: Control
) -> Iterator[Estimate]:
    """Ever finer. Centroids converge faster, but give way to members if they go astray."""
    run = samples(system, found, function, _CHECK_POINTS, control.within(0, 0), CHECK_SEED)
    check = deque(run, maxlen=1)
    if not check:
        return
    for method in (_by_centroids, _by_members):
        totals: list[Floats] = []
        for points, sums in method(system, found, function, control):
            if sums is None:
                break
            totals.append(sums.sum(axis=0))
            with np.errstate(invalid="ignore"):
                steps = np.abs(np.diff(totals[-3:], axis=0))
            changes = steps.max(axis=0) if len(totals) > 2 else np.full(sums.shape[1], math.inf)
            estimate = Estimate(points, sums, changes, check[0])
            believed = np.array([not doubt for doubt in check[0].doubts])
            astray = (estimate.refuted & believed) | np.isnan(totals[-1])
            if method is _by_centroids and astray.any():
                break
            yield estimate
        else:
            return


def cover(system: System, found: Survey, control: Control) -> Floats:
    """Small boxes round points from all over the attractor, its faint parts too."""
    prepare(member_kernels, control=control)
    measure = PointMeasure(system, _start(system, found))
    for _ in range(40):
        control.check()
        measure.thin(found.view, 4096)
    xs, ys = measure.places
    side = found.view.diagonal / 64
    return np.array([xs - side, xs + side, ys - side, ys + side])


def _start(system: System, found: Survey) -> tuple[float, float]:
    orbit = found.orbits(system, 0, 0, 1)
    orbit.skip(min(4 * found.burn_in(found.view.diagonal * 1e-6), 80_000))
    xs, ys, _ = orbit.take(8)
    return next(
        ((x, y) for x, y in zip(xs.flat, ys.flat, strict=True) if math.isfinite(x)), found.start
    )


def _by_centroids(
    system: System, found: Survey, function: Function, control: Control
) -> Iterator[tuple[int, Floats | None]]:
    """None for the sums once a centroid in a hole has been thrown clear of a bounded attractor."""
    view = found.view
    measure, cell = PointMeasure(system, _start(system, found)), view.diagonal / 16
    steps = 200 if found.left_out else min(found.burn_in(cell / 1000), 400)
    while measure.affordable and cell > 1e-9 * view.diagonal:
        before = measure.points
        for _ in range(steps):
            control.progress(measure.work / WORK)
            if measure.affordable:
                measure.step(cell, view if found.left_out else None)
            if not found.left_out and measure.reach(view.centre) > 0.75 * view.diagonal:
                yield measure.points, None
        yield measure.points, measure.sums(function)
        cell /= 4 if measure.points < 3 * before else 2
        steps = min(max(found.burn_in(found.box.diagonal / 4), 4), 60)


def _by_members(
    system: System, found: Survey, function: Function, control: Control
) -> Iterator[tuple[int, Floats | None]]:
    """Thinning adds noise but no bias, so the sums are averaged over the later steps."""
    prepare(member_kernels, control=control)
    measure, members = PointMeasure(system, _start(system, found)), 2**10
    steps = min(max(found.burn_in(found.view.diagonal / 1e4), 32), 1000)
    while measure.affordable and members <= min(_MOST_MEMBERS, 2**21 / len(system.maps)):
        sums = []
        for step in range(steps):
            control.progress(measure.work / WORK)
            measure.thin(found.view, members)
            if step >= steps / 2 or not measure.affordable:
                sums.append(measure.sums(function))
            if not measure.affordable:
                break
        yield measure.points, np.mean(sums, axis=0)
        members, steps = members * 4, 24
