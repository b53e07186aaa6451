"""Stamping the leaves of a cut onto a picture, on several threads."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from ifsviewer.engine.clouds import spread_kernels, stamp_kernels
from ifsviewer.engine.clouds.clouds import Rack
from ifsviewer.engine.clouds.leaves import RATIO
from ifsviewer.engine.clouds.shading import NO_SHADES, Shader
from ifsviewer.engine.raster import rounding
from ifsviewer.engine.raster.dye import NO_DYE, Dye, dye_for
from ifsviewer.engine.raster.request import Plan
from ifsviewer.engine.raster.sheets import Sheet, gather
from ifsviewer.engine.raster.surfaces import MassSurface
from ifsviewer.engine.runtime.control import Control
from ifsviewer.engine.runtime.threads import share_out
from ifsviewer.engine.survey.hull import Hull
from ifsviewer.model.arrays import Floats, Singles
from ifsviewer.model.rendering import Rendering

MAX_MARGIN = 64
"""In pixels. Where rounding could shift a node further than this, nothing is claimed (Lemma 3)."""
_THREADED = 2_000_000
"""With fewer points a thread, adding up the threads' pictures costs more than they save."""
_BATCH = 8e6


@dataclass(frozen=True)
class Cut:
    """Leaves that are ready to be stamped, whatever the kind of their maps."""

    batches: Sequence[Callable[[MassSurface], None]]
    """Each adds some of the leaves to a picture."""
    workers: int
    points: int
    depth: int
    error_bound: float | None = None
    settled: bool = True
    """False when the clouds were still changing."""
    notices: tuple[str, ...] = ()
    method: str = ""


def stamp(cut: Cut, plan: Plan, control: Control) -> Rendering:
    sheets = [Sheet(plan, padded=True) for _ in range(cut.workers)]

    def place(worker: int, index: int) -> None:
        control.progress(index / len(cut.batches))
        cut.batches[index](sheets[worker].for_mass)

    share_out(place, range(len(cut.batches)), cut.workers)
    mass, tint = gather(sheets)
    facts = cut.depth, cut.points, 0, cut.error_bound, cut.settled, cut.notices
    return Rendering(mass, plan.view, *facts, cut.method, tint)


def point_budget(plan: Plan) -> float:
    """The most points that one picture may place: a second or two at screen size."""
    return 1e9 * max(1, plan.size[0] * plan.size[1] / 2**21)


def rounding_error(plan: Plan, hull: Hull | None) -> float:
    """In pixels, how far float64 can shift a node, over all the compositions of its branch."""
    if hull is None:
        return 0.0
    return rounding.branch_on_screen(hull.reach, hull.growth, hull.norm_sum) / plan.pixel


def cut_of(
    leaves: Floats,
    rack: Rack,
    plan: Plan,
    drift: float = math.inf,
    *,
    spread: bool = False,
    shader: Shader | None = None,
) -> Cut:
    """For affine leaves that lead to pixels, and that rounding has shifted by at most `drift`.

    The bound holds if they are all that reach the view (Lemma 4). With `spread`, points are
    shared among pixels, and nothing is claimed.
    """
    points = int(rack.points(leaves).sum())
    workers = max(1, min(plan.workers, points // _THREADED))
    if spread:  # each batch clears and reads a whole pad
        turns = math.ceil(points / workers / max(_BATCH, 8 * math.prod(plan.size)))
        parts = rack.batches(leaves, points / (max(turns, 1) * workers) + 1)
    else:
        most = min(points / (8 * workers) + 1, _BATCH) if workers > 1 else _BATCH
        parts = rack.batches(leaves, most)
    largest = float(leaves[:, RATIO].max(initial=0) * rack.arrays.disc[2])
    placing = rounding.stamping(max(plan.size), largest)
    bound = rack.worst_error(leaves) + drift + placing + rounding.GRID_ERROR
    dyed = (dye_for(plan), shader.of_rack(rack)) if shader else (NO_DYE, NO_SHADES)
    return Cut(
        [
            partial(_spread, part, rack, *dyed)
            if spread
            else partial(stamp_kernels.stamp_leaves, part, rack.arrays, *dyed)
            for part in parts
        ],
        workers,
        points,
        rack.depth(leaves),
        bound if math.isfinite(bound) and drift <= MAX_MARGIN and not spread else None,
    )


def _spread(leaves: Floats, rack: Rack, dye: Dye, shades: Singles, surface: MassSurface) -> None:
    pad = spread_kernels.pad_for(surface)
    spread_kernels.spread_leaves(leaves, rack.arrays, rack.blobs, dye, shades, pad, surface)
