"""The random power domain algorithm, exactly as published (Drakopoulos 5).

It stops just after applying a map, so maps with small ratios are too often the outermost one.
"""

from collections.abc import Iterator
from dataclasses import replace
from types import ModuleType

import numpy as np

from ifsviewer.algorithms.published import plain_tree_kernels
from ifsviewer.algorithms.published.plain_tree import PlainTree
from ifsviewer.engine.raster import rounding
from ifsviewer.engine.raster.request import Plan, Request
from ifsviewer.engine.runtime.control import Control
from ifsviewer.engine.survey.survey import Survey
from ifsviewer.model.algebra import ratios
from ifsviewer.model.errors import IFSError
from ifsviewer.model.rendering import Rendering
from ifsviewer.model.system import System

_BIASED = "Biased: wrong measure, as the ratios differ."


def kernels(request: Request) -> list[ModuleType]:
    return [plain_tree_kernels]


def tree_of(plan: Plan, survey: Survey) -> PlainTree:
    if plan.system.is_recurrent:
        raise IFSError("the action tree is published for plain weights, and has no transitions")
    return PlainTree(plan, survey, outside=True)


def is_biased(system: System) -> bool:
    sizes = ratios(system.coefficients)[system.probabilities > 0]
    return bool(np.ptp(sizes) > rounding.EQUAL_RATIOS)


def run(plan: Plan, survey: Survey, control: Control) -> Iterator[Rendering | str]:
    tree = tree_of(plan, survey)
    biased = is_biased(plan.system)
    for rendering in tree.renderings(control):
        if biased and isinstance(rendering, Rendering):
            rendering = replace(rendering, error_bound=None, notices=(_BIASED, *rendering.notices))
        yield rendering
