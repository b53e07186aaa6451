"""How far an attractor reaches. Orbits seldom visit a thin tip, so tips are chased instead."""

import math
from typing import NamedTuple

import numpy as np

from ifsviewer.engine.formulas.program import no_code, program_of
from ifsviewer.engine.survey import extent_kernels
from ifsviewer.engine.survey.extent_kernels import DIRECTIONS, Maps
from ifsviewer.engine.survey.pilot_run import PilotRun
from ifsviewer.model.arrays import Floats
from ifsviewer.model.system import System
from ifsviewer.model.view import View

_ROUNDS, _STRIDE = 160, 3
_WIDEST = 20
"""Times the pilot run's box. Any wider, and the picture would shrink to a speck."""
_MAP_CALLS = 1500


class Extent(NamedTuple):
    box: View
    """Around points of the attractor."""
    whole: bool
    """Whether it had stopped growing."""


def extent(system: System, pilot: PilotRun) -> Extent:
    """Apply every map to the outermost points, again and again."""
    maps, size = _maps_of(system), pilot.box.diagonal
    code = no_code() if system.is_affine else program_of(system).code()
    # A map may send inner points outwards, so the first round has a sample of them too.
    ends = [pick(v) for v in (pilot.xs, pilot.ys) for pick in (np.argmin, np.argmax)]
    kept = np.append(np.arange(0, len(pilot.xs), 29), ends)
    points = np.column_stack([pilot.xs[kept], pilot.ys[kept], maps.states[pilot.chosen[kept]]])
    tips = np.full((len(maps.allowed), DIRECTIONS, 3), -np.inf)
    most = min(_ROUNDS, max(3 * _STRIDE, _MAP_CALLS // int(np.count_nonzero(system.probabilities))))
    reaches: list[float] = []
    for turn in range(1 + math.ceil((most - 1) / _STRIDE)):
        extent_kernels.push_out(code, maps, points, _STRIDE if turn else 0, tips)
        points, box = points[:0], _box(tips)
        reaches.append(box.width + box.height)
        if reaches[-1] > 2 * _WIDEST * size:
            break
        if _has_stopped(reaches):
            return Extent(box, box.diagonal <= _WIDEST * size)
    return Extent(box, False)


def _maps_of(system: System) -> Maps:
    count, used = len(system.maps), system.probabilities > 0
    coefficients = system.coefficients if system.is_affine else np.zeros((0, 6))
    if system.is_recurrent:
        return Maps(coefficients, np.arange(count, dtype=np.int64), system.chain.forward * used)
    return Maps(coefficients, np.zeros(count, dtype=np.int64), used[None].astype(np.float64))


def _box(tips: Floats) -> View:
    xs, ys, _ = zip(*tips[tips[..., 2] > -np.inf].tolist(), strict=True)
    return View(min(xs), max(xs), min(ys), max(ys))


def _has_stopped(reaches: list[float]) -> bool:
    """Whether the gains, summed on as a geometric series, would add under a hundredth."""
    if len(reaches) < 3:
        return False
    before, gain = reaches[-2] - reaches[-3], reaches[-1] - reaches[-2]
    return gain <= 1e-9 * reaches[-1] or gain * before < 0.01 * reaches[-1] * (before - gain)
