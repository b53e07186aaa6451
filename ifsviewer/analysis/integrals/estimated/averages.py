"""Elton's time average over random orbits, with an error bar only where it can be believed."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ifsviewer.engine.orbits.orbits import Orbits
from ifsviewer.engine.runtime.control import Control
from ifsviewer.engine.survey.survey import MOST_BURN_IN, Survey
from ifsviewer.model.arrays import Floats, Mask
from ifsviewer.model.system import System

Function = Callable[[Floats, Floats], Floats]
"""From n points to values of shape (parts, n)."""
CHECK_SEED = 2**63 + 2
_ORBITS = 256
_TAIL = 500
_LEAST_INDEX = 2.5
"""Below a tail index of 2 the variance is infinite, and the index is itself estimated."""
_MOST_SKEW = 2.0
_LEAST_USES = 30


@dataclass(frozen=True, eq=False)
class Sample:
    """Each array has an entry for each part."""

    points: int
    means: Floats
    errors: Floats
    """1.97 standard errors of the orbits' means: a 95% bar where there is no doubt."""
    indices: Floats
    """Hill's estimate of a, where the chance of a size above t falls as t^-a."""
    doubts: list[str]
    """Why the error is no error bar; empty where it is one."""

    def refutes(self, values: Floats, slack: Floats | float) -> Mask:
        """By four standard errors. Where the bar is in doubt, only by far more."""
        widths = np.where([bool(doubt) for doubt in self.doubts], 10, 2) * self.errors
        return np.asarray(np.abs(values - self.means) > widths + slack + 1e-9 * np.abs(self.means))


def settled_orbits(system: System, found: Survey, control: Control, seed: int = 0) -> Orbits:
    orbits = found.orbits(system, seed, 0, _ORBITS)
    for _ in range(0, found.burn_in(found.view.diagonal * 1e-9), 64):
        control.check()
        orbits.skip(64)
    return orbits


def samples(
    system: System, found: Survey, function: Function, points: int, control: Control, seed: int
) -> Iterator[Sample]:
    """After ever more points. Those of one orbit are correlated, so orbits are the units."""
    orbits = settled_orbits(system, found, control, seed)
    parts = len(function(np.zeros(1), np.zeros(1)))
    totals, counts = np.zeros((parts, _ORBITS)), np.zeros(_ORBITS)
    largest, centre, early = np.zeros((parts, 0)), None, None
    done, due, wanted = 0, 1, math.ceil(points / _ORBITS)
    while done < wanted:
        control.progress(done / wanted)
        steps = min(due - done, wanted - done, 256)
        xs, ys, _ = orbits.take(steps)
        with np.errstate(all="ignore"):
            values = function(xs.ravel(), ys.ravel()).reshape(parts, steps, _ORBITS)
        kept = (np.abs(values) < 1e140).all(axis=0) & ~np.isnan(xs)
        totals, counts = totals + np.where(kept, values, 0).sum(axis=1), counts + kept.sum(axis=0)
        if kept.any():
            centre = np.median(values[:, kept], axis=1)[:, None] if centre is None else centre
            largest = largest_of(largest, values[:, kept] - centre)
        done += steps
        if done in (due, wanted) and counts.any():
            alive = counts > 0
            means = totals / np.maximum(counts, 1)
            drift = (means - (means if early is None else early))[:, alive]
            indices = tail_indices(largest, done * _ORBITS)
            general = _doubt_of_orbits(system, found, done * _ORBITS, counts.sum())
            yield Sample(
                done * _ORBITS,
                totals.sum(axis=1) / counts.sum(),
                1.97 * _standard_error(means[:, alive]),
                indices,
                [
                    general or doubt_of(*row)
                    for row in zip(means[:, alive], drift, indices, strict=True)
                ],
            )
            early = means if 8 * done <= wanted else early
        due *= 2 if done == due else 1


def _standard_error(means: Floats) -> Floats:
    return np.asarray(np.sqrt(means.var(axis=-1) / max(means.shape[-1] - 1, 1)))


def largest_of(known: Floats, values: Floats) -> Floats:
    """For each part, the sizes that `tail_indices` needs, out of those known and more values."""
    sizes = np.hstack([known, np.abs(values)])
    return np.partition(sizes, -_TAIL, axis=1)[:, -_TAIL:] if sizes.shape[1] > _TAIL else sizes


def tail_indices(largest: Floats, points: int) -> Floats:
    top = np.sort(largest, axis=1)[:, -max(points // 20, 2) :]
    with np.errstate(all="ignore"):
        spread = np.log(top / top[:, :1]).mean(axis=1)
        return np.where(top[:, -1] > 0, np.nan_to_num(1 / spread, nan=0, posinf=np.inf), np.inf)


def _doubt_of_orbits(system: System, found: Survey, points: int, kept: float) -> str:
    chances = system.probabilities
    if not found.contracts:
        return "the orbits do not forget where they started"
    if (
        found.too_slow
        or min(found.rate, found.exponent if found.exponent > -math.inf else 0) * MOST_BURN_IN > -7
    ):
        return "the orbits forget their start too slowly"
    if chances[chances > 0].min() * points < _LEAST_USES:
        return "a rare map was hardly ever chosen"
    return "some values were undefined or too large" if kept < 0.9999 * points else ""


def doubt_of(means: Floats, drift: Floats, index: float) -> str:
    """The bar rests on the orbits' means being near to normal, and on their having settled."""
    spread = means.std()
    if spread <= 1e-13 * np.abs(means).max():
        return "every orbit gave the same value, so rare ones would not show"
    if index < _LEAST_INDEX or abs((((means - means.mean()) / spread) ** 3).mean()) > _MOST_SKEW:
        return "a few rare, large values rule the average"
    if abs(drift.mean()) > 4 * _standard_error(drift):
        return "the average was still drifting"
    return ""
