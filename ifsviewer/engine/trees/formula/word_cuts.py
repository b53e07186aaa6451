"""From the leaves of a word tree to the batches that stamp them."""

import math
from functools import partial

import numpy as np

from ifsviewer.engine.clouds.members import Points
from ifsviewer.engine.clouds.shading import Shader
from ifsviewer.engine.clouds.stamping import Cut, point_budget
from ifsviewer.engine.formulas.program import Program, program_of
from ifsviewer.engine.raster.dye import dye_for
from ifsviewer.engine.raster.request import Plan
from ifsviewer.engine.raster.surfaces import MassSurface
from ifsviewer.engine.trees.formula import word_kernels
from ifsviewer.engine.trees.formula.tree import WordTree
from ifsviewer.engine.trees.formula.word_kernels import SHARED, Words
from ifsviewer.model.arrays import Integers, Singles

MAX_LEAVES = 2**15
_BATCH = 1e6
_PLOTTING = 2
"""What it costs to plot a point, in maps applied."""


def affordable_points(plan: Plan) -> float:
    return point_budget(plan) / (4 * program_of(plan.system).effort)


def rungs_by_burden(tree: WordTree, weighted: bool) -> Integers:
    """A cloud twice as coarse about octuples a leaf's error, so light leaves can afford one."""
    burdens = tree.burdens(weighted)
    usual = np.median(burdens[burdens > 0]) if burdens.any() else 1
    spare = (np.log(usual) - np.log(burdens + 1e-300)) / math.log(8)
    return np.asarray((len(tree.ladder.rungs) - 1 - spare.clip(0).astype(np.int64)).clip(0))


def cut_of_words(tree: WordTree, rungs: Integers, plan: Plan, shader: Shader) -> Cut:
    program, states, parts = program_of(plan.system), tree.leaves["state"], []
    costs = []
    for rung, state in sorted(set(zip(rungs.tolist(), states.tolist(), strict=True))):
        cloud, leaves = (
            tree.ladder.rungs[rung][state],
            tree.leaves[(rungs == rung) & (states == state)],
        )
        order, common = _in_sharing_order(tree.links, leaves["node"])
        words, shares = np.column_stack([leaves["node"][order], common]), leaves["mass"][order]
        step = max(1, int(_BATCH / program.effort / len(cloud.xs)))
        tones = np.column_stack([leaves["offset"][order], leaves["slope"][order]])
        shades, dye = shader.at(state, cloud.xs, cloud.ys), dye_for(plan)
        steps = leaves["depth"][order] - common + _PLOTTING
        for run in (slice(k, k + step) for k in range(0, len(words), step)):
            parts.append(
                (Words(tree.links, words[run], shares[run], tones[run], dye), cloud, shades)
            )
            costs.append(len(cloud.xs) * int(steps[run].sum()))
    sizes = [len(words.shares) * len(cloud.xs) for words, cloud, _ in parts]
    largest_first = sorted(range(len(parts)), key=lambda k: -costs[k])  # so threads end together
    return Cut(
        [partial(_place, program, *parts[k]) for k in largest_first],
        max(1, min(plan.workers, int(sum(sizes) // _BATCH))),
        sum(sizes),
        int(np.max(tree.leaves["depth"] + np.array(tree.ladder.depths)[rungs], initial=0)),
    )


def _place(
    program: Program, words: Words, cloud: Points, shades: Singles, surface: MassSurface
) -> None:
    word_kernels.stamp_words(program.code(), words, *cloud, shades, surface)


def _in_sharing_order(links: Integers, nodes: Integers) -> tuple[Integers, Integers]:
    """An order that puts alike words together, and what each shares with the one before."""
    letters, current = np.empty((SHARED, len(nodes)), dtype=np.int64), nodes
    for row in letters:
        row[:] = np.where(current > 0, links[current, 0], -1)
        current = links[current, 1]
    order = np.lexsort(letters[::-1])
    letters = letters[:, order]
    same = (letters[:, 1:] == letters[:, :-1]) & (letters[:, 1:] >= 0)
    return order, np.concatenate([[0], same.cumprod(axis=0).sum(axis=0)])
