"""Means over what a flame plots: after its final map, and weighted by opacity."""

import math
from collections.abc import Iterator

import numpy as np

from ifsviewer.analysis.integrals.domains import Undefined
from ifsviewer.analysis.integrals.estimated.averages import (
    CHECK_SEED,
    Function,
    Sample,
    doubt_of,
    largest_of,
    tail_indices,
)
from ifsviewer.analysis.integrals.integral import Integral, number_of, number_text
from ifsviewer.analysis.integrals.integrands import Integrand
from ifsviewer.engine.flames.swarm import Swarm
from ifsviewer.engine.runtime.control import Control
from ifsviewer.engine.survey.survey import Survey
from ifsviewer.model.errors import IFSError
from ifsviewer.model.system import System

POINTS = 2**21
OF_THE_PLOT = (
    "For a flame, means are over the plotted points: after the final map, and weighted by opacity."
)
_GROUPS, _LANES, _BURN_IN = 128, 32, 400
_BATCH = 2**14


def plotted_sample(
    system: System, found: Survey, function: Function, points: int, control: Control, seed: int
) -> Sample:
    """Points of one orbit are correlated, so independent groups of orbits are the units."""
    if not found.contracts:
        raise IFSError("this flame's orbits do not seem to settle, so it has no one measure")
    parts, each = len(function(np.zeros(1), np.zeros(1))), math.ceil(points / _GROUPS)
    totals, masses = np.zeros((parts, _GROUPS)), np.zeros(_GROUPS)
    largest, lost = np.zeros((parts, 0)), 0.0
    for group in range(_GROUPS):
        swarm = Swarm.of_orbits(system, _LANES, seed, group)
        swarm.step(_BURN_IN)
        for done in range(0, each, _BATCH):
            control.progress((group + done / each) / _GROUPS)
            xs, ys, weights = swarm.take(min(_BATCH, each - done))
            with np.errstate(all="ignore"):
                values = function(xs, ys)
            kept = (np.abs(values) < 1e140).all(axis=0) & (weights > 0)
            values, lost = values[:, kept], lost + weights[~kept].sum()
            totals[:, group] += values @ weights[kept]
            masses[group] += weights[kept].sum()
            largest = largest_of(largest, values)
    if lost > 1e-4 * masses.sum():
        raise Undefined
    if not masses.any():
        raise IFSError("this flame plots nothing, as its maps are transparent")
    means = totals.sum(axis=1) / masses.sum()
    # The error of a ratio of two sums, to first order.
    groups = means[:, None] + (totals - means[:, None] * masses) / masses.mean()
    indices = tail_indices(largest, each * _GROUPS)
    return Sample(
        each * _GROUPS,
        means,
        1.98 * groups.std(axis=1, ddof=1) / math.sqrt(_GROUPS),
        indices,
        [doubt_of(row, np.zeros(2), index) for row, index in zip(groups, indices, strict=True)],
    )


def plotted_integrals(
    system: System, found: Survey, integrand: Integrand, accuracy: float, control: Control
) -> Iterator[Integral]:
    sample = plotted_sample(system, found, integrand.values, POINTS, control, CHECK_SEED)
    reach = np.array([-1e300, 1e300] * 2 if found.left_out else found.view)[:, None]
    finite = bool((np.abs(integrand.bounds(reach)) < 1e140).all())
    value, error = number_of(sample.means), float(sample.errors.max())
    doubt = sample.doubts[int(sample.errors.argmax())]
    notice = "An estimate from random orbits: no bound is proved here. "
    if not finite:
        about = number_text(value, error or 1e-6)
        notice += f"The mean is not shown finite. If it is finite, it is about {about}."
    elif doubt:
        notice += f"It has no error bar: {doubt}."
    done = finite and not doubt and error <= accuracy
    notices = notice.strip(), OF_THE_PLOT, *found.notices
    facts = "random orbits", sample.points, done, notices, finite or None
    yield Integral(value, None, None, *facts, error=None if doubt or not finite else error)
