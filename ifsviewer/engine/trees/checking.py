"""Checking an estimate against random orbits, whose points never go into the picture.

Two passes that share a bias agree with each other, so settling is not enough. The orbits run twice,
which shows their own noise, and are compared on the finest grid where that noise is small.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from ifsviewer.engine.clouds.stamping import Cut, stamp
from ifsviewer.engine.flames.chaos_game import play
from ifsviewer.engine.flames.histogram import Histogram
from ifsviewer.engine.formulas.program import program_of
from ifsviewer.engine.raster.request import Plan
from ifsviewer.engine.raster.sheets import Sheet, gather
from ifsviewer.engine.raster.variation import total_variation
from ifsviewer.engine.runtime.control import Control
from ifsviewer.engine.runtime.threads import side_by_side
from ifsviewer.engine.survey.survey import Survey
from ifsviewer.model.arrays import Floats
from ifsviewer.model.view import View

_SIDE = 256
_COARSEST = 16
_NOISE = 0.06
_POINTS = 2**19
_ENOUGH = 20_000
"""Points in the view, in each run."""
_SEEDS = 2**63, 2**63 + 1


class Check:
    """`witness(plan, seed)` leads random points through the tree, where orbits seldom go.

    A flame has none, and is checked against flam3's orbits.
    """

    def __init__(
        self,
        plan: Plan,
        survey: Survey,
        witness: Callable[[Plan, int], Cut] | None,
        control: Control,
        *,
        weighted: bool,
    ) -> None:
        self._weighted = weighted
        self.by_witness = False
        self._survey, self._witness, self._control = survey, witness, control.within(0, 0)
        self._blocks = [-(-side // _SIDE) for side in plan.size]
        width, height = (side // block for side, block in zip(plan.size, self._blocks, strict=True))
        view = plan.view
        right = view.xmin + view.width * (width * self._blocks[0] / plan.size[0])
        bottom = view.ymax - view.height * (height * self._blocks[1] / plan.size[1])
        self._plan = replace(
            plan,
            size=(width, height),
            view=View(view.xmin, right, bottom, view.ymax),
            colours=None,
            shading=None,
        )

    def change(self, before: Floats, after: Floats) -> float:
        """Between two coarsened pictures, on a grid on which their grain counts for little."""
        return total_variation(_halved(before), _halved(after))

    def random_change(self, before: float, after: float) -> float:
        """What `change` would be for a flame's random orbits, between these numbers of points."""
        return self.change(*self._runs) * math.sqrt(
            (1 / before - 1 / after) * self._flame_points / 2
        )

    @property
    def _flame_points(self) -> int:
        """Orbits that do not settle differ much from each other, so more of them are needed."""
        return _POINTS // 2 if self._survey.contracts else 2 * _POINTS

    def coarsened(self, mass: Floats) -> Floats:
        """On the finest grid that is compared."""
        (width, height), (across, down) = self._plan.size, self._blocks
        rows = mass[: height * down].reshape(height, down, -1).sum(axis=1)
        return np.asarray(
            rows[:, : width * across].reshape(height, width, across) @ np.ones(across)
        )

    def misfit(self, mass: Floats) -> float:
        """The share of the mass in the wrong place, beyond noise; NaN when it cannot be told.

        For a set, it is the share of the orbits' points that fall where nothing is lit.
        """
        picture = self.coarsened(mass)
        first, second = self._runs
        if not (first.any() and second.any()):
            return math.nan
        if not self._weighted:
            return float(_halved(first)[_halved(picture) == 0].sum() / first.sum())
        while (noise := total_variation(first, second) / 2) > _NOISE:
            if max(picture.shape) <= _COARSEST:
                return math.nan
            picture, first, second = map(_halved, (picture, first, second))
        return math.sqrt(max(total_variation(picture, (first + second) / 2) ** 2 - noise**2, 0))

    @cached_property
    def _runs(self) -> list[Floats]:
        system, workers = self._plan.system, min(self._plan.workers, len(_SEEDS))
        if self._witness is None:
            return side_by_side(self._run_flame, _SEEDS, workers)
        points = (
            _POINTS if system.is_affine else int(_POINTS / 2 / math.sqrt(program_of(system).effort))
        )
        early = side_by_side(partial(self._run, points), _SEEDS[:workers], workers)
        shortfall = _ENOUGH / max(early[0].sum() * points, 1)
        if shortfall > 16:
            plan, self.by_witness = self._plan, True
            return [stamp(self._witness(plan, seed), plan, self._control).mass for seed in _SEEDS]
        if shortfall > 1:
            early, points = [], int(points * shortfall)
        return early + side_by_side(partial(self._run, points), _SEEDS[len(early) :], workers)

    def _run_flame(self, seed: int) -> Floats:
        plan = replace(self._plan, seed=seed, shading=None, progressive=False)
        histogram = Histogram(plan)
        return histogram.picture(max(play(plan, self._flame_points, histogram, self._control)))[0]

    def _run(self, points: int, seed: int) -> Floats:
        plan, sheet = self._plan, Sheet(self._plan, np.uint32)
        orbits = self._survey.settled_orbits(plan.system, seed, plan.pixel / 4, self._control)
        for done in range(0, points, 2**16):
            self._control.check()
            orbits.plot(min(2**16, points - done), sheet)
        return gather([sheet], 1 / points)[0]


def _halved(picture: Floats) -> Floats:
    for axis, side in enumerate(picture.shape):
        picture = np.add.reduceat(picture, np.arange(0, side, 2), axis)
    return picture
