"""The Plotkin power-domain algorithm (Edalat 2.3): the attractor as a set, whatever the weights."""

from collections.abc import Iterator
from dataclasses import replace
from types import ModuleType

from ifsviewer.algorithms import closure, cloud_kernels, tree_kernels
from ifsviewer.algorithms.branching import Branching
from ifsviewer.algorithms.control import Control
from ifsviewer.algorithms.hull import Hull
from ifsviewer.algorithms.ladder import Ladder
from ifsviewer.algorithms.power_domain import estimates
from ifsviewer.algorithms.request import Request
from ifsviewer.algorithms.stamping import cut_to_tolerance, point_budget, rounding_error, stamp
from ifsviewer.algorithms.survey import Survey
from ifsviewer.model.errors import IFSError
from ifsviewer.model.rendering import Rendering

_EFFORT = 150


def kernels(request: Request) -> list[ModuleType]:
    return [tree_kernels, cloud_kernels]


def run(request: Request, survey: Survey, control: Control) -> Iterator[Rendering]:
    if survey.set_hull is None:
        raise IFSError(
            "the Plotkin algorithm needs every branch of the tree to shrink, and that could not "
            "be shown for this system; the power-domain algorithm can still draw its measure"
        )
    yield from _affine(request, survey, survey.set_hull, control)


def _affine(request: Request, survey: Survey, hull: Hull, control: Control) -> Iterator[Rendering]:
    branching = Branching.of_set(request.system)
    ladder = Ladder(request.system.coefficients, branching, hull, survey, control)
    rounding = rounding_error(request, hull)
    whole = ladder.tree.on_screen(request.to_pixels, request.size, rounding)
    tree = whole.localised(control, may_sample=False)
    # Near the end of float64, rounding uses up part of the tolerance.
    tolerance = max(request.allowance - rounding, request.allowance / 2)
    leaves = cut_to_tolerance(tree, ladder, tolerance, _EFFORT, weighted=False)
    if leaves is not None and ladder.rack.points(leaves).sum() <= point_budget(request):
        picture = stamp(leaves, ladder.rack, request, control, rounding)
        yield replace(picture, method="IFS tree with stamped point sets")
    elif closure.fits(request, hull):
        yield closure.proved(request, hull, control)
    else:
        yield from estimates(whole.localised(control), ladder, request, control)
