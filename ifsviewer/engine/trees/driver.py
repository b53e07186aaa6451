"""The one way to draw from the tree: cut it, prove the picture if possible, and else estimate it.
An estimate that fails its check is made again, over clouds of random orbits.

For any cut, the measure is the sum of its own images under the leaves' maps. So a cloud that
stands for the measure is built once, and stamped through every leaf in view.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from types import ModuleType
from typing import ClassVar, Protocol

from ifsviewer.engine.clouds.stamping import Cut, stamp
from ifsviewer.engine.raster.request import Plan
from ifsviewer.engine.runtime.control import Control
from ifsviewer.engine.survey.survey import Survey
from ifsviewer.engine.trees.affine.cutter import AffineCutter
from ifsviewer.engine.trees.checking import Check
from ifsviewer.engine.trees.estimating import Estimating, refine
from ifsviewer.engine.trees.formula.cutter import FormulaCutter
from ifsviewer.engine.trees.formula.estimator import over_orbits
from ifsviewer.model.rendering import Rendering
from ifsviewer.model.system import System

_FALLBACK_SEED = 2**62


class Cutter(Estimating, Protocol):
    """What a kind of map supplies.

    The driver never sees a map, a cloud or a point, but only cuts whose batches add to a surface.
    So what a point carries and undergoes on its way there is the cutter's own affair: random
    numbers, a colour coordinate, a final map.
    """

    kernels: ClassVar[Sequence[ModuleType]]
    estimate_kernels: ClassVar[Sequence[ModuleType]]
    """Those that only `estimated` needs, so that a first picture need not wait for them."""

    def __init__(self, plan: Plan, survey: Survey, control: Control, *, weighted: bool) -> None:
        """For the measure; or, when not `weighted`, for the attractor."""

    def rough(self) -> Cut | None:
        """For a first look; None when the real picture is about as quick."""

    def proved(self) -> Cut | None:
        """With a bound that meets the tolerance; None when there is none within the budget."""

    def witness(self, plan: Plan, seed: int) -> Cut:
        """For a check at deep zoom: random points through a tree of their own, for this plan."""


def cutter_for(system: System) -> type[Cutter]:
    return AffineCutter if system.is_affine else FormulaCutter


def draw_tree(
    plan: Plan,
    survey: Survey,
    control: Control,
    *,
    weighted: bool,
    other_proof: Callable[[], Rendering | None] = lambda: None,
) -> Iterator[Rendering | ModuleType]:
    """Ever better pictures. `other_proof` is tried before falling back on estimates."""
    cutter = cutter_for(plan.system)(plan, survey, control, weighted=weighted)
    if plan.progressive and (cut := cutter.rough()):
        yield stamp(
            replace(cut, error_bound=None, settled=False, method="first look"), plan, control
        )
    if cut := cutter.proved():
        yield stamp(cut, plan, control)
    elif picture := other_proof():
        yield picture
    else:
        yield from _estimates(cutter, plan, survey, control, weighted)


def _estimates(
    cutter: Cutter, plan: Plan, survey: Survey, control: Control, weighted: bool
) -> Iterator[Rendering | ModuleType]:
    yield from cutter.estimate_kernels
    check = Check(plan, survey, cutter.witness, control, weighted=weighted)
    found = yield from refine(cutter, plan, check, control)
    # A witness is itself a tree over orbits, so it could not judge the second method.
    if found.astray and not check.by_witness:
        if plan.progressive:
            yield replace(found.picture, complete=False)
        yield from FormulaCutter.kernels
        other = over_orbits(plan, survey, control, seed=_FALLBACK_SEED, weighted=weighted)
        second = yield from refine(other, plan, check, control)
        found = found if second.astray and second.misfit > found.misfit else second
    yield found.concluded(steered=check.by_witness)
