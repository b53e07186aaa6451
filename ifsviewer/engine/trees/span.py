"""The colour coordinates in a view, over which the palette is stretched."""

from dataclasses import replace
from functools import partial

import numpy as np

from ifsviewer.engine.clouds.leaves import MASS, OFFSET, SLOPE, STATE
from ifsviewer.engine.clouds.shading import Sample, sample_of
from ifsviewer.engine.formulas import interpreter_kernels
from ifsviewer.engine.formulas.program import program_of
from ifsviewer.engine.orbits.orbits import kernels_for
from ifsviewer.engine.raster.dye import dye_for
from ifsviewer.engine.raster.request import Plan, Request, Shading
from ifsviewer.engine.runtime.compiler import prepare
from ifsviewer.engine.runtime.control import Control
from ifsviewer.engine.runtime.once import once
from ifsviewer.engine.survey.survey import Survey
from ifsviewer.engine.trees.affine import tree_kernels
from ifsviewer.engine.trees.affine.ladder import AffineLadder
from ifsviewer.engine.trees.formula.cutter import FormulaCutter
from ifsviewer.engine.trees.formula.estimator import over_members
from ifsviewer.model.arrays import Floats, Integers
from ifsviewer.model.branching import Branching
from ifsviewer.model.system import System
from ifsviewer.model.view import View

_ENOUGH = 1000
"""With fewer of the sample's points in view, the tree finds more."""
_POINTS = 2**15
_SIDE = 64
_TAILS = np.linspace(0.01, 0.04, 16)
"""Each end is a mean of quantiles, so that it glides when a new piece comes into view."""
_NARROWEST = 1e-14
_Span = tuple[float, float] | None
_Points = tuple[Floats, Floats, Floats, Floats]
"""x, y, colour coordinate and mass."""


def with_span(plan: Plan, survey: Survey, control: Control) -> Plan:
    """The plan, ready to be coloured. Its span depends on the system and the window alone."""
    shading = plan.shading
    if shading is None or plan.colours or survey.flame:
        return plan
    prepare(kernels_for(plan.system), control=control)
    if shading.window is None or not shading.fitted:
        return plan
    sample, view = sample_of(plan.system, survey), shading.window
    seen, span = _sampled_span(plan.system, survey, view)
    if seen < _ENOUGH < len(sample.xs):
        size = _SIDE, min(max(round(_SIDE * view.height / view.width), 1), 16 * _SIDE)
        small = Request(plan.system, size, shading=Shading(b"")).planned(view, 1)
        descend = _affine_points if plan.system.is_affine else _formula_points
        xs, ys, coordinates, masses = descend(small, survey, sample, control)
        span = _ends(coordinates, masses * _in_view(view, xs, ys))
    return replace(plan, shading=replace(shading, span=span or shading.span, fitted=False))


@partial(once, size=4)
def _sampled_span(system: System, survey: Survey, view: View) -> tuple[float, _Span]:
    """With how many of the sample's points are in view. Both panes ask for it."""
    sample = sample_of(system, survey)
    weights = _in_view(view, sample.xs, sample.ys)
    return float(weights.sum()), _ends(sample.coordinates, weights)


def _in_view(view: View, xs: Floats, ys: Floats) -> Floats:
    """1 inside, and fading to 0 around the edge."""
    with np.errstate(all="ignore"):
        (x, y), width, height = view.centre, view.width, view.height
        out = 2 * np.maximum(np.abs(xs - x) / width, np.abs(ys - y) / height)
        return np.asarray(np.fmin(np.fmax((1.2 - out) / 0.4, 0), 1))


def _ends(coordinates: Floats, weights: Floats) -> _Span:
    seen = (weights > 0) & np.isfinite(coordinates)
    if not seen.any():
        return None
    order = coordinates[seen].argsort()
    values, totals = coordinates[seen][order], weights[seen][order].cumsum()
    low, high = (values[totals.searchsorted(q * totals[-1])].mean() for q in (_TAILS, 1 - _TAILS))
    if high - low < _NARROWEST:
        low, high = values[0], values[-1]
    return (float(low), float(high)) if high - low >= _NARROWEST else None


def _probes(sample: Sample, branching: Branching, states: Integers) -> Floats:
    """Shape (3, leaves, probes): x, y and coordinate of points from each leaf's state."""
    count = max(4, _POINTS // max(len(states), 1))
    picks = np.zeros((len(states), count), dtype=np.intp)
    for state in np.unique(states):
        if len(own := np.flatnonzero(branching.after[sample.maps] == state)):
            leaves = states == state
            picks[leaves] = np.resize(own, (leaves.sum(), count))
    return np.array([values[picks] for values in sample[:3]])


def _affine_points(plan: Plan, survey: Survey, sample: Sample, control: Control) -> _Points:
    prepare(tree_kernels, control=control)
    branching = Branching.of_measure(plan.system)
    whole = AffineLadder(plan.system.coefficients, branching, survey.hull, survey, control).tree
    tree = whole.dyed(dye_for(plan)).on_screen(plan.to_pixels, plan.size, _SIDE / 8)
    tree = tree.localised(control)
    finer = tree.cut_to_size(_SIDE / 4, levels=64, limit=2**13)
    leaves = tree.roots if finer is None else finer
    states = np.minimum(leaves[:, STATE].astype(np.int64), branching.states - 1)
    xs, ys, coordinates = _probes(sample, branching, states)
    node = leaves.T[..., None]
    columns, rows = node[0] * xs + node[1] * ys + node[4], node[2] * xs + node[3] * ys + node[5]
    xs, ys = plan.view.xmin + columns * plan.pixel, plan.view.ymax - rows * plan.pixel
    return xs, ys, node[OFFSET] + node[SLOPE] * coordinates, node[MASS]


def _formula_points(plan: Plan, survey: Survey, sample: Sample, control: Control) -> _Points:
    prepare(*FormulaCutter.kernels, control=control)
    tree = over_members(plan, survey, control, weighted=True, hasty=True).tree
    tree.refine(128, True)
    leaves = tree.leaves
    probes = _probes(sample, tree.ladder.branching, leaves["state"])[..., :256]
    points = probes[:2].transpose(1, 0, 2).copy()
    code = program_of(plan.system).code()
    interpreter_kernels.map_by_words(code, tree.links, leaves["node"].copy(), points)
    coordinates = leaves["offset"][:, None] + leaves["slope"][:, None] * probes[2]
    return points[:, 0], points[:, 1], coordinates, leaves["mass"][:, None]
