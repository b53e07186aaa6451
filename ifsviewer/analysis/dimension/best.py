"""Choosing the best that can be said of an attractor's dimension."""

from dataclasses import replace

import numpy as np

from ifsviewer.analysis.dimension import patterns
from ifsviewer.analysis.dimension.answer import Dimension
from ifsviewer.analysis.dimension.collocation import pressure_zero
from ifsviewer.analysis.dimension.cylinders import proved_bounds
from ifsviewer.analysis.dimension.measures import Ceilings, Dimensions, ceilings, dimensions
from ifsviewer.analysis.scope import refuse_flames
from ifsviewer.engine.runtime.control import Control
from ifsviewer.engine.survey.survey import survey
from ifsviewer.model.system import System

_APART = (
    "The maps are conformal and the pieces are shown to lie apart, so it is the zero of the "
    "pressure."
)
_UNSURE = (
    "It is the zero of the pressure. The pieces are not shown to lie apart, and overlap could "
    "lower the dimension."
)
_OPEN = (
    "The maps are similarities that meet the open set condition: the pieces at most touch. This"
    " is recognised to within the rounding of the coefficients."
)
_GROWTH = "Some pieces coincide, so this is estimated from how fast the distinct ones multiply."
_CARPET = (
    "The maps pick cells of a grid, to within rounding, so McMullen's formula for carpets applies."
)
_AFFINITY = (
    "For most placings of small enough pieces, the affinity dimension is the dimension. Overlap"
    " or alignment can lower it."
)
_SLOPE = "It is measured on a picture, over a few scales, and may be far from the dimension."


def best_dimension(
    system: System, control: Control, counted: Dimensions | None = None
) -> Dimension:
    """`counted` saves counting boxes again, should nothing better be known."""
    refuse_flames(system, "dimensions", control)
    found, known = survey(system, control), ceilings(system, control)
    lower, upper, apart = None, None, False
    if known.box is not None:
        lower, upper, apart = proved_bounds(system, known.allowed, known.box, control)
    upper = min((bound for bound in (upper, known.upper) if bound is not None), default=None)
    answer = None
    if system.is_affine:
        answer = _affine(system, known, apart, control)
    elif zero := pressure_zero(system, known.allowed, found.start, known.ceiling == 1, control):
        value, digits = zero
        if (lower or 0) - 1e-9 <= value <= min(upper or 2, known.ceiling) + 10.0**-digits:
            kind, basis = ("hausdorff", _APART) if apart else ("pressure", _UNSURE)
            answer = Dimension(min(value, known.ceiling), kind, basis, digits)
    if answer is None and lower is not None and upper is not None and upper - lower < 1e-3:
        digits = min(12, int(-np.log10(upper - lower + 1e-16)))
        answer = Dimension((lower + upper) / 2, "hausdorff", "The pieces lie apart.", digits)
    if answer is None:
        slope = (counted or dimensions(system, control)).slope
        answer = Dimension(slope, "slope", _SLOPE, 2)
        if not (lower or 0) <= slope <= (2 if upper is None else upper):
            basis = f"The box-counting slope, {slope:.2f}, lies outside what is proved."
            answer = Dimension(slope, "least" if slope < (lower or 0) else "most", basis, 4)
    value = float(np.clip(answer.value, lower or 0, upper))
    basis = " ".join((answer.basis, *found.notices))
    return replace(answer, value=value, basis=basis, lower=lower, upper=upper)


def _affine(system: System, known: Ceilings, apart: bool, control: Control) -> Dimension | None:
    maps = system.coefficients[known.allowed.any(axis=0)]
    if known.box is not None and len({item.fixed_point for item in system.affine_maps}) == 1:
        return Dimension(0.0, "hausdorff", "The maps all contract to one point.")
    if known.similar and known.similarity is not None:
        if apart:
            return Dimension(known.similarity, "hausdorff", _APART)
        if known.box is not None and not known.box.height:
            maps[:, 1:4], maps[:, 5] = maps[:, :1] * [0, 0, 1], 0
        a, b, c, d = maps[:, :4].T
        exact = np.minimum(np.hypot(a - d, b + c), np.hypot(a + d, b - c)).max() < 1e-12
        lying = patterns.neighbours(maps, control) if exact else "unknown"
        if lying == "open" and not known.capped:
            return Dimension(known.similarity, "hausdorff", _OPEN)
        if lying == "coincide" and not system.is_recurrent:
            growth = patterns.distinct_growth(maps)
            if growth is None or growth > known.ceiling + 1e-4:
                return None
            return Dimension(growth, "growth", _GROWTH, 4)
        return None if known.capped else Dimension(known.similarity, "pressure", _UNSURE)
    if not system.is_recurrent and (carpet := patterns.mcmullen(maps)) is not None:
        return Dimension(carpet, "hausdorff", _CARPET)
    if known.affinity is None or known.affinity >= known.ceiling:
        return None
    return Dimension(known.affinity, "affinity", _AFFINITY, 4)
