"""Choosing the leaves of an affine system's tree."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from types import ModuleType
from typing import ClassVar

import numpy as np

from ifsviewer.engine.clouds import blob_kernels, merge_kernels, spread_kernels, stamp_kernels
from ifsviewer.engine.clouds.clouds import Cloud, Rack
from ifsviewer.engine.clouds.members import orbit_clouds
from ifsviewer.engine.clouds.sampling import SAMPLED
from ifsviewer.engine.clouds.shading import Shader
from ifsviewer.engine.clouds.stamping import Cut, cut_of, point_budget, rounding_error
from ifsviewer.engine.orbits import orbit_kernels
from ifsviewer.engine.raster.dye import dye_for
from ifsviewer.engine.raster.request import Plan
from ifsviewer.engine.runtime.control import Control
from ifsviewer.engine.survey.survey import Survey
from ifsviewer.engine.trees.affine import tree_kernels
from ifsviewer.engine.trees.affine.ladder import AffineLadder
from ifsviewer.engine.trees.affine.refining import Refiner
from ifsviewer.engine.trees.affine.tree import AffineTree
from ifsviewer.model.arrays import Floats
from ifsviewer.model.branching import Branching

_LEAVES = 2000
"""With more leaves than this, a finer cloud saves more than it costs."""
_EFFORT, _DEAR = 40, 150
_BLOB_LEAVES, _CELLS_A_PIXEL = 70, 2
_DENSITY, _SHARES = 1.1, (0.4, 0.7)
_LEAST = 1.5
"""Points a pixel that a proved picture is worth, however few would meet the tolerance."""
_PREVIEW = 1_000_000
_WITNESS_CLOUD, _WITNESS_POINTS = 1024, 8e6


class AffineCutter:
    kernels: ClassVar[Sequence[ModuleType]] = (tree_kernels, stamp_kernels, merge_kernels)
    estimate_kernels: ClassVar[Sequence[ModuleType]] = (blob_kernels, spread_kernels, orbit_kernels)

    def __init__(self, plan: Plan, survey: Survey, control: Control, *, weighted: bool) -> None:
        self._plan, self._survey, self._control, self._weighted = plan, survey, control, weighted
        system, hull = plan.system, survey.hull if weighted else survey.set_hull
        branching = Branching.of_measure(system) if weighted else Branching.of_set(system)
        self._ladder = ladder = AffineLadder(system.coefficients, branching, hull, survey, control)
        while not ladder.proved and ladder.across < 32:
            ladder.grow_merged()
        self._drift = rounding_error(plan, hull)
        dyed = ladder.tree.dyed(dye_for(plan))
        self._whole = dyed.on_screen(plan.to_pixels, plan.size, self._drift)
        self._shader = Shader(plan, survey, branching)

    @property
    def budget(self) -> float:
        return point_budget(self._plan) / 2

    @cached_property
    def _tree(self) -> AffineTree:
        return self._whole.localised(self._control)

    def rough(self) -> Cut | None:
        if not self._weighted:
            return None
        plan, ladder, tree = self._plan, self._ladder, self._tree
        while ladder.proved and ladder.across < 64 and ladder.grow_proved(_EFFORT / 4):
            pass
        if ladder.proved and not tree.sampled and not plan.draft:
            facts, most = ladder.rack.facts, _PREVIEW * (1 if plan.tinted else 4)
            if tree.cut(facts, plan.tolerance, limit=4 * _LEAVES, points=most) is not None:
                return None
        if ladder.across == 4:
            ladder.grow_merged()
        points = min(_PREVIEW, 1e5 + 2 * plan.size[0] * plan.size[1])
        leaves = tree.cut_to_points(ladder.rack, points, limit=2**14)
        return cut_of(leaves, ladder.rack, plan, shader=self._shader)

    def proved(self) -> Cut | None:
        if not self._ladder.proved:
            return None
        found = self._for_measure() if self._weighted else (self._for_set(), 0.0)
        leaves, drift = found[0], self._drift + found[1]
        if leaves is None:
            return None
        method = f"IFS tree with stamped {'clouds' if self._weighted else 'point sets'}"
        cut = cut_of(leaves, self._ladder.rack, self._plan, drift, shader=self._shader)
        return replace(cut, method=method)

    def estimated(self, points: float) -> Cut:
        ladder, tree = self._ladder, replace(self._tree, for_blobs=self._weighted)
        states, roots = tree.branching.states, len(tree.roots)
        if self._weighted:
            while ladder.across < 32:
                ladder.grow_merged()
            points *= self._lit_share
            # Merging undoes overlap, so a large cloud and few leaves beat the reverse.
            finest = _CELLS_A_PIXEL * 2 * ladder.disc[2] / self._plan.pixel / self._plan.tolerance
            ladder.grow_blobs(points * states / max(_BLOB_LEAVES, 2 * roots), max(finest, 256))
        else:
            while ladder.can_grow and ladder.points / states * max(_LEAVES / 2, 2 * roots) < points:
                ladder.grow_merged()
        leaves = tree.cut_joining(ladder.rack, points, by_map=bool(self._plan.colours))
        cut = cut_of(leaves, ladder.rack, self._plan, spread=self._weighted, shader=self._shader)
        return replace(
            cut,
            settled=ladder.settled,
            notices=(SAMPLED,) if tree.sampled else (),
            method="merged Markov iteration",
        )

    @cached_property
    def _lit_share(self) -> float:
        """Work goes by the pixels that the attractor covers, as a coarse cloud shows them."""
        cell = self._ladder.rack.facts[0, -1, 1] / self._plan.pixel
        share = self._ladder.points * cell**2 / math.prod(self._plan.size)
        return float(np.clip(_DENSITY * share, *_SHARES))

    def witness(self, plan: Plan, seed: int) -> Cut:
        disc, branching = self._ladder.disc, Branching.of_measure(plan.system)
        orbits = self._survey.settled_orbits(plan.system, seed, disc[2] / 1e4, self._control)
        clouds = orbit_clouds(orbits, branching, _WITNESS_CLOUD)
        rack = Rack(disc, [[Cloud.of_points(disc, *cloud, disc[2] / 32) for cloud in clouds]])
        whole = AffineTree.of(plan.system.coefficients, branching, self._ladder.tree.bounds)
        tree = whole.on_screen(plan.to_pixels, plan.size, self._drift)
        leaves = tree.localised(self._control, seed=seed).cut_to_points(rack, _WITNESS_POINTS)
        return cut_of(leaves, rack, plan)

    def _for_measure(self) -> tuple[Floats | None, float]:
        """Meet the tolerance everywhere, then go further where the mass is dense.

        Also gives how far any mass was moved by joining leaves.
        """
        plan, ladder, tree, tolerance = self._plan, self._ladder, self._tree, self._plan.tolerance
        # A finer tolerance is a request for proof, and is allowed more of the budget.
        budget = point_budget(plan) * min(1, 0.15 / tolerance**2.5)
        least = min(max(3e5, _LEAST * math.prod(plan.size)) / tolerance**2, budget / 8)
        while (
            ladder.points * _LEAVES * 4 < least
            and (ladder.across < 64 or (ladder.points < 256 and ladder.can_grow))
            and ladder.grow_proved(_EFFORT)
        ):
            pass
        most = max(budget, _PREVIEW)
        leaves = None if tree.sampled else self._within(tree, tolerance, _EFFORT, most)
        if leaves is None:
            return None, 0.0
        # The proof is safe, and if it has many leaves a dearer cloud now pays.
        while len(leaves) > 4 * _LEAVES and ladder.can_grow and ladder.grow_proved(_DEAR):
            fewer = tree.cut(ladder.rack.facts, tolerance, points=most)
            if fewer is None or ladder.rack.worst_error(fewer) > tolerance:
                break
            leaves = fewer
        return Refiner(ladder.rack, tolerance, least, 2 * point_budget(plan)).refined(tree, leaves)

    def _for_set(self) -> Floats | None:
        """Every allowed map has a share, so the support is the attractor (Lemma 5)."""
        plan, tree = self._plan, self._whole.localised(self._control, may_sample=False)
        # Near the end of float64, rounding uses up part of the tolerance.
        tolerance = max(plan.tolerance - self._drift, plan.tolerance / 2)
        return self._within(tree, tolerance, _DEAR, point_budget(plan))

    def _within(
        self, tree: AffineTree, tolerance: float, effort: float, most: float
    ) -> Floats | None:
        """Leaves with a proved error within `tolerance`, growing the ladder while that pays."""
        ladder, wanted = self._ladder, _LEAVES * tree.branching.states + 2 * len(tree.roots)
        while (leaves := tree.cut(ladder.rack.facts, tolerance, limit=wanted)) is None:
            if not (ladder.can_grow and ladder.grow_proved(effort, weighted=self._weighted)):
                if not tree.is_hopeless(ladder.rack.facts, tolerance, most):
                    leaves = tree.cut(ladder.rack.facts, tolerance, points=most)
                break
        if leaves is None or ladder.rack.points(leaves).sum() > most:
            return None
        return leaves if ladder.rack.worst_error(leaves) <= tolerance else None
