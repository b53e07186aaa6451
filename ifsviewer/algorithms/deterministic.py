"""The deterministic algorithm (Heesterbeek 2): A(n) = W(A(n - 1)), from a start shape."""

import math
from collections.abc import Iterator
from dataclasses import replace
from types import ModuleType

from ifsviewer.algorithms import cloud_kernels, stamp_kernels, tree_kernels
from ifsviewer.algorithms.branching import Branching
from ifsviewer.algorithms.classes import SHRINKING, classify
from ifsviewer.algorithms.control import Control
from ifsviewer.algorithms.levels import draw_level
from ifsviewer.algorithms.request import Request
from ifsviewer.algorithms.survey import Survey
from ifsviewer.model.rendering import Rendering

_MOST_LEVELS = 200
_UNPROVED = "Not every map is known to contract, so the levels may not converge."


def kernels(request: Request) -> list[ModuleType]:
    return [tree_kernels, stamp_kernels, cloud_kernels]


def run(request: Request, survey: Survey, control: Control) -> Iterator[Rendering]:
    """With no level given, go on until the start shape has shrunk to the tolerance."""
    hull, level = survey.set_hull, request.level
    if level is None:
        rate = survey.rate if hull is None else math.log(max(hull.ratio, 1e-9)) / hull.length
        needed = replace(survey, rate=rate).burn_in(request.allowance * request.pixel)
        level = min(needed, _MOST_LEVELS if hull else _MOST_LEVELS // 8)
    ratio = hull.ratio if hull is not None and hull.length == 1 else math.inf
    picture = draw_level(request, survey, Branching.of_set(request.system), level, ratio, control)
    converges = hull is not None or classify(request.system).kind in SHRINKING
    notices = picture.notices + (() if converges else (_UNPROVED,))
    yield replace(picture, method=f"the maps applied to a {request.start}", notices=notices)
